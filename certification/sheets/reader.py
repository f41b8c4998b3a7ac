"""A file, or rows of named values, into a table of records for any set of columns."""

import math
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from itertools import groupby, islice

from certification.sheets import limits
from certification.sheets.around import spread
from certification.sheets.blocks import Block, cell_at
from certification.sheets.carrying import carry_down, repeat_dittos
from certification.sheets.cells import Cell, Fault, Worksheet, text_of
from certification.sheets.conventions import Conventions
from certification.sheets.doubts import doubt_about
from certification.sheets.files import read_worksheets
from certification.sheets.files.encodings import CODE_PAGES, SAME_IN_LATIN_CODE_PAGES, likeliest_first
from certification.sheets.headings import Vocabulary, same_heading
from certification.sheets.options import NO_OPTIONS, ReadOptions
from certification.sheets.problems import Problem, Question, SheetError, quoted
from certification.sheets.records import RecordReader
from certification.sheets.rows import TITLE, sort_rows
from certification.sheets.sources import Source, find_sources, labels
from certification.sheets.spec import Column, Reach
from certification.sheets.table import Table, Understanding
from certification.sheets.words import words
from certification.sheets.worksheets import choose_blocks

Rows = Iterable[Mapping[str, object]]


def read_table(source: bytes | Rows, columns: Sequence[Column], options: ReadOptions = NO_OPTIONS) -> Table:
    """Read a file's bytes, or rows keyed by heading or field. Raises ``SheetError`` with all that is wrong."""
    return scan_table(source, columns, options).checked()


def scan_table(source: bytes | Rows, columns: Sequence[Column], options: ReadOptions = NO_OPTIONS) -> Table:
    """The same, with the problems of single cells left in the table so that a caller can add its own."""
    table, vocabulary = Table(), Vocabulary(columns, options)
    if isinstance(source, bytes):
        sheets = read_worksheets(source, options.encoding, vocabulary.count)
        blocks, covers = choose_blocks(sheets, vocabulary, options, table)
        for _, of_worksheet in groupby(blocks, key=lambda block: id(block.sheet)):
            _complete(list(of_worksheet), covers, vocabulary, options, table)
    else:
        blocks = [_block_of(source)]
    fed = [(block, find_sources(block, vocabulary, options)) for block in blocks]
    for block, sources in fed:
        _check_required(block, sources, columns, table)
        _describe(block, sources, vocabulary, table)
    _read_records(fed, options, table)
    _check_encoding(blocks[0].sheet, table)
    if isinstance(source, bytes) and not options.remembered:
        _check_options_used(options, table)
    return table


def _complete(
    blocks: list[Block], covers: list[Worksheet], vocabulary: Vocabulary, options: ReadOptions, table: Table
) -> None:
    """Leave only records in the blocks of one worksheet, each with all that the file says of it."""
    notes: dict[int, str] = {}
    for block in blocks:
        sources = find_sources(block, vocabulary, options)
        if sources and not block.form:
            notes |= sort_rows(block, sources, vocabulary, table)
    if any(column.reach is not Reach.ROW for column in vocabulary.columns):
        for block in blocks:
            repeat_dittos(block)
        used = spread(blocks, covers, vocabulary, options, table)
        if not used.isdisjoint(dict(blocks[0].above)):
            notes.pop(TITLE, None)
        notes = {number: note for number, note in notes.items() if number not in used or blocks[0].sideways}
        for block in blocks:
            carry_down(block, find_sources(block, vocabulary, options), options, table)
    for block in blocks:
        block.rows = [row for row in block.rows if row[0] not in block.planned]
    for note in notes.values():
        table.note(note)


def _check_options_used(options: ReadOptions, table: Table) -> None:
    headings = {understood.heading for understood in table.columns}
    headings |= {name for one in table.columns if one.column for name in (one.column.name, one.column.field)}
    for given in (*options.columns, *options.units):
        if same_heading(given) not in map(same_heading, headings):
            table.note(f"The correction for {quoted(given)} was not used: the sheet has no such column.")


def _read_records(fed: list[tuple[Block, list[Source]]], options: ReadOptions, table: Table) -> None:
    if sum(len(block.rows) for block, _ in fed) > limits.MOST_ROWS:
        raise SheetError(f"The sheet {limits.TOO_MANY_ROWS}")
    conventions = Conventions(fed, options)
    for block, sources in (pair for pair in fed if pair[1]):
        table.records += map(RecordReader(block, sources, conventions, table).read, block.rows)
    if not table.records and not table.problems:
        table.problems.append(Problem("The sheet has no rows of data under its header."))


def _check_required(block: Block, sources: list[Source], columns: Sequence[Column], table: Table) -> None:
    absent = [c.name for c in columns if c.required and not any(source.column is c for source in sources)]
    if absent and (block.rows or block.headings):
        known = {source.index for source in sources}
        others = [quoted(heading) for index, heading in enumerate(block.headings) if heading and index not in known]
        cause = f"{block.prefix}There is no column for {', '.join(absent)}."
        advice = f"If it is among {', '.join(others[:12])}, say so with --column 'HEADING={absent[0]}'."
        table.problems.append(Problem(cause, advice=advice if others else ""))


def _describe(block: Block, sources: list[Source], vocabulary: Vocabulary, table: Table) -> None:
    by_index = {source.index: source for source in sources}
    of_units = {source.units_index for source in sources}
    described = {(understood.heading, understood.unit) for understood in table.columns}
    for index, heading in enumerate(labels(block)):
        filled = (text_of(cell)[:40] for _, cells in block.rows if (cell := cell_at(cells, index)) != "")
        samples, source = tuple(islice(filled, 3)), by_index.get(index)
        unit = source.unit.name if source and source.unit else ""
        if (heading, unit) in described or index in of_units or not (source or samples):
            continue
        if index in block.panel and not source:
            continue
        if index in block.given and not source and not vocabulary.meanings(heading):
            continue
        table.columns.append(Understanding(heading, source.column if source else None, unit, samples))
        if not source:
            _account_for(heading, sources, vocabulary, table)


def _account_for(heading: str, sources: list[Source], vocabulary: Vocabulary, table: Table) -> None:
    meanings = vocabulary.meanings(heading)
    absent = [column for column in vocabulary.columns if all(source.column is not column for source in sources)]
    if any(meaning.chosen for meaning in meanings):
        table.left_out.add(heading)
        table.note(f"The column {quoted(heading)} was left out.")
    elif meanings and meanings[0].column:
        table.note(f"The column {quoted(heading)} was not read: another one holds {meanings[0].column.name}.")
    elif {"as", "left"} <= set(words(heading)):
        table.note(f"The column {quoted(heading)} was not read: a device is judged as it was found.")
    elif question := doubt_about(heading, absent):
        table.ask(question)
    else:
        table.note(f"The column {quoted(heading)} was not understood, and not read.")


def _check_encoding(sheet: Worksheet, table: Table) -> None:
    """A guessed code page matters only if it shapes a text that is kept."""
    texts = ((r.place, v) for r in table.records for v in r.values.values() if isinstance(v, str) and not v.isascii())
    for place, text in texts if sheet.guessed_encodings else ():
        if any(not letter.isascii() and letter not in SAME_IN_LATIN_CODE_PAGES for letter in text):
            raw = text.encode(sheet.guessed_encodings[0], "replace")
            names = likeliest_first(raw, sheet.guessed_encodings)
            choices = tuple((name, f"{CODE_PAGES[name]}: {quoted(raw.decode(name, 'replace'))}") for name in names)
            asked = f"{place}: the file does not say which code page it is in. Is {quoted(text)} spelled right?"
            table.ask(Question("encoding", asked, choices))
            return


def _block_of(rows: Rows) -> Block:
    listed = list(islice(rows, limits.MOST_ROWS + 1))
    if not all(isinstance(row, Mapping) for row in listed):
        raise SheetError("Each row must give its values by name.")
    keys = list(dict.fromkeys(key for row in listed for key in row))
    if len(keys) > limits.MOST_COLUMNS:
        raise SheetError(f"The sheet {limits.TOO_MANY_COLUMNS}")
    numbered = [(number, [_cell(row.get(key)) for key in keys]) for number, row in enumerate(listed, 1)]
    filled = [(number, cells) for number, cells in numbered if any(cell != "" for cell in cells)]
    return Block(Worksheet(delimiter=","), [" ".join(str(key).split()) for key in keys], filled)


def _cell(value: object) -> Cell:
    if value is None or isinstance(value, str):
        return (value or "").strip()
    if isinstance(value, bool | date):
        return value.date() if isinstance(value, datetime) else value
    if isinstance(value, int):
        return str(value) if abs(value) < 10**40 else Fault("the number is too large.")
    if isinstance(value, float | Decimal) and math.isfinite(value):
        return float(value)
    return Fault(f"{quoted(str(value))} is neither text nor a number.")
