"""The REST API, and the pages on which people make its tokens."""
