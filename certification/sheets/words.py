"""The words of a heading or a cell, in one spelling."""

import re
import unicodedata
from functools import lru_cache

_EAST_ASIAN = "\u1100-\u11ff\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af"
_WORD = re.compile(rf"[{_EAST_ASIAN}]+(?: [{_EAST_ASIAN}]+)*|[^\W_{_EAST_ASIAN}]+|#")
_ACCENTS = re.compile("[\u0300-\u036f]")
_SHORT_FORMS = {
    **dict.fromkeys(("press", "pres", "pressures"), "pressure"),
    **dict.fromkeys(("no", "nr", "num", "nbr", "#"), "number"),
    **dict.fromkeys(("dia", "diam"), "diameter"),
    **{"temp": "temperature", "disc": "disk", "wt": "weight", "meas": "measured", "units": "unit", "uom": "unit"},
    **{"taps": "tap", "avg": "average", "mean": "average", "act": "actual"},
}


@lru_cache(maxsize=8192)
def _words(text: str) -> tuple[str, ...]:
    plain = text.lower() if text.isascii() else _ACCENTS.sub("", unicodedata.normalize("NFKD", text).casefold())
    return tuple(_SHORT_FORMS.get(word, word.replace(" ", "")) for word in _WORD.findall(plain))


def words(text: str) -> list[str]:
    """Without letter case and accents. Chinese, Japanese or Korean text is one word, however it is spaced."""
    return list(_words(text))


OTHER_THINGS = frozenset(
    words(
        "rated rating nameplate stamped marked certified listed catalog theoretical theo ideal required expected "
        "target design specified spec nominal api effective min minimum max maximum limit limits allowable allowed "
        "tolerance range deviation dev error difference diff margin uncertainty accuracy left final meter ambient "
        "room outlet body spring lever leak leakage tightness hydro hydrostatic shell cold cdtp calorimeter "
        "humidity rh standard reference"
    )
)
"""Words that make a heading name something other than the reading of a run, as in “Rated capacity”."""
