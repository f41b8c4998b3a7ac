"""Requests a second of the directory search, beside a stock Django admin list that is given the same words."""

import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

from benchmarks.figures import Figure, at_least
from benchmarks.pages import search_words
from benchmarks.sites import Sites, serve
from benchmarks.visiting import Visitor, WrongAnswerError

CLIENTS, TURNS, REPEATS = 4, 4, 5


def measure(sites: Sites) -> Iterator[Figure]:
    for site in (sites.usual, sites.tenfold):
        with site.opened() as installation:
            stock = serve(installation, "web", DJANGO_SETTINGS_MODULE="benchmarks.stock_admin.settings")
            rivals = {
                "/directory/": Visitor(serve(installation, "web")),
                "/admin/register/certification/": Visitor(stock, site.cast.administrator),
            }
            ours, theirs = _rates(rivals, search_words(site.cast))
        detail = f"{ours:.0f} against {theirs:.0f} requests a second"
        yield at_least(f"Directory search against the admin, {site.name}", 2, ours / theirs, "×", detail)


def _rates(rivals: dict[str, Visitor], words: dict[str, str]) -> list[float]:
    """They take turns, and the first turn only warms them up."""
    for path, visitor in rivals.items():
        if words["number"].encode() not in visitor.get(f"{path}?q={words['maker']}"):
            raise WrongAnswerError(f"{path} does not find the maker's certification.")
    asked = list(words.values()) * CLIENTS * REPEATS
    turns = [[_seconds(visitor, path, asked) for path, visitor in rivals.items()] for _ in range(1 + TURNS)]
    return [TURNS * len(asked) / sum(seconds) for seconds in zip(*turns[1:], strict=True)]


def _seconds(visitor: Visitor, path: str, asked: list[str]) -> float:
    started = time.perf_counter()
    with ThreadPoolExecutor(CLIENTS) as clients:
        list(clients.map(visitor.get, (f"{path}?q={words}" for words in asked)))
    return time.perf_counter() - started
