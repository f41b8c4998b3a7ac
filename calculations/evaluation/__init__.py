"""Judge a series of flow tests."""
