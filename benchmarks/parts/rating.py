"""Rating 100,000 points at once, beside a loop over the API 520 functions of ``fluids``."""

from collections.abc import Callable, Iterator
from statistics import median
from timeit import repeat

import numpy as np
from fluids import constants
from fluids.safety_valve import API520_A_g, API520_A_steam

from benchmarks.figures import Figure, at_least
from benchmarks.sites import Sites
from calculations.devices import CertifiedFigure
from calculations.rating import Duty, rate_table
from calculations.vocabulary import Fluid, Method, Section

POINTS, K = 100_000, 0.878
_STEAM = Duty(section=Section.VIII, fluid=Fluid.STEAM)
_PROPANE = Duty(
    section=Section.VIII, fluid=Fluid.GAS, temperature_f=200, molecular_weight=44.09, specific_heat_ratio=1.13
)


def measure(sites: Sites) -> Iterator[Figure]:
    """``fluids`` gives the area for a flow. That for 1 kg/s, divided into a valve's area, is the valve's flow."""
    yield _compare("saturated steam", 100, _STEAM, lambda points: [a / API520_A_steam(1, 400, p, K) for p, a in points])
    yield _compare(
        "gas", 20, _PROPANE, lambda points: [a / API520_A_g(1, 366.483, 1, 44.09, 1.13, p, Kd=K) for p, a in points]
    )


def _compare(name: str, target: int, duty: Duty, loop: Callable[[list[tuple[float, float]]], list[float]]) -> Figure:
    random, figure = np.random.default_rng(5), CertifiedFigure(method=Method.COEFFICIENT, value=K)
    set_psig, areas_in2 = random.uniform(30, 2800, POINTS), random.uniform(0.11, 26, POINTS)
    table = rate_table(figure, duty, set_psig, areas_in2)
    pascals, areas_m2 = table.rating_pressure_psia * constants.psi, areas_in2 * constants.inch**2
    points = list(zip(pascals.tolist(), areas_m2.tolist(), strict=True))
    np.testing.assert_allclose(table.capacity, np.array(loop(points)) * 3600 / constants.lb, rtol=0.01)
    ours = 1000 * median(repeat(lambda: rate_table(figure, duty, set_psig, areas_in2), number=1, repeat=51))
    theirs = 1000 * median(repeat(lambda: loop(points), number=1, repeat=5))
    return at_least(
        f"Rating {POINTS:,} points, {name}", target, theirs / ours, "×", f"{ours:.2f} against {theirs:.0f} ms"
    )
