"""What equipment must be able to relieve, and whether a set of valves and set pressures does it."""
