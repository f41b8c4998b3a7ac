"""What a person can tell the reader where a file does not speak for itself."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

IGNORE = "ignore"
ALL_WORKSHEETS = "all"
DECIMALS = ("point", "comma")
DATE_ORDERS = ("dmy", "mdy", "ymd")
OF_ONE_FILE = ("carry:", "medium:", "remark:", "struck:", "text:", "twice:")
"""How the keys of questions about a file's own contents begin. Their answers never hold for another file."""
_SIMPLE = ("decimal", "date_order", "encoding", "worksheet")


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """``decimal``, ``date_order`` and ``encoding`` only settle what the file leaves open: they never overrule it."""

    decimal: str = ""
    date_order: str = ""
    encoding: str = ""
    worksheet: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)
    """A heading in the file, with the field or name of the column that it means, or "ignore"."""
    units: Mapping[str, str] = field(default_factory=dict)
    """A heading in the file or the name of a column, with its unit."""
    remembered: bool = False
    """They come from earlier files too, so one that fits no heading of this file is no mistake."""
    answers: Mapping[str, str] = field(default_factory=dict)
    """To the questions about this file's own contents, by their keys."""

    def answered(self, answers: Mapping[str, str]) -> Self:
        """With answers by question key: an option's name, "column:HEADING", "unit:HEADING", "omit:FIELD" or another."""

        def under(prefix: str) -> dict[str, str]:
            return {key.removeprefix(prefix): value for key, value in answers.items() if key.startswith(prefix)}

        simple: dict[str, Any] = {name: answers[name] for name in _SIMPLE if answers.get(name)}
        columns = {**self.columns, **under("column:"), **dict.fromkeys(under("omit:").values(), IGNORE)}
        units = {**self.units, **under("unit:")}
        of_file = {key: value for key, value in answers.items() if key.startswith(OF_ONE_FILE)}
        return replace(self, **simple, columns=columns, units=units, answers={**self.answers, **of_file})


NO_OPTIONS = ReadOptions()
