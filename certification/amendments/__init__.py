"""Putting a mistake right: one path for every kind of record, which leaves a trace."""
