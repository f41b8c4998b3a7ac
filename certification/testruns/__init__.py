"""Test series, their runs and their evaluations."""
