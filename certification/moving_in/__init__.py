"""Import the register that a body kept before."""
