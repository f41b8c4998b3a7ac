"""Lets the settings say that the operator has left a figure to the Code. It imports nothing, so settings can use it."""


class LeftToEdition(int):
    """Reads as the current edition's figure, but each term takes that of its own edition."""
