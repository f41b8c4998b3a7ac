"""Which worksheets of a file are to be read, and how each is laid out."""

from collections.abc import Callable
from itertools import chain
from operator import attrgetter

from certification.sheets.blocks import Block, cell_at, is_figure
from certification.sheets.cells import Worksheet, text_of
from certification.sheets.forms import form_blocks
from certification.sheets.headings import Vocabulary
from certification.sheets.layout import find_blocks, unknown_block
from certification.sheets.options import ALL_WORKSHEETS, ReadOptions
from certification.sheets.problems import Question, SheetError, quoted
from certification.sheets.sentences import label_in
from certification.sheets.sideways import sideways_blocks
from certification.sheets.spec import Column, Kind
from certification.sheets.table import Table
from certification.sheets.traces import TIME_SERIES, is_time_series

ALL_FORMS = "forms"
_ROWS_LOOKED_AT = 30


def choose_blocks(
    sheets: list[Worksheet], vocabulary: Vocabulary, options: ReadOptions, table: Table
) -> tuple[list[Block], list[Worksheet]]:
    """The blocks to read, and the worksheets such as a cover, which hold no records but may speak of them."""
    if not any(sheet.rows or sheet.overflow for sheet in sheets):
        raise SheetError("The file is empty.")
    laid_out = [blocks for sheet in sheets if (blocks := _blocks_of(sheet, vocabulary))]
    wanted = _named(sheets, laid_out, options.worksheet)
    tables = _likeliest([blocks for blocks in laid_out if any(blocks[0].sheet is one for one in wanted)], vocabulary)
    for block in chain(*tables) if tables else unknown_block(max(wanted, key=lambda sheet: len(sheet.rows))):
        if is_time_series(
            block, [at for at, column in _columns(block, vocabulary).items() if column.field == "serial"]
        ):
            raise SheetError(TIME_SERIES)
    for sheet in [blocks[0].sheet for blocks in tables] or wanted:
        if sheet.overflow:
            raise SheetError(f"The {f'worksheet {quoted(sheet.name)}' if sheet.name else 'sheet'} {sheet.overflow}")
    if len(tables) > 1 and options.worksheet not in (ALL_WORKSHEETS, ALL_FORMS):
        raise SheetError(_which_worksheet([blocks[0].sheet.name for blocks in tables], _mixes_forms(tables)))
    chosen = [block for blocks in tables for block in blocks] or _unknown(wanted, vocabulary)
    for block in chosen if len(tables) > 1 else ():
        block.prefix = f"Worksheet {quoted(block.sheet.name)}, "
    unread = [sheet for sheet in sheets if sheet.rows and not any(block.sheet is sheet for block in chosen)]
    for sheet in unread:
        table.note(f"The {'hidden ' if sheet.hidden else ''}worksheet {quoted(sheet.name)} was not read.")
    of_records = [blocks[0].sheet for blocks in laid_out if _records(blocks, vocabulary)]
    return chosen, [sheet for sheet in unread if not sheet.hidden and not any(sheet is one for one in of_records)]


def _blocks_of(sheet: Worksheet, vocabulary: Vocabulary) -> list[Block]:
    """Records in rows, else in columns, else a form. A header with no figures under it is the last resort."""
    upright = find_blocks(sheet, sorted(sheet.rows.items()), vocabulary)
    records = _records(upright, vocabulary)
    if records > len(upright) or (records and not _is_one_record(upright, vocabulary)):
        return upright
    sideways = [] if records else sideways_blocks(sheet, vocabulary)
    if _records(sideways, vocabulary) > 1 and not _has_more_labels(sideways, vocabulary):
        return sideways
    has_forms = any(column.is_result for column in vocabulary.columns)
    forms = form_blocks(sheet, vocabulary) if has_forms else []
    if forms and (not records or _fields(forms[0], vocabulary) > _fields(upright[0], vocabulary)):
        return forms
    return upright if records or (upright and vocabulary.count(upright[0].headings) >= 3) else sideways or upright


def _columns(block: Block, vocabulary: Vocabulary) -> dict[int, Column]:
    found = enumerate(map(vocabulary.meanings, block.headings))
    return {index: meanings[0].column for index, meanings in found if meanings and meanings[0].column}


def _fields(block: Block, vocabulary: Vocabulary) -> set[str]:
    found = (vocabulary.uncorrected(heading) for heading in block.headings)
    return {meanings[0].column.field for meanings in found if meanings and meanings[0].column}


def _records(blocks: list[Block], vocabulary: Vocabulary) -> int:
    """How many of the first rows have figures where the headings call for them."""
    count = 0
    for block in blocks:
        numeric = [index for index, column in _columns(block, vocabulary).items() if column.kind is Kind.NUMBER]
        for _, cells in block.rows[:_ROWS_LOOKED_AT]:
            figures = sum(is_figure(cell_at(cells, index)) for index in numeric)
            count += figures >= max(1, min(2, len(numeric)))
    return count


def _is_one_record(blocks: list[Block], vocabulary: Vocabulary) -> bool:
    """Rows of labels with a row of values under each, which only together make a record."""
    required = {column.field for column in vocabulary.columns if column.required}
    each = [list(_columns(block, vocabulary).values()) for block in blocks]
    return not any(required <= {one.field for one in found} and any(one.is_result for one in found) for found in each)


def _has_more_labels(blocks: list[Block], vocabulary: Vocabulary) -> bool:
    """As a form has that is two pairs across."""
    labels = (label_in(cell, vocabulary) for _, cells in blocks[0].rows for cell in cells)
    return len(blocks) > 1 or len({column.field for column in labels if column and column.units}) > 1


def _named(sheets: list[Worksheet], laid_out: list[list[Block]], name: str) -> list[Worksheet]:
    if name in ("", ALL_WORKSHEETS) or len(sheets) == 1:
        return sheets
    if found := [sheet for sheet in sheets if sheet.name.casefold() == name.casefold()]:
        return found[:1]
    if name == ALL_FORMS and (forms := [blocks[0].sheet for blocks in laid_out if blocks[0].form]):
        return forms
    raise SheetError(f"There is no worksheet {quoted(name)}.", _which_worksheet([sheet.name for sheet in sheets]))


def _likeliest(tables: list[list[Block]], vocabulary: Vocabulary) -> list[list[Block]]:
    """Those with data and the most required columns, the visible ones first. And any other with results of its own."""

    def rank(blocks: list[Block]) -> tuple[int, bool, bool]:
        meanings = (meaning for heading in blocks[0].headings for meaning in vocabulary.meanings(heading))
        required = {meaning.column.field for meaning in meanings if meaning.column and meaning.column.required}
        return len(required), any(block.rows for block in blocks), not blocks[0].sheet.hidden

    best = max(map(rank, tables), default=None)
    chosen = [rank(blocks) == best for blocks in tables]
    if all(chosen):
        return tables
    read = [blocks for blocks, is_chosen in zip(tables, chosen, strict=True) if is_chosen]
    return [
        blocks
        for blocks, is_chosen in zip(tables, chosen, strict=True)
        if is_chosen or _has_more_runs(blocks, read, vocabulary)
    ]


def _has_more_runs(blocks: list[Block], read: list[list[Block]], vocabulary: Vocabulary) -> bool:
    """A summary repeats results, and a hidden earlier copy repeats serials. A logger's trace names no device."""

    def texts(tables: list[list[Block]], is_wanted: Callable[[Column], bool]) -> set[str]:
        return {
            text_of(cell_at(cells, index))
            for block in chain(*tables)
            for index, column in _columns(block, vocabulary).items()
            if is_wanted(column)
            for _, cells in block.rows
            if any(map(is_figure, cells))
        } - {""}

    def is_serial(column: Column) -> bool:
        return column.field == "serial"

    is_result, is_required = attrgetter("is_result"), attrgetter("required")
    if not (texts([blocks], is_result) - texts(read, is_result) and texts([blocks], is_required)):
        return False
    return not blocks[0].sheet.hidden or bool(texts([blocks], is_serial) - texts(read, is_serial))


def _mixes_forms(tables: list[list[Block]]) -> bool:
    return 1 < sum(bool(blocks[0].form) for blocks in tables) < len(tables)


def _unknown(sheets: list[Worksheet], vocabulary: Vocabulary) -> list[Block]:
    if blocks := unknown_block(max(sheets, key=lambda sheet: len(sheet.rows))):
        return blocks
    names = ", ".join(column.name for column in vocabulary.columns if column.required)
    raise SheetError(f"No header was found. The sheet needs a row that names its columns, among them {names}.")


def _which_worksheet(names: list[str], with_forms: bool = False) -> Question:
    text = f"Which of the worksheets {', '.join(map(quoted, names))} is to be read?"
    forms = [(ALL_FORMS, "All that are forms, together")] if with_forms else []
    return Question(
        "worksheet", text, ((ALL_WORKSHEETS, "All of them, together"), *forms, *((one, one) for one in names))
    )
