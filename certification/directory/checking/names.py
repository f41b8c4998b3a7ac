"""Whether a name, a type or a size that was read off a plate is the one in the register. A part of it is not."""

import re
import unicodedata

from certification.register.search import LEGAL_FORMS, name_words, normalize

_AROUND_A_SIZE = re.compile(r"^nps|(?<=\d)(inch(es)?|in\.?|[\"″”])$")


def is_whole_name(stamped: str, registered: str) -> bool:
    """Case and punctuation do not matter, and the plate may leave out the company's legal form.

    >>> [is_whole_name(text, "Acme Valve Co., Inc.") for text in ("ACME VALVE", "Acme Valve GmbH", "Acme", "me Valve")]
    [True, False, False, False]
    """
    words = name_words(registered)
    spellings = {"".join(words)}
    while len(words) > 1 and words[-1] in LEGAL_FORMS:
        words.pop()
        spellings.add("".join(words))
    return bool(normalize(stamped)) and normalize(stamped) in spellings


def may_be_name(stamped: str, registered: str) -> bool:
    """Also where the plate has only some of the name's whole words, as an abbreviation may.

    >>> [may_be_name(text, "Example Valve Works") for text in ("Example Valve Inc.", "Ample Valve Works", "Inc.")]
    [True, False, False]
    """
    words = set(name_words(stamped)) - LEGAL_FORMS
    return is_whole_name(stamped, registered) or (bool(words) and words <= set(name_words(registered)))


def type_key(text: str) -> str:
    """Without case or punctuation, except that two numbers do not run together.

    >>> type_key("ex 100") == type_key("EX-100"), type_key("19-10") == type_key("1-910")
    (True, False)
    """
    spaced = "".join(sign if sign.isalnum() else " " for sign in unicodedata.normalize("NFKC", text))
    return "-".join(map(normalize, re.split(r"(?<=\d) +(?=\d)", spaced)))


def size_key(text: str) -> str:
    """Without case, NPS or the inch mark. Points and strokes stay, and two numbers do not run together.

    >>> size_key("NPS 1 1/2") == size_key('1-1/2"') == size_key("1½ in"), size_key("1 2") == size_key("12")
    (True, False)
    """
    plain = unicodedata.normalize("NFKD", re.sub("([¼½¾⅛⅜])", r" \1", text).replace("″", '"')).replace("⁄", "/")
    plain = re.sub(r"(?<=\d)[\s-]+(?=\d)", "-", plain.casefold())
    return _AROUND_A_SIZE.sub("", "".join(plain.split()))
