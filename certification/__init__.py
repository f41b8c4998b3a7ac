"""The Django apps. Each imports only those before it in the layer contract of pyproject.toml."""
