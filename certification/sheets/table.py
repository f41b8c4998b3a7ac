"""What the reader makes of a sheet."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from calculations.units import Unit
from certification.sheets.cells import Cell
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
    repeats: dict[str, list[Figure]] = field(default_factory=dict)
    """Numbered readings of one quantity, such as several pops. ``values`` has their mean."""
    others: dict[str, Cell] = field(default_factory=dict)
    """By heading: the cells that gave no value, and the comments on any cell."""
    given: dict[str, str] = field(default_factory=dict)
    """Of the values that stand around the table and not in the row: their heading."""
    overruled: dict[str, tuple[str, Any]] = field(default_factory=dict)
    """The heading and value around the table, where the row has its own."""
    struck: list[str] = field(default_factory=list)
    """The headings of the row's own cells that are struck through."""
    wholly_struck: bool = False

    def put(self, field: str, value: Any, entered: str, origin: str) -> None:
        self.values[field] = value
        self.entered[field] = entered
        self.origins[field] = origin
        self.unread.pop(field, None)

    def forget(self, field: str) -> None:
        for by_field in (self.values, self.entered, self.figures, self.origins, self.repeats, self.given):
            by_field.pop(field, None)


@dataclass(frozen=True)
class Aside:
    """A value that stands around the table and was not used."""

    heading: str
    label: str
    cell: Cell
    suggests: Column | None = None
    """What it seems to be, where that is too unsure to use it unasked."""
    from_here_on: bool = False
    """It stands between the rows, and would hold for those under it."""
    section: str = ""
    is_for_some: bool = False


class Text(NamedTuple):
    place: str
    text: str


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
    asides: dict[str, Aside] = field(default_factory=dict)
    texts: list[Text] = field(default_factory=list)
    """All that is written around the table."""
    left_out: set[str] = field(default_factory=set)
    """The headings that the user has said to leave out."""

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
