"""The public side of the register. What leaves through here is defined once, in ``entries``."""
