"""How a caller describes the columns that it wants from a sheet."""

import dataclasses
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum, auto

from calculations.units import for_display

_PLAIN_UNITS = str.maketrans({"²": "2", "³": "3", "°": None})


class Kind(Enum):
    TEXT = auto()
    NUMBER = auto()
    DATE = auto()
    YES_NO = auto()
    CHOICE = auto()


class Reach(Enum):
    """How far a value holds beyond its own row, when it is written only once."""

    ROW = auto()
    """No further."""
    READING = auto()
    """It is measured in each run, so the user is asked."""
    CONDITION = auto()
    """Around the table it holds for all rows. In one row's cell it may be that row's alone, so the user is asked."""
    SIZE = auto()
    """It holds for the rows below that have the same size."""
    GROUP = auto()
    """It holds for the rows below, until another is written."""


GIVEN_ONCE = (Reach.CONDITION, Reach.SIZE, Reach.GROUP)
"""What holds for all records, unasked, when it stands above or under them."""


@dataclass(frozen=True)
class Column:
    field: str
    """The key of its value in a record. It is also understood as a heading, in the first of ``units``."""
    name: str
    kind: Kind = Kind.TEXT
    units: tuple[str, ...] = ()
    """A figure is converted to the first of these that suits the unit it was entered in."""
    spellings: tuple[str, ...] = ()
    """Other headings. Letter case, punctuation, word order and usual abbreviations do not matter."""
    loose_spellings: tuple[str, ...] = ()
    """Headings that mean this column only when no other heading does."""
    doubtful_spellings: tuple[str, ...] = ()
    """Headings that are asked about when no other heading means this column."""
    required: bool = False
    choices: Mapping[str, object] | None = None
    """Each accepted wording, with its value."""
    positive: bool = False
    plausible: tuple[float, float] | None = None
    """In the first of ``units``. A figure outside is refused as a likely slip."""
    either_reference: bool = False
    """A pressure that people record as gauge or as absolute, so that a bare “psi” does not settle it."""
    prefilled: bool = False
    """A row with nothing but such cells was planned and never filled in."""
    other_choice: Callable[[str], object] | None = dataclasses.field(default=None, kw_only=True)
    """Gives the value of a wording that ``choices`` lacks, or refuses it."""
    reach: Reach = dataclasses.field(default=Reach.ROW, kw_only=True)
    several: bool = dataclasses.field(default=False, kw_only=True)
    """A row may have several: numbered figures give their mean, and texts are joined."""
    is_result: bool = dataclasses.field(default=False, kw_only=True)
    """What a test is made to find."""

    @property
    def unit(self) -> str:
        """The US unit, for ``calculations.units.for_display``; empty for a pure number."""
        return self.units[0] if self.units else ""

    def heading(self, unit: str = "", *, metric: bool = False) -> str:
        """As on the blank sheet, such as “Area (in2)”."""
        _, shown = for_display(0, unit or self.unit, metric)
        return f"{self.name} ({shown.translate(_PLAIN_UNITS)})" if shown else self.name
