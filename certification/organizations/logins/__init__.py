"""Logging in, and a person's own page. It is here since what a login needs follows from a person's roles."""
