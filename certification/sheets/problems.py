"""What the reader has to say about a sheet: problems that stop it, and questions that a person can settle."""

import re
import shlex
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from calculations.errors import Refusal
from certification.sheets.options import OF_ONE_FILE

if TYPE_CHECKING:
    from certification.sheets.table import Table

MOST_PROBLEMS_LISTED = 200
_MOST_PLACES_NAMED = 12
_QUOTED = re.compile("“[^”]*”|[-0-9.,]*[0-9]")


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
        if self.key.startswith(OF_ONE_FILE):
            return f"--answer {shlex.quote(f'{self.key}={answer}')}"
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
        causes = by_cause(self.faults)
        unlisted = len(causes) - MOST_PROBLEMS_LISTED
        more = [f"There are {unlisted:,} more problems."] if unlisted > 0 else []
        listed = (f"{fault} {fault.advice}".rstrip() for fault in causes[:MOST_PROBLEMS_LISTED])
        super().__init__(*map(str, self.questions), *listed, *more)


def by_cause(problems: Iterable[Problem]) -> list[Problem]:
    """One problem for each cause in each column. It is that of the first row, and names the other rows."""
    alike: dict[tuple[str, str], list[Problem]] = {}
    for problem in problems:
        cause = _QUOTED.sub("", problem.cause) if problem.place else problem.cause
        alike.setdefault((problem.column, cause), []).append(problem)
    found = []
    for first, *others in alike.values():
        places = [other.place for other in others if other.place != first.place]
        if len(places) > 2 or (places and all(other.cause == first.cause for other in others)):
            found.append(replace(first, cause=f"{first.cause} Likewise: {listed(places)}."))
        else:
            found += dict.fromkeys((first, *others))  # A few different slips are best seen one by one.
    return found


def listed(places: Sequence[str]) -> str:
    """Places in few words.

    >>> listed(["Row 2", "Row 3", "Row 4", "Row 7"])
    'Row 2 to 4, Row 7'
    """
    spans: list[list[str]] = []
    for place in dict.fromkeys(places):
        if spans and _follows(place, spans[-1][-1]):
            spans[-1].append(place)
        else:
            spans.append([place])
    named = [", ".join(span) if len(span) < 3 else f"{span[0]} to {span[-1].split()[-1]}" for span in spans]
    rest = sum(map(len, spans[_MOST_PLACES_NAMED:]))
    return ", ".join(named[:_MOST_PLACES_NAMED]) + (f" and {rest:,} more" if rest else "")


def _follows(place: str, before: str) -> bool:
    name, _, number = before.rpartition(" ")
    return number.isdecimal() and place == f"{name} {int(number) + 1}"


def quoted(text: str) -> str:
    """A cell's text for a message: short, and with nothing that a terminal would act on."""
    shown = "".join(character if character.isprintable() else " " for character in text[:60])
    return f"“{shown}{'…' if len(text) > 60 else ''}”"
