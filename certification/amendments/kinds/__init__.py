"""The kinds of amendment. Every file here is loaded at the start, and ``amendments/kind.py`` explains their parts."""
