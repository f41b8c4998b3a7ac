"""The valves of the register. Each family is evaluated once, and its designs share the outcome."""

from dataclasses import dataclass, replace
from functools import cache
from math import pi, sqrt
from random import Random
from typing import Any

from calculations import devices
from calculations.evaluation import evaluate
from calculations.evaluation.inputs import Basis, Run
from calculations.evaluation.records import to_json
from calculations.vocabulary import Fluid, Method, Section
from tests.factories.testruns import NINE_KD, steam_run

_ORIFICES_IN2 = {"D": 0.11, "E": 0.196, "F": 0.307, "G": 0.503, "H": 0.785, "J": 1.287, "K": 1.838, "L": 2.853}
FLUIDS = (Fluid.STEAM, Fluid.AIR, Fluid.GAS)


@dataclass(frozen=True, eq=False)
class Tests:
    method: Method
    verdict: str
    stored: dict[str, Any]
    """The basis, runs and result, as an evaluation keeps them."""


@dataclass(frozen=True)
class Family:
    sizes: tuple[devices.Size, ...]
    figure: devices.CertifiedFigure
    runs: list[Run]
    certifying: Tests
    passing: Tests
    failing: Tests


@cache
def families() -> list[Family]:
    random = Random(3)
    return [_family(random) for _ in range(40)]


def _family(random: Random) -> Family:
    letters, top_psig = sorted(random.sample(list(_ORIFICES_IN2), 3)), random.choice((300, 300, 500, 1000))
    sizes = tuple(
        _size(letter, round(_ORIFICES_IN2[letter] * random.uniform(1, 1.2), 4), top_psig) for letter in letters
    )
    quality = random.uniform(0.85, 1)
    points = [(size, top_psig * share) for size in sizes for share in (0.2, 0.5, 0.8)]
    runs = [_run(f"V-{at + 1}", *points[at], kd * quality) for at, kd in enumerate(NINE_KD)]
    design = devices.Design(sizes=sizes, fluids=FLUIDS)
    basis = Basis(section=Section.VIII, method=Method.COEFFICIENT, fluid=Fluid.STEAM, design=design)
    (figure,) = (group.figure for group in evaluate(runs, basis).results if group.figure)
    production = replace(basis, method=Method.PRODUCTION, certified=(figure,))
    good, other, short = (_run(f"P-{at}", sizes[0], 100, kd * quality) for at, kd in enumerate((0.95, 0.95, 0.8)))
    outcomes = _tests(runs, basis), _tests([good, other], production), _tests([good, short], production)
    return Family(sizes, figure, runs, *outcomes)


def _size(letter: str, area_in2: float, top_psig: float) -> devices.Size:
    throat_in = sqrt(4 * area_in2 / pi)
    return devices.Size(
        name=letter,
        orifice_letter=letter,
        inlet_diameter_in=round(1.6 * throat_in, 1),
        diameter_in=round(throat_in, 4),
        lift_in=round(0.3 * throat_in, 3),
        area_in2=area_in2,
        min_pressure_psig=15,
        max_pressure_psig=top_psig,
    )


def _run(serial: str, size: devices.Size, set_psig: float, kd: float) -> Run:
    capacity = kd * 51.5 * (size.area_in2 or 0) * (1.1 * set_psig + 14.7)
    return replace(steam_run(serial, set_pressure=set_psig), size=size.name, capacity=round(capacity, 1))


def _tests(runs: list[Run], basis: Basis) -> Tests:
    result = evaluate(runs, basis)
    stored = {"basis": to_json(basis), "runs": to_json(runs), "result": to_json(result)}
    return Tests(basis.method, result.verdict.value, stored)
