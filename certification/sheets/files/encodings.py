"""The text in a file's bytes."""

import codecs
import re

from certification.sheets.problems import SheetError, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp932": "Japanese",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
    "cp850": "DOS",
    "mac_roman": "Macintosh",
}
SAME_IN_LATIN_CODE_PAGES = frozenset("äöüÄÖÜßéÉáíóúçâôë°×–—‘’“”µ§®±\xa0")
_DECLARED = re.compile(rb"""<(?:meta[^<>]*charset|\?xml[^<>]*encoding) *= *["']?([\w-]+)""", re.IGNORECASE)
_CODE_PAGE = re.compile(r"(?:windows-|cp|iso-8859-)\d+|gb18030|euc-jp|koi8-[ru]|macintosh")
_AS_BROWSERS_READ = {
    **dict.fromkeys(("iso-8859-1", "latin1", "us-ascii"), "cp1252"),
    **dict.fromkeys(("shift_jis", "shift-jis", "x-sjis", "windows-31j"), "cp932"),
    **dict.fromkeys(("euc-kr", "ks_c_5601-1987"), "cp949"),
    **{"gb2312": "gb18030", "gbk": "gb18030", "big5": "cp950"},
}


def decode(data: bytes, encoding: str) -> tuple[str, tuple[str, ...]]:
    """The text, and the code pages it may be in if nothing settles that: first the one used."""
    if marked := _marked_encoding(data):
        return _strictly(data, marked), ()
    try:
        return data.decode("utf-8"), ()
    except UnicodeDecodeError:
        if encoding:
            return _strictly(data, encoding), ()
    possible = tuple(name for name in CODE_PAGES if _decodes(data, name))
    return data.decode(possible[0]), possible


def declared_in(data: bytes) -> str:
    """The code page that a web page or XML names for itself, if its bytes bear that out."""
    found = _DECLARED.search(data[:5000])
    name = found[1].decode().lower() if found else ""
    name = _AS_BROWSERS_READ.get(name, name)
    return name if _CODE_PAGE.fullmatch(name) and _decodes(data, name) else ""


def likeliest_first(sample: bytes, possible: tuple[str, ...]) -> list[str]:
    """Order the code pages for a question, by how well ``sample`` reads in each."""
    from charset_normalizer import from_bytes

    ranked = [match.encoding for match in from_bytes(sample, cp_isolation=list(possible))]
    return list(dict.fromkeys([possible[0], *(name for name in ranked if name in possible), *possible]))


def _marked_encoding(data: bytes) -> str:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    start = data[:400]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 > 5 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return ""


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except (UnicodeError, LookupError):
        return False
    return True


def _strictly(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeError:
        raise SheetError(f"The file is not valid {encoding} text: it is damaged, or in another encoding.") from None
    except (LookupError, ValueError):
        raise SheetError(f"{quoted(encoding)} is not a known encoding.") from None
