"""LabVIEW's measurement files (.lvm): a preamble, and then one or more segments, each with a header of its own."""

import re
from collections.abc import Iterator

from certification.sheets import limits
from certification.sheets.cells import Cell, Worksheet, text_cell
from certification.sheets.problems import SheetError

SIGNATURE = "LabVIEW Measurement"
_END = "***End_of_Header***"
_TYPED = (
    "Notes",
    "Description",
    "Project",
    "Test_Name",
    "Test_Series",
    "Test_Numbers",
    "UUT_Name",
    "UUT_M/N",
    "UUT_S/N",
)
"""What a person wrote into a header, and may bear on the runs. The rest of it describes the file."""
_SEGMENT_STARTS = (*_TYPED, "Channels")
_ESCAPE = re.compile(r"\\(09|0A|0D|2C|5C)", re.IGNORECASE)


def read_labview(text: str) -> Worksheet:
    """Rows keep their line numbers. Each heading gets its channel's unit."""
    if text.count("\n") > limits.MOST_CELLS:
        raise SheetError(f"The file {limits.TOO_MANY_ROWS}")
    sheet = Worksheet(delimiter="," if re.search(r"^Separator.Comma", text[:2000], re.MULTILINE) else "\t")
    mark = re.search(r"^Decimal_Separator.([.,])", text[:2000], re.MULTILINE)
    decimal = re.compile(rf"-?[0-9]{{1,20}}{re.escape(mark[1])}[0-9]+(?:E[+-]?[0-9]{{1,2}})?") if mark else None
    for number, row in _rows(text, sheet.delimiter):
        cells: list[Cell] = [
            float(one.replace(",", ".")) if decimal and decimal.fullmatch(one) else text_cell(one) for one in row
        ]
        sheet.put_row(number, cells)
        if sheet.overflow:
            break
    return sheet


def _rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    in_header, units = True, list[str]()
    for number, line in enumerate(re.split(r"\r\n?|\n", text), 1):
        row = [_ESCAPE.sub(lambda code: chr(int(code[1], 16)), one).strip() for one in line.split(delimiter)]
        if row[0] == _END:
            in_header = False
        elif row[0] == "X_Value":
            in_header = False
            yield number, [_with_unit(name, "".join(units[at : at + 1]) if at else "") for at, name in enumerate(row)]
        elif in_header or row[0] in _SEGMENT_STARTS:
            in_header = True
            if row[0] == "Y_Unit_Label":
                units = row
            elif row[0] in _TYPED:
                yield number, row
        else:
            yield number, row


def _with_unit(heading: str, unit: str) -> str:
    stated = heading.casefold().rstrip(")]").endswith(tuple(f"{sign}{unit.casefold()}" for sign in " ([_"))
    return f"{heading} ({unit})" if heading and unit and not stated else heading
