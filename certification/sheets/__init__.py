"""Spreadsheets in and out. Plain Python, no Django."""
