"""Pages and lists at ten times the size, beside the usual size."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from statistics import median

from benchmarks.figures import Figure, at_most
from benchmarks.pages import Page, pages
from benchmarks.sites import Site, Sites, serve
from benchmarks.visiting import Visitor

WARM_UP, ROUNDS = 8, 25
API_ROWS = 10
"""So few that the shortest lists fill a page at the usual size too."""


@dataclass(frozen=True)
class Probe:
    page: Page
    visitor: Visitor
    queries: int

    @property
    def ms(self) -> float:
        return 1000 * median(self.visitor.seconds[WARM_UP:])


def measure(sites: Sites) -> Iterator[Figure]:
    both, grown = (sites.usual, sites.tenfold), []
    with ExitStack() as running:
        usual, tenfold = (_probes(site, running) for site in both)
        for group in usual:
            pairs = list(zip(usual[group], tenfold[group], strict=True))
            for small, large in pairs:
                _visit_in_turns(small, large)
                grown += [large.page.name] * (large.queries > small.queries)
            small, large = max(pairs, key=lambda pair: pair[1].ms / pair[0].ms)
            what = f"{group} at ten times" + f", worst of {len(pairs)}" * (len(pairs) > 1)
            yield at_most(
                what, 1.5, large.ms / small.ms, "×", f"{small.page.name}: {small.ms:.1f} to {large.ms:.1f} ms"
            )
    found = f"more for {', '.join(grown)}" if grown else f"no more on any of {sum(map(len, usual.values()))}"
    yield Figure("Queries of those pages at ten times", "no more", found, not grown)


def _probes(site: Site, running: ExitStack) -> dict[str, list[Probe]]:
    port = serve(running.enter_context(site.opened()), "web", "--processes", 1)
    return {
        group: [Probe(page, Visitor(port, page.user), page.count_queries()) for page in listed]
        for group, listed in pages(site.cast, API_ROWS).items()
    }


def _visit_in_turns(small: Probe, large: Probe) -> None:
    """So that whatever else the machine does slows both alike."""
    for probe in (small, large) * (WARM_UP + ROUNDS):
        probe.visitor.get(probe.page.address)
    times = (
        f"{small.ms:6.1f} {large.ms:6.1f} ms {large.ms / small.ms:5.2f} × {small.queries:3} {large.queries:3} queries"
    )
    print(f"  {times}  {small.page.address.partition('?')[0]} {small.page.name}", file=sys.stderr)
