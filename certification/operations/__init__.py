"""Running an installation: health, status, the check of the records, backup and restore."""
