"""Backups: one ZIP archive that does not depend on the kind of database."""
