"""The clauses that the portal's own forms and checks cite."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class ProcedureClauses:
    """The defaults are those of 1998."""

    coating: str = "UG-131(n)(3)"
    """Asks for a verification burst when a disk is given a coating."""
    earlier_size: str = "UG-131(o)(1)(c)"
    """Lets the tests of one size of disk count towards three sizes."""
    excluded_run: str = "PTC 25 4.7.7"
    """Has the observer explain each run that does not count."""
    pilot_statement: str = "UG-131(c)(4)"
    combination_factor: str = "UG-132"


PROCEDURE_CLAUSES_1998 = ProcedureClauses()
