"""Spreadsheets in and out: ``read_runs`` for test sheets, ``read_table`` for any other list of columns."""

from certification.sheets.options import ReadOptions
from certification.sheets.problems import Problem, Question, SheetError
from certification.sheets.reader import read_table, scan_table
from certification.sheets.runs import RunSheet, read_runs
from certification.sheets.spec import Column, Kind
from certification.sheets.writers import CSV_TYPE, XLSX_TYPE, write_csv, write_xlsx

__all__ = [
    "CSV_TYPE",
    "XLSX_TYPE",
    "Column",
    "Kind",
    "Problem",
    "Question",
    "ReadOptions",
    "RunSheet",
    "SheetError",
    "read_runs",
    "read_table",
    "scan_table",
    "write_csv",
    "write_xlsx",
]
