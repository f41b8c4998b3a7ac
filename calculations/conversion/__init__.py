"""From one capacity to another: other fluids, other overpressures, saturated water and disk systems."""
