"""Each module has ``measure(sites)``, which yields its rows of the table."""
