"""Columns and stray values that were not read, but could change the result. Each is asked about by name."""

from collections.abc import Sequence

from calculations.vocabulary import Fluid
from certification.sheets.candidates import (
    TELLING_WORDS,
    Unread,
    could_rival,
    disagrees,
    figures_of,
    lacks,
    missing_fields,
    unread_figures,
)
from certification.sheets.cells import Cell, text_of
from certification.sheets.columns import BY_FIELD
from certification.sheets.doubts import doubt_about
from certification.sheets.fluids import medium_in
from certification.sheets.headings import Vocabulary
from certification.sheets.options import IGNORE
from certification.sheets.placing import BARE_TEXT, WORKSHEET_NAME
from certification.sheets.problems import Question, quoted
from certification.sheets.records import unusable
from certification.sheets.spec import Column, Kind
from certification.sheets.table import Aside, Record, Table
from certification.sheets.words import words

_ROWS_LOOKED_AT = 500
"""As many as a series holds."""


def check_unread(table: Table, vocabulary: Vocabulary, fluid: Fluid | None) -> None:
    records = [record for record in table.records if "void" not in record.values]
    for heading in (one.heading for one in table.columns if not one.column and one.heading not in table.left_out):
        cells = [(record, record.others[heading]) for record in records if heading in record.others][:_ROWS_LOOKED_AT]
        if unread := unread_figures(heading, heading, cells, is_column=True):
            _check_figures(unread, table, vocabulary, fluid)
        elif cells:
            _check_texts(heading, cells, table, fluid)
    for aside in table.asides.values():
        _check_aside(aside, records[:_ROWS_LOOKED_AT], table, vocabulary, fluid)


def _check_aside(
    aside: Aside, records: list[Record], table: Table, vocabulary: Vocabulary, fluid: Fluid | None
) -> None:
    where, value = aside.heading.removeprefix(aside.label), text_of(aside.cell)
    what = f"{quoted(aside.label)}{where}" + ("" if value in aside.label else f", which reads {quoted(value)},")
    ending = " for the runs under it" if aside.from_here_on else " for these runs"
    what = what.rstrip(",") + f" and stands under {quoted(aside.section)}," if aside.section else what
    if aside.suggests and aside.is_for_some and aside.suggests.kind is not Kind.TEXT:
        if any(aside.suggests.field not in record.values for record in records):
            table.ask(unusable(aside.heading, "it holds for some runs only, so it needs a column of its own."))
    elif aside.suggests:
        field = aside.suggests.field
        if field not in ("fluid", "gas") and any(lacks(record, field, fluid) for record in records):
            _ask(table, aside.heading, what, [aside.suggests], ending)
    elif aside.label in (BARE_TEXT, WORKSHEET_NAME):
        if absent := [BY_FIELD[field] for field in ("size", "serial") if not table.has(field)]:
            _ask(table, aside.heading, what, absent)
    else:
        unread = unread_figures(aside.heading, aside.label, [(one, aside.cell) for one in records], is_column=False)
        if fields := missing_fields(unread, vocabulary, fluid) if unread else []:
            _ask(table, aside.heading, what, [BY_FIELD[field] for field in fields], ending)


def _check_figures(unread: Unread, table: Table, vocabulary: Vocabulary, fluid: Fluid | None) -> None:
    if _is_factor(unread) and not any("corrected" in words(one.heading) for one in table.columns):
        table.ask(unusable(unread.heading, "it looks like a factor that the readings may still lack."))
    rivalled = [field for field in TELLING_WORDS if could_rival(unread, field)]
    for field in rivalled:
        for record, value in unread.figures:
            if disagrees(record, field, value, unread.unit):
                read, name = quoted(figures_of(record, field)[0].heading), BY_FIELD[field].name
                text = (
                    f"The columns {read} and {quoted(unread.heading)} could both hold {name}, and they disagree. "
                    f"Does {quoted(unread.heading)} hold it?"
                )
                _ask_with(table, unread.heading, text, [BY_FIELD[field]])
                return
    if rivalled or doubt_about(unread.heading, [one.column for one in table.columns if one.column]):
        return  # It names what another column holds, and agrees with that or cannot be it.
    if fields := missing_fields(unread, vocabulary, fluid):
        columns = [BY_FIELD[field] for field in fields]
        by_name = table.questions.get(f"column:{unread.heading}")
        if by_name and unread.unit and by_name.choices[0][0] not in (column.name for column in columns):
            del table.questions[by_name.key]  # Its figures cannot be what its name suggests.
        _ask(table, unread.heading, f"the column {quoted(unread.heading)}", columns)


def _is_factor(unread: Unread) -> bool:
    is_named = "multiplier" in unread.name_words or any(
        {word, "factor"} <= unread.name_words for word in ("correction", "meter")
    )
    return is_named and any(value != 1 for _, value in unread.figures)


def _check_texts(heading: str, cells: list[tuple[Record, Cell]], table: Table, fluid: Fluid | None) -> None:
    """A column may name the fluid, or the run that another replaces, under any heading."""
    media = [medium_in(text_of(cell)) for record, cell in cells if "fluid" not in record.values and cell != "NG"]
    is_service = not {"service", "application", "duty", "use"}.isdisjoint(words(heading))
    if fluid and media and all(media) and not is_service and any(medium and medium[0] != fluid for medium in media):
        _ask(table, heading, f"the column {quoted(heading)}", [BY_FIELD["fluid"]])
    serials = {record.values.get("serial") for record in table.records}
    if not table.has("replaces") and all(
        text_of(cell) in serials - {one.values.get("serial")} for one, cell in cells[:20]
    ):
        _ask(table, heading, f"the column {quoted(heading)}", [BY_FIELD["replaces"]])


def _ask(table: Table, heading: str, what: str, columns: Sequence[Column], ending: str = "") -> None:
    names = " or ".join(column.name for column in columns[:3])
    _ask_with(table, heading, f"Does {what} hold {names}{ending}?", columns[:3])


def _ask_with(table: Table, heading: str, text: str, columns: Sequence[Column]) -> None:
    choices = (*((column.name, f"Yes, it is {column.name}") for column in columns), (IGNORE, "No, leave it out"))
    table.ask(Question(f"column:{heading}", text, choices))
