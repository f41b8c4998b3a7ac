"""What the walk itself has done. The invariants hold the product against this, never against its own conclusions."""

from dataclasses import dataclass, field
from datetime import date


@dataclass
class Pass:
    """Production samples that a reviewer accepted as passed."""

    series_id: int
    tested_on: date
    accepted_on: date
    certain: bool
    """It began a new term, and nobody has decided anything since that could end that term."""


@dataclass
class Ledger:
    short: set[tuple[int, str]] = field(default_factory=set)
    """The series and serial of each sample whose run, as it now stands, was made to fail."""
    ever_short: set[int] = field(default_factory=set)
    """The series that have ever had such a run."""
    second_failures: dict[int, date] = field(default_factory=dict)
    """The test day of each, by series, until a reviewer decides something that could make it good."""
    passes: list[Pass] = field(default_factory=list)
    picked: set[int] = field(default_factory=set)
    """The production series whose samples were picked since their type was last transferred."""
    transferred: set[int] = field(default_factory=set)
    """Designs."""
    suspended: set[int] = field(default_factory=set)
    withdrawn: set[int] = field(default_factory=set)
    """These two hold certifications."""
    ended: set[int] = field(default_factory=set)
    """The certifications under which a reviewer has ended somebody's permission."""
    smaller_throats: set[int] = field(default_factory=set)
    """The revisions in which a maker has said so."""

    def unsettle(self, series_id=None):
        for one in self.passes:
            one.certain &= series_id is not None and one.series_id != series_id
