"""Fictional records for tests."""
