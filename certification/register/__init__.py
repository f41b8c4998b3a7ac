"""Certifications, what they list, and the permissions to stamp."""
