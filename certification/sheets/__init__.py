"""Spreadsheets in and out."""

from certification.sheets.options import ReadOptions
from certification.sheets.problems import Problem, Question, SheetError
from certification.sheets.runs import RunSheet, read_runs

__all__ = ["Problem", "Question", "ReadOptions", "RunSheet", "SheetError", "read_runs"]
