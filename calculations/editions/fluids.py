"""Where an edition gives the formulas that carry a capacity from one compressible fluid to another."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class FluidClauses:
    """The defaults are those of 1998."""

    conversion: str = "Appendix 11-1"
    molecular_weights: str = "Table 11-1"
    gas_constant: str = "Fig. 11-1"
    steam_formula: str = "UG-131(e)(2)"
    air_by_volume: str = "NB-18 5.1"
    steam_test: str = "UG-131(b)(1)"
    """Asks for a test on steam before a valve that was certified on air or gas serves on steam."""


FLUID_CLAUSES_1998 = FluidClauses()
