"""Whether a row under a header is a record, or only stands among the records."""

import re
from enum import Enum, auto

from certification.sheets.blocks import cell_at, is_figure
from certification.sheets.cells import Cell, Fault, text_of
from certification.sheets.headings import Vocabulary
from certification.sheets.languages import terms
from certification.sheets.layout import units_in
from certification.sheets.sentences import label_in, pairs_in
from certification.sheets.sources import Source
from certification.sheets.spec import Kind

_STATISTIC = re.compile(
    r"(?:average|avg|mean|median|st(?:an)?d(?:ard)?\.? ?dev(?:iation)?|(?:grand |sub ?)?totals?|sum)[.:]?",
    re.IGNORECASE,
)
_SUMMARY = re.compile(
    rf"(?:{_STATISTIC.pattern}|min(?:imum)?|max(?:imum)?|count|upper|lower|spread|rated|certified"
    r"|[-+±] ?\d+ ?%)(?:[ :(].*)?",
    re.IGNORECASE,
)
_TITLE = re.compile(r"(?:size|orifice|series|group|table|page|sheet) ", re.IGNORECASE)
_LABELLED = re.compile(r"# |//|.*[^\W\d][.)]? ?[:：]")
_IDENTIFIER = re.compile(r"(?:[^\s:]+ )?[^\s:]*\d[^\s:]*")


class RowKind(Enum):
    RECORD = auto()
    PLANNED = auto()
    SUMMARY = auto()
    REMARK = auto()


def first_text(cells: list[Cell]) -> str:
    return text_of(next(cell for cell in cells if cell != ""))[:200]


class RowKinds:
    """Tells the kinds of one block's rows, from the top down. In doubt a row is a record, so that it is not lost."""

    def __init__(self, sources: list[Source], vocabulary: Vocabulary) -> None:
        self._sources, self._vocabulary = sources, vocabulary
        self._required = [source.index for source in sources if source.column.required]
        self._numeric = [source.index for source in sources if source.column.kind is Kind.NUMBER]
        self._results = [source.index for source in sources if source.column.is_result]
        self._lacks_required = len(self._required) < sum(column.required for column in vocabulary.columns)
        self._totals = {term.casefold() for term in terms("total")}
        self._last_record: list[Cell] = []
        self._in_summary = self._in_other_table = False

    def kind_of(self, cells: list[Cell]) -> RowKind:
        kind = self._kind_of(cells)
        self._in_summary = kind is RowKind.SUMMARY
        if kind is RowKind.RECORD:
            self._last_record, self._in_other_table = cells, False
        return kind

    def _kind_of(self, cells: list[Cell]) -> RowKind:
        first = first_text(cells)
        is_whole = all(cell_at(cells, index) != "" for index in self._required)
        names = (first, *(text_of(cell_at(cells, index))[:60] for index in self._required[:2]))
        if any(_STATISTIC.fullmatch(name) or name.casefold().rstrip(":") in self._totals for name in names):
            return RowKind.SUMMARY
        if not is_whole and _SUMMARY.fullmatch(first[:60]):
            return RowKind.SUMMARY
        if is_whole and len(self._numeric) > 3 and all(is_figure(cell_at(cells, at)) for at in self._numeric[-4:]):
            return RowKind.RECORD
        if self._heads_other_table(first, cells):
            self._in_other_table = True
        has_result = any(is_figure(cell_at(cells, index)) for index in self._results)
        if (self._in_other_table and not (has_result and is_whole)) or self._is_remark(first, cells):
            return RowKind.REMARK
        if self._in_summary and not is_whole and not _IDENTIFIER.fullmatch(first):
            return RowKind.SUMMARY
        filled = [source for source in self._sources if cell_at(cells, source.index) != ""]
        is_planned = all(source.column.prefilled or isinstance(cells[source.index], Fault) for source in filled)
        return RowKind.PLANNED if is_planned and any(one.column.prefilled for one in self._sources) else RowKind.RECORD

    def _heads_other_table(self, first: str, cells: list[Cell]) -> bool:
        """Such as “Instrument, Range, Accuracy” under the runs: words only, also where figures belong."""
        texts = {cell for cell in cells if cell != ""}
        in_numeric = {cell for index in self._numeric if (cell := cell_at(cells, index)) != ""}
        has_digits = any(character.isdecimal() for cell in texts for character in text_of(cell))
        is_header = len(texts) >= 3 and bool(in_numeric) and not has_digits and not first.endswith(":")
        return is_header and bool(self._results) and not self._continues(cells) and units_in(cells) < 2

    def _continues(self, cells: list[Cell]) -> bool:
        return any("" != cell_at(cells, index) == cell_at(self._last_record, index) for index in self._required)

    def _is_remark(self, first: str, cells: list[Cell]) -> bool:
        filled = [one for one in self._sources if cell_at(cells, one.index) != "" and one.column.field != "remarks"]
        distinct = len({cells[source.index] for source in filled})
        figures = sum(is_figure(cell_at(cells, index)) for index in self._numeric)
        identifies = any(
            one.column.required and _IDENTIFIER.fullmatch(text_of(cells[one.index])[:60]) for one in filled[:1]
        )
        if (
            not filled
            or (first.endswith(":") and distinct <= 2)
            or self._states_something(first, cells, figures, identifies)
        ):
            return True
        if figures:
            return False
        if _LABELLED.match(first):
            return True
        if distinct == 1:
            # It may be a band that names what the table has no column for.
            if filled[2:] or _TITLE.match(first) or self._lacks_required:
                return True
            if filled[0].column.field == "size":
                return False
        return not (identifies or self._continues(cells)) and distinct <= min(3, len(self._sources) - 2)

    def _states_something(self, first: str, cells: list[Cell], figures: int, identifies: bool) -> bool:
        """It has a known label, as “Barometer” is."""
        if len(first) > 2 and not first[-1].isdecimal() and label_in(first, self._vocabulary):
            return True
        if figures <= 1 and any(one and one.field != "serial" for _, _, one in pairs_in(first, self._vocabulary)):
            return True
        labels = (label_in(cell, self._vocabulary) for cell in cells if isinstance(cell, str) and len(cell) > 3)
        return (not identifies or first.isdecimal()) and figures <= 2 and any(one and one.units for one in labels)
