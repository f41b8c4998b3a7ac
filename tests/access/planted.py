"""Words planted in private records, and who may read each. All are wrapped in what looks like a formula and markup."""

from tests.access.roles import (
    ADMINISTRATOR,
    ASSEMBLED,
    ASSEMBLER,
    BODY,
    DESIGN,
    ENGINEER,
    HOLDER,
    LABORATORY,
    MAKER,
    PARTNER,
    REVIEWER,
    RIVAL,
    SHARED,
    TESTED,
)

PREFIX = "zq"
MARKUP = "<u id='x'>"

READERS = {
    "untestedtype": ("clerk", DESIGN),
    "testedtype": ("technician", TESTED),
    "sharedtype": ("partner", SHARED),
    "rivaltype": ("rival", RIVAL | REVIEWER),
    "untesteddrawing": ("clerk", DESIGN),
    "shareddrawing": ("technician", TESTED),
    "certifieddrawing": ("reviewer", TESTED),
    "drawingname": ("clerk", TESTED),
    "certifiedchange": ("clerk", TESTED),
    "nextsize": ("clerk", DESIGN),
    "change": ("clerk", DESIGN),
    "designnote": ("reviewer", DESIGN),
    "sharedserial": ("partner", SHARED),
    "certifiedserial": ("clerk", TESTED),
    "sheet": ("partner", SHARED),
    "correction": ("partner", SHARED),
    "abandoned": ("reviewer", TESTED),
    "comment": ("technician", TESTED),
    "return": (None, TESTED),
    "certifiedcomment": ("reviewer", TESTED),
    "suspension": ("clerk", HOLDER),
    "doubt": ("clerk", HOLDER),
    "ground": ("administrator", BODY),
    "makersample": ("clerk", TESTED),
    "failure": ("clerk", TESTED),
    "assemblersample": ("assembler", ASSEMBLED),
    "assemblersheet": (None, ASSEMBLED),
    "assemblercomment": (None, ASSEMBLED),
    "assemblerreturn": (None, ASSEMBLED),
    "request": ("reviewer", ASSEMBLER | REVIEWER),
    "clerk": ("administrator", HOLDER),
    "invited": ("engineer", HOLDER),
    "rivalcompany": ("rival", RIVAL | BODY | MAKER),  # the maker chooses a combination's partner among all makers
    "applicant": ("administrator", BODY),
    "gauge": ("engineer", MAKER | PARTNER | RIVAL | ASSEMBLER | LABORATORY | BODY),  # customers name it in a series
    "othergauge": ("other_laboratory", {"other_laboratory"} | BODY),
    "calibration": ("observer", LABORATORY | BODY),
    "withdrawal": ("rival", RIVAL | BODY),
    "revocation": ("administrator", ADMINISTRATOR | {"leaver"}),
    "import": ("administrator", ADMINISTRATOR),
    "token": ("engineer", ENGINEER),
}
"""Each word with someone who must come across it, which shows that it can be found at all, and with all who may.

A word with no such person is planted, and found, by a test of its own.
"""


def dressed(text):
    return f"={MARKUP}{text}"


def planted(word):
    assert word in READERS
    return dressed(f"{PREFIX}{word}{PREFIX}")


def readable_by(role):
    return {word for word, (_, readers) in READERS.items() if role in readers}


def words_in(text):
    text = text.lower()
    return {word for word in READERS if f"{PREFIX}{word}{PREFIX}" in text}
