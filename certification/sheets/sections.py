"""What the heading over a value makes of it. Under “Acceptance criteria”, a steam quality is no reading."""

from dataclasses import replace

from certification.sheets.blocks import Row
from certification.sheets.cells import Cell, text_of
from certification.sheets.spec import Kind
from certification.sheets.statements import Statement
from certification.sheets.words import words

_NO_READINGS = frozenset(
    words(
        "acceptance criteria criterion limit limits tolerance tolerances requirement requirements allowable "
        "instrument instruments instrumentation equipment range ranges accuracy calibration calibrations "
        "standard reference base revision revisions"
    )
)
_OF_THE_DEVICE = frozenset(words("nameplate design service rated rating ratings specification specifications order"))
_OF_THE_ROOM = frozenset(words("room ambient weather environment environmental"))
_OF_AN_INSTRUMENT = frozenset(words("accuracy fs span cal calibrated calibration"))
_MARKED_ON_DEVICE = ("set_pressure_psig", "marked_burst_pressure_psig")
_LONGEST_HEADING = 5


def in_their_sections(statements: list[Statement], rows: list[Row], outermost: str = "") -> list[Statement]:
    """Each with the heading that it stands under, if that matters. ``outermost`` is the worksheet's name."""
    by_number = dict(rows)
    stating = {one.row for one in statements if one.column and one.column.kind is not Kind.TEXT}
    stating |= {number for number, cells in rows if _has_figure(cells)}
    found = []
    for one in statements:
        heading = outermost if _NO_READINGS.intersection(words(outermost)) else ""
        heading = heading or _heading_over(one, by_number, stating) or outermost
        said = set(words(heading))
        in_row = set(words(" ".join(map(text_of, by_number.get(one.row, [])))))
        is_figure = not one.column or one.column.kind in (Kind.NUMBER, Kind.DATE)
        if (is_figure and not _NO_READINGS.isdisjoint(said)) or (
            not one.column and not _OF_AN_INSTRUMENT.isdisjoint(in_row)
        ):
            found.append(replace(one, section=heading, is_reading=False))
        elif _is_in_doubt(one, said):
            found.append(replace(one, section=heading))
        else:
            found.append(one)
    return found


def _has_figure(cells: list[Cell]) -> bool:
    """The number of a heading, as in “3. Instruments”, is none."""
    text = " ".join(text_of(cell) for cell in cells if cell != "")
    return any(map(str.isdecimal, text.lstrip("0123456789.() ")))


def _is_in_doubt(one: Statement, said: set[str]) -> bool:
    if not one.column:
        return False
    is_pressure_or_heat = one.column.unit in ("psig", "°F", "%", "Δ°F") and one.column.field not in _MARKED_ON_DEVICE
    if not _OF_THE_DEVICE.isdisjoint(said):
        return is_pressure_or_heat or one.column.field in ("fluid", "gas", "test_date")
    return is_pressure_or_heat and not _OF_THE_ROOM.isdisjoint(said)


def _heading_over(one: Statement, rows: dict[int, list[Cell]], stating: set[int]) -> str:
    """In the nearest row above that states nothing, with no empty row between. Headings may stand side by side."""
    for number in range(one.row - 1, max(0, one.row - 30), -1):
        if number not in rows:
            break
        texts = [text_of(cell) for cell in rows[number][: one.index + 1] if cell != ""]
        is_pair = len(set(rows[number]) - {""}) > 1 and any(text.endswith(":") for text in texts[:1])
        if number not in stating and texts and not is_pair and len(texts[-1].split()) <= _LONGEST_HEADING:
            return texts[-1] if len(set(texts)) < 3 else f"{texts[0]}, {texts[-1]}"
    return ""
