"""Every change to the register."""
