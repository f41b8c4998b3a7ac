"""Complete and honest records for every method, whose flows are worked out here from the Code's formulas."""

import math
from dataclasses import dataclass, replace

from calculations.devices import CertifiedFigure, Design, Size
from calculations.errors import Refusal
from calculations.evaluation import Basis, Run, evaluate
from calculations.vocabulary import AreaBasis, Configuration, DeviceKind, Fluid, Method
from tests.factories.flow_tests import GPM, LB_HR, SCFM, basis, day

THROATS = {"D": 0.404, "G": 0.863, "J": 1.38}
BORES = {"1 in": 1.049, "2 in": 2.067, "3 in": 3.068}
GAS = {"molecular_weight": 28.0, "specific_heat_ratio": 1.4, "compressibility": 0.97, "temperature_f": 40}
GAS_CONSTANT = 356.06 * math.sqrt(28.0 / (0.97 * 500))


def circle(diameter):
    return math.pi * diameter**2 / 4


def napier(psia):
    return (0.1906 * psia - 1000) / (0.2292 * psia - 1061) if psia > 1514.7 else 1


def nozzle_size(name, throat=None, low=50, high=300, **more):
    throat = throat or THROATS[name]
    known = {
        "inlet_diameter_in": throat / 0.6,
        "diameter_in": throat,
        "area_in2": circle(throat),
        "lift_in": 0.3 * throat,
    }
    return Size(name=name, min_pressure_psig=low, max_pressure_psig=high, **known | more)


def seat_size(name):
    """A flat seat that lifts a tenth of its diameter."""
    seat = THROATS[name]
    return nozzle_size(name, lift_in=0.1 * seat, seat_angle_deg=90, area_in2=math.pi * seat * 0.1 * seat)


def disk_size(name):
    bore = BORES[name]
    return Size(
        name=name, inlet_diameter_in=bore, area_in2=0.9 * circle(bore), min_pressure_psig=45, max_pressure_psig=500
    )


def judged_by(section="VIII", method="coefficient", fluid="air", sizes=None, area_basis="nozzle", **more):
    sizes = tuple(sizes or map(nozzle_size, THROATS))
    design = Design(sizes=sizes, fluids=(Fluid(fluid),), area_basis=AreaBasis(area_basis))
    return basis(section, method, fluid, design=design, **more)


def flowed(on, serial, name, psig, kd, flow_psig=None, **more):
    """A valve of the basis's design that flows ``kd`` of an ideal nozzle, with everything recorded."""
    size = next(size for size in on.design.sizes if size.name == name)
    flow_psig = flow_psig or psig + (max(2, 0.03 * psig) if on.section == "I" else max(3, 0.1 * psig))
    psia = flow_psig + 14.7
    flux, unit, state = {
        Fluid.STEAM: (51.5 * psia * napier(psia), LB_HR, {"steam_quality_pct": 99.5}),
        Fluid.AIR: (18.331 * psia, SCFM, {"temperature_f": 60}),
        Fluid.GAS: (GAS_CONSTANT * psia, LB_HR, GAS),
        Fluid.WATER: (4.814 * math.sqrt(62.3058 * flow_psig), GPM, {"temperature_f": 70}),
    }[more.get("fluid") or on.fluid]
    recorded = {
        "test_date": day(0),
        "opening_pressure_psig": psig,
        "reseat_pressure_psig": psig - max(2.5, 0.03 * psig),
        "flow_pressure_psig": flow_psig,
        "back_pressure_psig": 0,
        "barometer_psia": 14.7,
        "chatter": False,
        "area_in2": size.area_in2,
        "lift_in": size.lift_in,
        "capacity": kd * size.area_in2 * flux,
        "capacity_unit": unit,
    }
    return Run(serial=serial, size=name, set_pressure_psig=psig, **recorded | state | more)


def burst(serial, resistance, name="2 in", **more):
    recorded = {"opening_pressure_psig": 45, "flow_pressure_psig": 47, "lot": "L1", "test_date": day(0)}
    return Run(serial=serial, size=name, set_pressure_psig=45, flow_resistance=resistance, **recorded | more)


@dataclass(frozen=True)
class Programme:
    """The runs that a method needs: for each its size, its set pressure, and what else marks it."""

    on: Basis
    points: tuple

    def run(self, serial, point, factor=1.0, **more):
        """``factor`` over 1 is a better device."""
        name, psig, marks = self.points[point]
        if self.on.design.area_basis == AreaBasis.NET_AREA:
            return burst(serial, 0.8 / factor**6, name, **marks | more)
        if self.on.method == Method.POWER_ACTUATED:
            serial = "V"
        return flowed(self.on, serial, name, psig, 0.8505 * factor, **marks | more)

    def runs(self, factors=()):
        padded = [*factors, *[1.0] * len(self.points)]
        return [self.run(f"V{point}", point, padded[point]) for point in range(len(self.points))]


def _at(names, pressures, **marks):
    return tuple((name, psig, marks) for name in names for psig in pressures)


def _disks(method, names, **more):
    return judged_by(method=method, sizes=map(disk_size, names), area_basis="net-area", **more)


def _samples(method, value):
    return {"certified": (CertifiedFigure(method=Method(method), value=value),)}


_NINE = _at(THROATS, (50, 150, 300))
_FOUR = _at("G", (50, 100, 200, 300))
_THREE = _at("G", (100, 100, 100))
_ALONE = _at("D", (50,), configuration=Configuration.VALVE_ALONE)
_WITH_DISKS = _at("D", (50, 50, 50), configuration=Configuration.WITH_DISK, marked_burst_pressure_psig=48)

PROGRAMMES = {
    **{f"coefficient on {fluid}": Programme(judged_by(fluid=fluid), _NINE) for fluid in Fluid},
    "coefficient, Section I": Programme(judged_by("I", fluid="steam"), _NINE),
    "coefficient, Section IV": Programme(judged_by("IV", fluid="steam", service="hot-water"), _NINE),
    "coefficient by lift": Programme(judged_by(sizes=map(seat_size, THROATS), area_basis="lift"), _NINE),
    **{f"slope on {fluid}": Programme(judged_by(method="slope", fluid=fluid), _FOUR) for fluid in ("steam", "gas")},
    **{f"three-valve on {f}": Programme(judged_by(method="three-valve", fluid=f), _THREE) for f in ("air", "water")},
    "three-valve, Section I": Programme(judged_by("I", "three-valve", "steam"), _THREE),
    "flow-factor": Programme(judged_by(method="flow-factor", fluid="water"), _FOUR),
    "log-line": Programme(judged_by(method="log-line", fluid="water"), _FOUR),
    "power-actuated": Programme(judged_by("I", "power-actuated", "steam", kind=DeviceKind.POWER_ACTUATED), _FOUR),
    "one-size": Programme(_disks("one-size", ["2 in"]), _at(["2 in"], (45, 45, 45))),
    "three-size": Programme(_disks("three-size", BORES), _at(BORES, (45, 45, 45))),
    **{
        f"combination on {fluid}": Programme(judged_by(method="combination", fluid=fluid), _ALONE + _WITH_DISKS)
        for fluid in ("air", "gas")
    },
    "production": Programme(judged_by(method="production", **_samples("coefficient", 0.8)), _at("G", (100, 200))),
    "production of disks": Programme(
        _disks("production", ["2 in"], **_samples("one-size", 1.0)), _at(["2 in"], (45, 45), area_in2=3.1)
    ),
}


def signed_for(runs, on):
    """The result that could be signed as acceptable, or None."""
    try:
        evaluation = evaluate(runs, on)
    except Refusal:
        return None
    return evaluation.results[0] if evaluation.verdict == "acceptable" and evaluation.signable else None


def each(runs, **changes):
    return [replace(run, **changes) for run in runs]
