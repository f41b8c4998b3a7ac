"""Tokens: made and revoked in the browser, and checked on each request."""
