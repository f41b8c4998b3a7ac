"""The ASME Code as arithmetic. No Django, no files, no clock."""
