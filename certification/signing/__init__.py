"""Keys and certificates; render, sign and verify a PDF of any kind."""
