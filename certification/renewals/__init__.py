"""Production tests, which earn and renew a permission to stamp."""
