"""Runs and bases for the evaluation's tests. Flows are worked out here from the Code's formulas."""

from datetime import date, timedelta

from calculations.devices import CertifiedFigure, Design, Size
from calculations.evaluation import Basis, Run
from calculations.vocabulary import AreaBasis, CapacityUnit, DeviceKind, Fluid, Method, Section, Service

LB_HR, SCFM, GPM = CapacityUnit.LB_HR, CapacityUnit.SCFM, CapacityUnit.GPM


def day(number):
    return date(2026, 3, 1) + timedelta(number)


def basis(section="VIII", method="three-valve", fluid="steam", service="general", kind=None, **more):
    kind = kind and DeviceKind(kind)
    return Basis(
        section=Section(section),
        method=Method(method),
        fluid=Fluid(fluid),
        service=Service(service),
        device_kind=kind,
        **more,
    )


def production(value=0.75, method="coefficient", section="VIII", fluid="steam", figure=None, **more):
    certified = CertifiedFigure(method=Method(method), value=value, **figure or {})
    return basis(section, "production", fluid, certified=(certified,), **more)


def area_of(name):
    """In in². Sizes count as different only if their areas are."""
    return {"B": 1.25, "C": 2.0}.get(name, 1.0)


def size(name, area="usual", low=50, high=150, **more):
    area = area_of(name) if area == "usual" else area
    return Size(name=name, area_in2=area, min_pressure_psig=low, max_pressure_psig=high, **more)


def design(*sizes, fluids=("steam",), area_basis="nozzle"):
    return Design(sizes=sizes, fluids=tuple(map(Fluid, fluids)), area_basis=AreaBasis(area_basis))


def valve(serial="V", capacity=1000.0, pressure=100, on=0, **more):
    defaults = {"size": "A", "capacity_unit": LB_HR, "test_date": None if on is None else day(on)}
    return Run(serial=serial, capacity=capacity, set_pressure_psig=pressure, **defaults | more)


def valves(*capacities, **more):
    return [valve(f"V{number}", capacity, **more) for number, capacity in enumerate(capacities, 1)]


def nozzle(serial, coefficient, size="A", pressure=100, constant=51.5, **more):
    """Of its size's area, flowed at 2 psi over its set pressure unless told otherwise."""
    more = {"flow_pressure_psig": pressure + 2, "area_in2": area_of(size)} | more
    capacity = coefficient * constant * (more["area_in2"] or area_of(size)) * (more["flow_pressure_psig"] + 14.7)
    return valve(serial, capacity, pressure, size=size, **more)


def nine(*coefficients, over=2, rest=0.8, **more):
    """V1 to V9: sizes A, B and C, each at 50, 100 and 150 psig."""
    values = [*coefficients, *[rest] * (9 - len(coefficients))]
    points = [(name, pressure) for name in "ABC" for pressure in (50, 100, 150)]
    return [
        nozzle(f"V{number}", value, name, pressure, flow_pressure_psig=pressure + over, **more)
        for number, (value, (name, pressure)) in enumerate(zip(values, points, strict=True), 1)
    ]


def sloped(serial, slope, pressure, **more):
    """For Section VIII, at the rating pressure."""
    return valve(serial, slope * (1.1 * pressure + 14.7), pressure, **more)


def four(*slopes, **more):
    return [sloped(f"V{number}", slope, 100 * number, **more) for number, slope in enumerate(slopes, 1)]


def disk(serial="D", resistance=0.5, pressure=50, lot="L1", **more):
    return valve(serial, None, pressure, capacity_unit=None, flow_resistance=resistance, lot=lot, **more)


def disks(*resistances, **more):
    """D1 onward, three to a size."""
    return [disk(f"D{n + 1}", value, size="ABC"[n // 3 % 3], **more) for n, value in enumerate(resistances)]


def state(evaluation):
    return evaluation.verdict, evaluation.additional_tests, sorted(evaluation.outliers)


def dropped(evaluation):
    return sorted(run.serial for run in evaluation.runs if not run.counts)


def said(evaluation, words, severity=None):
    return any(words in each.message and severity in (None, each.severity) for each in evaluation.findings)
