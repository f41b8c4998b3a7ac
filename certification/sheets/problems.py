"""What the reader has to say about a sheet: problems that stop it, and questions that a person can settle."""

import shlex
from dataclasses import dataclass
from typing import TYPE_CHECKING

from calculations.errors import Refusal

if TYPE_CHECKING:
    from certification.sheets.table import Table

MOST_PROBLEMS_LISTED = 200


@dataclass(frozen=True)
class Problem:
    cause: str
    place: str = ""
    column: str = ""
    field: str = ""
    advice: str = ""
    """For the command line only."""

    def __str__(self) -> str:
        where = ", ".join(part for part in (self.place, self.column) if part)
        return f"{where}: {self.cause}" if where else self.cause


@dataclass(frozen=True)
class Question:
    key: str
    """Its answer goes to ``ReadOptions.answered`` under this key."""
    text: str
    choices: tuple[tuple[str, str], ...]
    """Each possible answer, with a label."""

    def option(self, answer: str) -> str:
        """The command-line option that gives this answer."""
        name, _, heading = self.key.partition(":")
        if name == "omit":
            name, heading, answer = "column", answer, "ignore"
        return f"--{name.replace('_', '-')} {shlex.quote(f'{heading}={answer}' if heading else answer)}"

    def __str__(self) -> str:
        return f"{self.text} Settle it with {' or '.join(self.option(answer) for answer, _ in self.choices[:4])}."


class SheetError(Refusal):
    """A sheet that cannot be read as it is. ``problems`` has a sentence for each fault and each question."""

    def __init__(self, *faults: Problem | Question | str, table: "Table | None" = None) -> None:
        self.questions = tuple(fault for fault in faults if isinstance(fault, Question))
        self.faults = tuple(Problem(f) if isinstance(f, str) else f for f in faults if not isinstance(f, Question))
        self.table = table
        """As much as was understood, for a preview."""
        unlisted = len(self.faults) - MOST_PROBLEMS_LISTED
        more = [f"There are {unlisted:,} more problems."] if unlisted > 0 else []
        listed = (f"{fault} {fault.advice}".rstrip() for fault in self.faults[:MOST_PROBLEMS_LISTED])
        super().__init__(*map(str, self.questions), *listed, *more)


def quoted(text: str) -> str:
    """A cell's text for a message: short, and with nothing that a terminal would act on."""
    shown = "".join(character if character.isprintable() else " " for character in text[:60])
    return f"“{shown}{'…' if len(text) > 60 else ''}”"
