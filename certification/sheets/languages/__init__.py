"""The words of test sheets in other languages than English, one file a language. The translations are model-made.

A file has five tables. ``plain``, ``loose`` and ``doubtful`` give headings by field, ``terms`` gives the words found in
cells by their kind, and ``gases`` gives gases by their stored names. A wrong match is worse than a question, so a word
that could name two fields is never plain. The files are read when a word is first asked for.
"""

from functools import cache
from pathlib import Path

LANGUAGES = {
    "de": "German", "fr": "French", "it": "Italian", "es": "Spanish", "pt": "Portuguese",
    "zh": "Chinese", "ja": "Japanese", "ko": "Korean",
}  # fmt: skip
Words = dict[str, tuple[str, ...]]


def spellings(field: str) -> tuple[str, ...]:
    """The headings that name a field and nothing else."""
    return _table("plain").get(field, ())


def loose_spellings(field: str) -> tuple[str, ...]:
    """Those that name it unless another heading does so plainly."""
    return _table("loose").get(field, ())


def doubtful_spellings(field: str) -> tuple[str, ...]:
    """Those that may name it, and must be asked about."""
    return _table("doubtful").get(field, ())


def terms(kind: str) -> tuple[str, ...]:
    """The words for a kind of thing that a cell may say, such as "void", or for a gas by its stored name."""
    return _table("terms").get(kind) or _table("gases")[kind]


def gases() -> Words:
    return dict(_table("gases"))


@cache
def tables_of(language: str) -> dict[str, dict[str, list[str]]]:
    import tomllib

    return tomllib.loads(Path(__file__).with_name(f"{language}.toml").read_text(encoding="utf-8"))


@cache
def _table(name: str) -> Words:
    merged: Words = {}
    for language in LANGUAGES:
        for key, words in tables_of(language)[name].items():
            merged[key] = tuple(dict.fromkeys((*merged.get(key, ()), *words)))
    return merged
