"""Which sizes and set pressures represent a design."""

import math
from collections.abc import Sequence

import numpy as np

from calculations.devices import Size
from calculations.evaluation.areas import listed_area_in2
from calculations.evaluation.completeness import area_of, same_area
from calculations.evaluation.edges import agree, at_most, within
from calculations.evaluation.rules import Rules
from calculations.geometry import inlet_nps, pipe_bore_in
from calculations.vocabulary import AreaBasis

SAME_INLET_PCT = 10
"""Less than lies between any two sizes of standard pipe."""


def beta_ratio(size: Size, rules: Rules) -> float | None:
    """Throat over inlet diameter, where the size table gives both."""
    throat, design = size.diameter_in, rules.basis.design
    if throat is None and size.area_in2 and design and design.area_basis != AreaBasis.LIFT:
        throat = math.sqrt(4 * size.area_in2 / math.pi)
    return throat / size.inlet_diameter_in if throat and size.inlet_diameter_in else None


def beta_extremes(rules: Rules) -> list[tuple[Size, float]]:
    """The size at each end of the design's beta ratios that lies outside the range that a coefficient covers."""
    span = rules.scoped(rules.edition.beta_ratio)
    ratios = [(size, beta) for size in rules.sizes.values() if (beta := beta_ratio(size, rules))]
    if span is None or not rules.procedure.uses_area:
        return []
    outside = sorted((each for each in ratios if not within(each[1], span.low, span.high)), key=lambda each: each[1])
    return [each for each in outside[:1] if each[1] < span.low] + [each for each in outside[-1:] if each[1] > span.high]


def smallest_first(rules: Rules) -> list[Size]:
    return sorted(
        rules.sizes.values(), key=lambda size: (listed_area_in2(size, rules) or 0, size.inlet_diameter_in or 0)
    )


def inlet_bores(rules: Rules) -> dict[str, float | None]:
    """Of each size: that of standard pipe of its nominal inlet, which a disk is made for; else its own."""
    nominal = {name: inlet_nps(size) for name, size in rules.sizes.items()}
    return {name: pipe_bore_in(nps) if nps else rules.sizes[name].inlet_diameter_in for name, nps in nominal.items()}


def combination_size(rules: Rules) -> Size | None:
    """The largest orifice of the smallest inlet, UG-132(a)(3)."""
    sizes = smallest_first(rules)
    bores = {name: bore for name, bore in inlet_bores(rules).items() if bore}
    smallest = min(bores.values(), default=0)
    fitting = [size for size in sizes if size.name in bores and agree(bores[size.name], smallest, SAME_INLET_PCT)]
    return fitting[-1] if fitting else next(iter(sizes), None)


def representative_sizes(
    rules: Rules, among: Sequence[Size] | None = None, beside: Sequence[float | None] = ()
) -> list[Size]:
    """The most telling first: the ends of a wide beta range, the smallest, the largest, then from the middle out.

    Each has an area of its own, and none of those ``beside``.
    """
    sizes = [size for size in smallest_first(rules) if among is None or size in among]
    middle = sorted(range(len(sizes)), key=lambda index: abs(2 * index - len(sizes) + 1))
    extremes = [size for size, _ in beta_extremes(rules) if size in sizes]
    chosen = []
    areas = list(beside)
    for size in dict.fromkeys([*extremes, *sizes[:1], *sizes[-1:], *(sizes[index] for index in middle)]):
        area = area_of(size.name, (), rules)
        if not any(same_area(area, other, rules) for other in areas):
            chosen.append(size)
            areas.append(area)
    return chosen


def spread_pressures(
    low_psig: float, high_psig: float, count: int, taken: Sequence[float] = (), apart: float = 1
) -> list[float]:
    """Up to ``count`` new set pressures that cover a range evenly, in round figures where it is wide enough.

    >>> spread_pressures(15, 300, 3), spread_pressures(15, 300, 1, taken=[20, 150])
    ([15.0, 160.0, 300.0], [300.0])
    """
    points = count + len(taken)
    gap = (high_psig - low_psig) / max(points - 1, 1)
    grain = next((grain for grain in (5, 1, 0.1) if gap >= 4 * grain), 0.01)
    even = np.linspace(low_psig, high_psig, points).tolist()
    rounded = {*even[:1], *even[-1:], *(round(round(point / grain) * float(grain), 2) for point in even[1:-1])}
    free = [point for point in rounded.difference(taken) if point > 0 and low_psig <= point <= high_psig]
    farthest = sorted(free, key=lambda point: (-min((abs(point - other) for other in taken), default=0), point))
    chosen: list[float] = []
    for point in farthest:
        if all(at_most(apart, round(abs(point - other), 6)) for other in (*taken, *chosen)):
            chosen.append(point)
    return sorted(chosen[:count])
