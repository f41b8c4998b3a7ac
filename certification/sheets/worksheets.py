"""Which worksheets of a file are to be read."""

from certification.sheets.cells import Worksheet
from certification.sheets.headings import Vocabulary
from certification.sheets.layout import Block, find_blocks, unknown_block
from certification.sheets.options import ALL_WORKSHEETS, ReadOptions
from certification.sheets.problems import Question, SheetError, quoted
from certification.sheets.table import Table


def choose_blocks(sheets: list[Worksheet], vocabulary: Vocabulary, options: ReadOptions, table: Table) -> list[Block]:
    if not any(sheet.rows or sheet.overflow for sheet in sheets):
        raise SheetError("The file is empty.")
    wanted = _named(sheets, options.worksheet)
    tables = _likeliest([blocks for sheet in wanted if (blocks := find_blocks(sheet, vocabulary))], vocabulary)
    for sheet in [blocks[0].sheet for blocks in tables] or wanted:
        if sheet.overflow:
            raise SheetError(f"The {f'worksheet {quoted(sheet.name)}' if sheet.name else 'sheet'} {sheet.overflow}")
    if len(tables) > 1 and options.worksheet != ALL_WORKSHEETS:
        raise SheetError(_which_worksheet([blocks[0].sheet.name for blocks in tables]))
    chosen = [block for blocks in tables for block in blocks] or _unknown(wanted, vocabulary)
    for block in chosen if len(tables) > 1 else ():
        block.prefix = f"Worksheet {quoted(block.sheet.name)}, "
    for sheet in sheets:
        if sheet.rows and not any(block.sheet is sheet for block in chosen):
            table.note(f"The {'hidden ' if sheet.hidden else ''}worksheet {quoted(sheet.name)} was not read.")
    return chosen


def _named(sheets: list[Worksheet], name: str) -> list[Worksheet]:
    if name in ("", ALL_WORKSHEETS) or len(sheets) == 1:
        return sheets
    if found := [sheet for sheet in sheets if sheet.name.casefold() == name.casefold()]:
        return found[:1]
    raise SheetError(f"There is no worksheet {quoted(name)}.", _which_worksheet([sheet.name for sheet in sheets]))


def _likeliest(tables: list[list[Block]], vocabulary: Vocabulary) -> list[list[Block]]:
    """Those with the most required columns; of these, those with data; of these, the visible ones."""

    def rank(blocks: list[Block]) -> tuple[int, bool, bool]:
        meanings = (meaning for heading in blocks[0].headings for meaning in vocabulary.meanings(heading))
        required = {meaning.column.field for meaning in meanings if meaning.column and meaning.column.required}
        return len(required), any(block.rows for block in blocks), not blocks[0].sheet.hidden

    best = max(map(rank, tables), default=None)
    return [blocks for blocks in tables if rank(blocks) == best]


def _unknown(sheets: list[Worksheet], vocabulary: Vocabulary) -> list[Block]:
    if blocks := unknown_block(max(sheets, key=lambda sheet: len(sheet.rows))):
        return blocks
    names = ", ".join(column.name for column in vocabulary.columns if column.required)
    raise SheetError(f"No header was found. The sheet needs a row that names its columns, among them {names}.")


def _which_worksheet(names: list[str]) -> Question:
    text = f"Which of the worksheets {', '.join(map(quoted, names))} is to be read?"
    return Question("worksheet", text, ((ALL_WORKSHEETS, "All of them, together"), *((name, name) for name in names)))
