"""Designs, revisions, sizes and drawings."""
