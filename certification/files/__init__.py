"""Stored files, named by their hash and never changed."""
