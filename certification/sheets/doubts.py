"""A heading that was not understood, but may well be a column that the sheet otherwise lacks."""

from collections.abc import Sequence
from difflib import get_close_matches

from certification.sheets.headings import names_in
from certification.sheets.languages import doubtful_spellings
from certification.sheets.options import IGNORE
from certification.sheets.problems import Question, quoted
from certification.sheets.spec import Column
from certification.sheets.words import words

_ONE_SLIP_OF_THE_FINGER = 0.9


def doubt_about(heading: str, absent: Sequence[Column]) -> Question | None:
    wordings = {
        " ".join(words(wording)): column
        for column in absent
        for wording in (*doubtful_spellings(column.field), *column.doubtful_spellings, *column.spellings, column.name)
    }
    for name in names_in(heading):
        for wording in get_close_matches(" ".join(words(name)), wordings, 1, _ONE_SLIP_OF_THE_FINGER):
            column = wordings[wording]
            choices = ((column.name, f"Yes, it is {column.name}"), (IGNORE, "No, leave it out"))
            return Question(f"column:{heading}", f"Does the column {quoted(heading)} hold {column.name}?", choices)
    return None
