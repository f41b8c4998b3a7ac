"""A worksheet that is a form: labels and values of one run, or of several forms under each other."""

from certification.sheets import limits
from certification.sheets.blocks import WHOLE_FORM, Block, Moved, Row
from certification.sheets.cells import Worksheet
from certification.sheets.headings import Vocabulary, same_heading
from certification.sheets.spec import GIVEN_ONCE, Reach
from certification.sheets.statements import Statement, statements_in

_FEWEST_KNOWN = 3


def form_blocks(sheet: Worksheet, vocabulary: Vocabulary) -> list[Block]:
    rows = sorted(sheet.rows.items())
    if len(rows) > limits.MOST_ROWS_AROUND:
        return []
    usual = statements_in(rows, vocabulary)
    mirrored = statements_in(rows, vocabulary, values_first=True)
    statements = mirrored if _known(mirrored) > 2 * _known(usual) else usual
    has_result = any(one.column and one.column.is_result for one in statements)
    has_readings = any(one.column and one.column.reach is Reach.READING for one in statements)
    if _known(statements) < _FEWEST_KNOWN or not (has_result or has_readings):
        return []
    starts = _first_rows(statements)
    above = [one for one in statements if one.row < starts[0]]
    starts[0] = 1
    blocks = []
    for start, end in zip(starts, [*starts[1:], rows[-1][0] + 1], strict=True):
        name = f"The form from row {start}" if len(starts) > 1 else WHOLE_FORM
        own = [one for one in statements if start <= one.row < end]
        fields = {one.column.field for one in own if one.column}
        own += [
            one for one in above if one.column and one.column.field not in fields and one.column.reach in GIVEN_ONCE
        ]
        blocks.append(_block(sheet, name, own, [row for row in rows if start <= row[0] < end]))
    return blocks


def _known(statements: list[Statement]) -> int:
    return len({one.column.field for one in statements if one.column})


def _first_rows(statements: list[Statement]) -> list[int]:
    """Where most labels come again, another form begins at the first of those that come most often."""
    rows: dict[str, list[int]] = {}
    for one in statements:
        if one.column and one.row not in rows.setdefault(same_heading(one.label), []):
            rows[same_heading(one.label)].append(one.row)
    repeated = [found for found in rows.values() if len(found) > 1]
    if len(repeated) < _FEWEST_KNOWN or 2 * len(repeated) <= len(rows):
        return [1]
    return max(repeated, key=len)


def _block(sheet: Worksheet, name: str, statements: list[Statement], rows: list[Row]) -> Block:
    statements = sorted(statements, key=lambda one: not one.column)[: limits.MOST_COLUMNS]
    number = rows[0][0]
    block = Block(sheet, [one.label for one in statements], [(number, [])], form=name, asides=rows)
    for index, one in enumerate(statements):
        block.put(block.rows[0], index, one.cell, Moved(one.row, one.index))
    return block
