"""What a remark speaks of. English is matched by pattern, and the other languages by their terms."""

import re
from functools import cache, lru_cache

from certification.sheets.languages import terms

_VOID = r"void(?:ed)?|invalid|not valid|cancell?ed|aborted|scrapped|scratched|discarded|disregard(?:ed)?|do not use"
_DOUBTFUL = (
    r"reject(?:ed)?|exclude[d]?|ignored?|discard|abort|suspect|omit(?:ted)?|superseded|deleted?|not used|no test"
    r"|(?:not|n't) (?:be )?(?:count(?:ed)?|used?|included?)|practice|shakedown|trial run|dry run|as[ -]left|no good"
    r"|bad|unreliable|questionable|doubtful|dubious|erratic|erroneous|unsatisfactory|unacceptable|scrub\w*|spoil\w+"
    r"|fault[sy]?|malfunction\w*|damaged|broken?|over-? ?ranged?|out of (?:range|cal\w*)|off[ -]scale|wrong|incorrect"
    r"|(?:to be|must be|needs?|requires?|should be|will be) (?:a )?(?:repeat|re-?test|re-?run|redo|redone)\w*"
    r"|(?:repeat|re-?test|re-?run) (?:required|needed|due)|fail(?:s|ed|ure)?|^ ?(?:ng|nok|nogo|no go)$|not ok"
    r"|not part of"
)
_CHATTER = (
    r"chatter\w*|flutter\w*|unstable|instability|hammer\w*|stuck|sticking|hung|rapid(?:ly)? cycl\w+"
    r"|(?:not|n't|fail\w* to|never) (?:\w+ ){0,2}(?:lift|open|pop|reseat|close)\w*|(?:partial|incomplete|no full) lift"
)
_LEAKAGE = r"leak\w*|weep\w*"
_DENIED_BEFORE = re.compile(
    r"\b(?:no(?!\.? ?\d)|not|without|never|nil|zero|free (?:of|from))\b(?:\W+\w+){0,3}\W*$|n't $"
)
_DENIED_AFTER = re.compile(
    r"(?: ?(?:or|and|/) ?\w+)?\W*(?:(?:observed|test|check)\w*\W*)?"
    r"(?:none|nil|no\W*$|n/a|free|tight|absent|not (?:observed|seen|present)"
    r"|0 ?(?:bpm|bubbles)?\W*$)|\W*(?:test|check)\w*\W*(?:ok|pass\w*|$)"
)
_OF_A_RUN = re.compile(
    r"\b(?:runs?|rows?|valves?|samples?|tests?(?= #?\d\d?\b)) (?:no\.? ?)?#?\d\d?\b(?![-/.]\d)", re.IGNORECASE
)
_NAME = re.compile(r"[^\s,;:()*]*[^\s,;:().*]")
_CONDITIONAL = re.compile(r"\W*(?:if|unless|without|when|after|where)\b")
_CLAUSES = re.compile(r"[,;，、。]|\.\s(?=\D)|\bbut\b|\bthen\b")
_MARK_ENDS = r"(?:\s*$|\s*[-–—:,;.!*()/\]：，]|\s+(?:run|test|due|because|by|per)\b)"


def _any_of(english: str, kind: str) -> str:
    """East Asian text has no spaces to end a word, and other languages inflect theirs."""
    foreign = (re.escape(term.casefold()) for term in terms(kind)) if kind else ()
    ending = "" if kind == "negation" else r"\w{0,2}"
    spaced = [term if max(term) > "\u1000" else rf"\b{term}{ending}\b" for term in foreign]
    return "|".join((rf"\b(?:{english})\b", *spaced))


@cache
def _pattern(topic: str) -> re.Pattern[str]:
    english, kind = {
        "void": (_VOID, "void"),
        "doubtful": (_DOUBTFUL, ""),
        "chatter": (_CHATTER, "chatter"),
        "leakage": (_LEAKAGE, "leakage"),
        "negation": ("neither", "negation"),
    }[topic]
    return re.compile(_any_of(english, kind))


@lru_cache(maxsize=4096)
def topics_of(text: str) -> frozenset[str]:
    """Of "void", "doubtful", "chatter" and "leakage": those that the text speaks of and does not deny.

    >>> [sorted(topics_of(text)) for text in ("no chatter or leakage", "No. 5 chattered, no leak", "void if altered")]
    [[], ['chatter'], []]
    """
    found = set()
    for clause in _CLAUSES.split(text[:2000].casefold().replace("’", "'")):
        for topic in ("void", "doubtful", "chatter", "leakage"):
            if any(not _is_denied(match, clause, topic) for match in _pattern(topic).finditer(clause)):
                found.add(topic)
    return frozenset(found)


def _is_denied(match: re.Match[str], clause: str, topic: str) -> bool:
    before, after = clause[: match.start()], clause[match.end() :]
    if topic in ("void", "doubtful"):
        return bool(_CONDITIONAL.match(after)) or before.endswith(("not ", "no ", "null and ", "pass/", "pass / "))
    if re.fullmatch(f"{_CHATTER}|{_LEAKAGE}", match[0]):
        return bool(_DENIED_BEFORE.search(before) or _DENIED_AFTER.match(after))
    behind = after[:6] if max(match[0]) > "\u1000" else ""  # Japanese and Korean deny a word after it.
    return bool(_pattern("negation").search(f"{before[-24:]} {behind}"))


def speaks_of_a_run(text: str) -> bool:
    return bool(_OF_A_RUN.search(text))


def names_in_text(text: str) -> list[str]:
    """Each word that could be a serial."""
    return _NAME.findall(text)


def is_void_mark(text: str) -> bool:
    """“VOID - meter fault” leaves no doubt that its own run is meant. “Repeat of the void run” does."""
    plain = re.sub(r"^\W*(?:(?:this )?(?:run|test) (?:is |was )?)?", "", text.casefold())
    match = _pattern("void").match(plain)
    if not match or re.search(r"\?|(?:run|test) \w*\d", plain):
        return False
    rest = plain[match.end() :]
    return bool(re.match(_MARK_ENDS, rest) or (text.startswith("VOID ") and not _CONDITIONAL.match(rest)))


def without_void_mark(serial: str) -> str | None:
    """The rest of a serial that has such a mark; None if it has none."""
    match = _pattern("void").search(serial.lower().replace("_", " ")) if len(serial.lower()) == len(serial) else None
    if not match:
        return None
    return f"{serial[: match.start()].rstrip(' -–_([*/')} {serial[match.end() :].lstrip(' -–_)]*:/')}".strip() or serial
