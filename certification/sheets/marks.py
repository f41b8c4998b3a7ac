"""Marks on a run: a struck-through row, VOID, and remarks that could change how the run is judged."""

import re
from collections.abc import Iterator

from certification.sheets.blocks import is_figure
from certification.sheets.cells import text_of
from certification.sheets.options import ReadOptions
from certification.sheets.phrases import is_void_mark, names_in_text, topics_of, without_void_mark
from certification.sheets.problems import Question, listed, quoted
from certification.sheets.table import Record, Table
from certification.sheets.values import yes_or_no
from certification.sheets.words import words

COUNTS, VOID, CHATTER, REPLACES = "counts", "void", "chatter", "replaces"
STRUCK_THROUGH = "struck through"
_CHOICES = {
    CHATTER: "The valve chattered, fluttered or did not reach its lift",
    REPLACES: "The run replaces that one",
    VOID: "The run is void",
    COUNTS: "It changes nothing: judge the run by its readings",
}
_SAY_IT_COUNTS = frozenset({"valid", "counts", "count", "counted", "use", "used", "include", "included", "accepted"})
_REPLACING = re.compile(r"\b(?:replac\w+(?! by)|in place of|instead of|substitute\w*)\b(?! by)", re.IGNORECASE)
_FOOTNOTE_MARK = re.compile(r"\*+|[†‡§¹²³]|\([1-9a-e]\)")
_GOOD_IF_YES = _SAY_IT_COUNTS | set(
    words("ok pass passed good satisfactory acceptable accept stable steady lift lifted reseated tight")
)
_BAD_IF_YES = frozenset(words("abnormal anomaly problem problems defect defects issue issues"))
_OWN_LIMITS = frozenset(words("within band tolerance limit limits 5"))
"""A laboratory's verdict on what is judged here anyway."""


class Marks:
    """Settles the marks of one table. A remark that stands on many rows is asked about once."""

    def __init__(self, table: Table, options: ReadOptions) -> None:
        self._table, self._answers = table, options.answers
        self._serials = {record.values["serial"] for record in table.records if "serial" in record.values}
        self._open: dict[str, tuple[str, list[str], list[str]]] = {}

    def settle(self) -> None:
        about = self._texts_by_serial()
        for record in self._table.records:
            self._settle_void(record)
            footnotes = {text: topics_of(text) for text in about.get(record.values.get("serial", ""), ())}
            for text, topics in (dict(_remarks(record)) | footnotes).items():
                self._settle_remark(record, text, topics)
            if record.struck and not record.wholly_struck:
                columns = ", ".join(map(quoted, record.struck))
                self._ask(record, f"struck:{columns}", f"only {columns} is struck through", [VOID], STRUCK_THROUGH)
        for key, (finding, answers, places) in self._open.items():
            choices = tuple((answer, _CHOICES[answer]) for answer in (*answers, COUNTS))
            self._table.ask(Question(key, f"{listed(places)}: {finding}. What does that mean for the run?", choices))
        self._excuse_void_runs()

    def _texts_by_serial(self) -> dict[str, list[str]]:
        """A footnote that names a serial is a remark on that run."""
        found: dict[str, list[str]] = {}
        for text in list(self._table.texts):
            if topics_of(text.text) and (serials := self._named_in(text.text) or self._marked_like(text.text)):
                self._table.texts.remove(text)
                for serial in serials:
                    found.setdefault(serial, []).append(text.text)
        return found

    def _marked_like(self, footnote: str) -> list[str]:
        """The serials of the runs that bear its mark, such as an asterisk."""
        mark = _FOOTNOTE_MARK.match(footnote)
        return [
            record.values["serial"]
            for record in (self._table.records if mark else ())
            for text in (*record.entered.values(), *map(text_of, record.others.values()))
            if mark and mark[0] in _FOOTNOTE_MARK.findall(text) and "serial" in record.values
        ]

    def _named_in(self, text: str) -> list[str]:
        return [name for name in names_in_text(text) if name in self._serials and len(name) > 1]

    def _settle_void(self, record: Record) -> None:
        if "void" in record.values and (said := yes_or_no(record.values["void"])) is not None:
            record.forget("void")
            if said:
                _void(record, "void")
        if (serial := without_void_mark(record.values.get("serial", ""))) is not None:
            _void(record, record.values["serial"])
            record.values["serial"] = serial
        for text, _ in _remarks(record):
            if is_void_mark(text) and not set(self._named_in(text)) - {record.values.get("serial")}:
                _void(record, text)
        for heading, cell in record.others.items():
            if (
                _SAY_IT_COUNTS.issuperset(set(words(heading)) - {"run", "test"} or [""])
                and yes_or_no(text_of(cell)) is False
            ):
                _void(record, f"{heading}: {text_of(cell)}")
        if record.wholly_struck:
            _void(record, STRUCK_THROUGH)

    def _settle_remark(self, record: Record, text: str, topics: frozenset[str]) -> None:
        topics -= {"chatter"} if record.values.get("chatter") else set()
        key, remark = remark_key(text), f"the remark {quoted(text)} speaks of"
        replaced = self._named_in(text) if "replaces" not in record.values and _REPLACING.search(text) else []
        if topics:
            topic = next(
                (name for name in ("chatter", "leakage") if name in topics), "a fault, or of a run that may not count"
            )
            answers = [VOID] if topics <= {"void", "leakage"} else [CHATTER, VOID]
            answer = self._ask(record, key, f"{remark} {topic}", answers, text)
            # A denial is recorded too, so that the report shows it beside the remark.
            if answer == CHATTER or (answer == COUNTS and topic == "chatter"):
                record.put("chatter", answer == CHATTER, "yes" if answer == CHATTER else "no", "answer on the remark")
        elif replaced and self._ask(record, key, f"{remark} a replacement", [REPLACES], text) == REPLACES:
            record.put("replaces", replaced[-1], replaced[-1], "remark")

    def _ask(self, record: Record, key: str, finding: str, answers: list[str], mark: str) -> str:
        """The answer, if there is one already. Nothing is asked about a run that is void anyway."""
        answer = self._answers.get(key, "")
        if answer not in (*answers, COUNTS):
            if "void" not in record.values:
                self._open.setdefault(key, (finding, answers, []))[2].append(record.place)
            return ""
        if answer == VOID:
            _void(record, mark)
        return answer

    def _excuse_void_runs(self) -> None:
        """They may lack their readings, or have a word in the place of one."""
        table = self._table
        void = {record.place: record for record in table.records if "void" in record.values}
        for place, record in void.items():
            table.note(
                f"{place} is void ({quoted(record.values['void'])}). It stays on the record, and does not count."
            )
        needed = ("serial", "size", "set_pressure_psig", "test_date")
        table.problems = [one for one in table.problems if one.place not in void or one.field in ("", *needed)]
        for record in void.values():
            record.unread = {field: mark for field, mark in record.unread.items() if field in needed}


def remark_key(text: str) -> str:
    return f"remark:{text[:200]}"


def _remarks(record: Record) -> Iterator[tuple[str, frozenset[str]]]:
    """With their topics: its remarks, every text that no column read, and a no under a heading such as “Stable”."""
    if "remarks" in record.values:
        yield record.values["remarks"], topics_of(record.values["remarks"])
    for heading, cell in record.others.items():
        text = " ".join(text_of(cell).split())
        said, named = yes_or_no(text), set(words(heading))
        if not _OWN_LIMITS.isdisjoint(named):
            continue
        is_bad_if_yes = bool(topics_of(heading)) or not _BAD_IF_YES.isdisjoint(named)
        is_good_if_yes = not _GOOD_IF_YES.isdisjoint(named) and not (is_bad_if_yes and named.isdisjoint(("ok", "pass")))
        if isinstance(cell, str | bool) and (said is False if is_good_if_yes else said and is_bad_if_yes):
            yield f"{heading}: {text}", topics_of(heading) or frozenset({"doubtful"})
        elif isinstance(cell, str) and not is_figure(cell):
            yield text, topics_of(text)


def _void(record: Record, mark: str) -> None:
    record.values.setdefault("void", mark[:200])
    record.entered.setdefault("void", mark[:200])
