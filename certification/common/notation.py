"""How figures and symbols are written, the same on pages and in documents."""

import re
from collections.abc import Sequence
from itertools import groupby

from django.utils.html import conditional_escape
from django.utils.safestring import SafeString

from calculations.methods import procedure_for
from calculations.vocabulary import Method

_ANY_SYMBOL = re.compile(r"(?<![A-Za-z0-9_])([A-Za-z])_([A-Za-z]{1,3})\b")
_COEFFICIENT = re.compile(r"(?<![\w-])(K)_(D|RG?L?|sh|sc)(?![\w-])")


def certified_digits(value: float, method: Method) -> str:
    """Every digit of a certified figure, with the zeros that show how far it was rounded.

    >>> [certified_digits(value, Method.THREE_SIZE) for value in (0.9, 0.905)], certified_digits(1250, Method.SLOPE)
    (['0.90', '0.905'], '1,250')
    """
    decimals = procedure_for(method).decimals
    return f"{value:,.{decimals}f}" if decimals and round(value, decimals) == value else f"{value:,.10g}"


def formula(text: str) -> SafeString:
    """Escaped, with every subscript lowered.

    >>> formula("ΣK_D/n < P_d")
    'ΣK<sub>D</sub>/n &lt; P<sub>d</sub>'
    """
    return _lowered(_ANY_SYMBOL, text)


def symbols(sentence: str) -> SafeString:
    """Escaped, with only the Code's coefficients lowered, since a sentence can hold a serial.

    >>> symbols("<S_a> and K_D-1 need a K_D of 0.9")
    '&lt;S_a&gt; and K_D-1 need a K<sub>D</sub> of 0.9'
    """
    return _lowered(_COEFFICIENT, sentence)


def spans(numbers: Sequence[int]) -> str:
    """
    >>> spans([1, 2, 3, 4, 6, 8, 9])
    '1 to 4, 6, 8, 9'
    """
    rows = [[number for _, number in row] for _, row in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]
    return ", ".join(f"{row[0]} to {row[-1]}" if len(row) > 2 else ", ".join(map(str, row)) for row in rows)


def _lowered(pattern: re.Pattern[str], text: str) -> SafeString:
    return SafeString(pattern.sub(r"\1<sub>\2</sub>", conditional_escape(text)))
