"""What the reader makes of a sheet."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from calculations.units import Unit
from certification.sheets.problems import Problem, Question, SheetError
from certification.sheets.spec import Column


class Figure(NamedTuple):
    """A number as it was entered, and the US unit that it was converted to."""

    value: float
    unit: Unit
    us_unit: str
    heading: str


@dataclass(eq=False)
class Record:
    """One row. Each mapping is by field, and leaves out the cells that were empty."""

    place: str
    values: dict[str, Any] = field(default_factory=dict)
    entered: dict[str, str] = field(default_factory=dict)
    """The text as it was entered, with its unit."""
    figures: dict[str, list[Figure]] = field(default_factory=dict)
    """Of the columns with a unit. Where a sheet repeats a quantity in other units, the one that is used comes first."""
    unread: dict[str, str] = field(default_factory=dict)
    """A mark such as “n/a”; or an empty text, where the cell already has its problem or question."""
    origins: dict[str, str] = field(default_factory=dict)
    """Where each value came from, such as “C7”, “title block, B2” or “carried down from C5”."""


@dataclass
class Understanding:
    """How one column of the file was taken."""

    heading: str
    column: Column | None = None
    unit: str = ""
    samples: tuple[str, ...] = ()


@dataclass
class Table:
    records: list[Record] = field(default_factory=list)
    columns: list[Understanding] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    questions: dict[str, Question] = field(default_factory=dict)

    def ask(self, question: Question) -> None:
        self.questions.setdefault(question.key, question)

    def note(self, sentence: str) -> None:
        if len(self.notes) < 100 and sentence not in self.notes:
            self.notes.append(sentence)

    def has(self, field: str) -> bool:
        return any(understood.column and understood.column.field == field for understood in self.columns)

    def checked(self) -> "Table":
        if self.problems or self.questions:
            raise SheetError(*self.questions.values(), *self.problems, table=self)
        return self
