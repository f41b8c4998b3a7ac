"""PTC 25 Form 5.5.7: a rupture disk's flow resistance from the pressures at four taps of a pipe."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from calculations import flow
from calculations.devices import Size
from calculations.errors import Refusal
from calculations.evaluation.columns import problem, recorded
from calculations.evaluation.edges import agree, within
from calculations.evaluation.inputs import Run
from calculations.evaluation.possible import LEAST_RESISTANCE
from calculations.evaluation.rules import Rules
from calculations.evaluation.trial import Gap, Trial
from calculations.geometry import bore_in
from calculations.rounding import readable
from calculations.vocabulary import CapacityUnit, Fluid
from calculations.wording import say

RIG_FIELDS = (
    *("base_pressure_psia", "base_temperature_r", "rig_diameter_in"),
    *("length_ab_ft", "length_bc_ft", "length_cd_ft"),
    *("tap_b_pressure_psia", "drop_ab_psi", "drop_bc_psi", "drop_cd_psi"),
)
_GRAVITY = 32.2
_GAS_CONSTANT = 1544
_ROUNDED_BORE_PCT = 1


@dataclass(frozen=True)
class _Form:
    """One run's form, while it is filled in."""

    trial: Trial
    rules: Rules

    def reading(self, field: str) -> float:
        return recorded(self.trial.run, field)

    def show(self, code: str, value: float, /, **quantities: Any) -> float:
        return self.trial.show(code, value, self.rules.clauses.rig, **quantities)

    def refusal(self, field: str, cause: str) -> Refusal:
        return Refusal(problem(self.trial.run, field, cause))

    @property
    def diameter_ft(self) -> float:
        return self.reading("rig_diameter_in") / 12


@dataclass(frozen=True)
class _Entrance:
    """The gas, and its state where it enters the pipe."""

    k: float
    weight: float
    mass_velocity: float
    mach: float
    expansion: float
    pressure_psia: float
    temperature_r: float


def has_rig_readings(run: Run) -> bool:
    return any(getattr(run, field) is not None for field in RIG_FIELDS)


def inlet_bore_in(run: Run, rules: Rules) -> float | None:
    """The disk's: from the design, else that of standard pipe of its nominal size."""
    size = rules.sizes.get(run.size) or Size(name=run.size, min_pressure_psig=0, max_pressure_psig=0)
    return bore_in(size)


def with_days_calibration(runs: Sequence[Run]) -> list[Run]:
    """A run that says nothing of the empty rig's calibration takes what that rig's other runs of its day agree on."""
    said: dict[tuple[object, ...], set[bool]] = defaultdict(set)
    for run in runs:
        if run.rig_calibrated is not None and run.test_date and has_rig_readings(run):
            said[_rig_and_day(run)].add(run.rig_calibrated)
    completed = []
    for run in runs:
        known = said.get(_rig_and_day(run), ()) if said and run.rig_calibrated is None else ()
        completed.append(replace(run, rig_calibrated=True in known) if len(known) == 1 else run)
    return completed


def _rig_and_day(run: Run) -> tuple[object, ...]:
    return run.test_date, run.rig_diameter_in, run.length_ab_ft, run.length_cd_ft


def rig_resistance(trial: Trial, rules: Rules) -> float:
    """Steps 17 to 35, with the form's two checks of the rig."""
    form = _Form(trial, rules)
    _check_size(form)
    diameter = form.diameter_ft
    entrance = _entrance(form)
    taps = {tap: _to_tap(form, entrance, tap, *reading) for tap, reading in _tap_pressures(form).items()}
    upstream = _between(form, taps, 27, "AB")
    across = _between(form, taps, 28, "BC")
    downstream = _between(form, taps, 29, "CD")
    length_ab = form.reading("length_ab_ft")
    friction = form.show("rig-friction", upstream * diameter / (4 * length_ab), K=upstream, D=diameter, L=length_ab)
    _check_roughness(form, entrance, friction)
    span = "BC"
    length = form.reading("length_bc_ft")
    if _uses_tap_d(form, upstream / length_ab, downstream / form.reading("length_cd_ft")):
        span = "BD"
        across = _between(form, taps, 28, span)
        length += form.reading("length_cd_ft")
    pipe = 4 * friction * length / diameter
    form.show("rig-pipe-resistance", pipe, span=span, f=friction, L=length, D=diameter)
    if across - pipe < LEAST_RESISTANCE:
        cause = f"the readings give a K_R of {readable(across - pipe, 3)}, and no disk is under {LEAST_RESISTANCE}."
        raise form.refusal("drop_bc_psi", f"{cause} Check the drops and the lengths.")
    return form.show("rig-disk-resistance", across - pipe, span=span, across=across, pipe=pipe)


def _check_size(form: _Form) -> None:
    """In a narrower pipe a disk would seem to resist far less."""
    rig = form.reading("rig_diameter_in")
    bore = inlet_bore_in(form.trial.run, form.rules)
    if bore and not agree(rig, bore, form.rules.edition.rig_bore_pct):
        raise form.refusal(
            "rig_diameter_in",
            f"{readable(rig)} in is not the disk's size, whose bore is {readable(bore)} in. "
            f"A disk is tested in pipe of its own nominal size ({form.rules.clauses.rig_size}).",
        )
    if bore and rig < bore and not agree(rig, bore, _ROUNDED_BORE_PCT):
        form.trial.warn(form.rules.clauses.rig_size, say("rig-narrower-than-disk", rig=rig, bore=bore))


def air_viscosity_cp(temperature_r: float) -> float:
    """By Sutherland's law.

    >>> round(air_viscosity_cp(540), 4)
    0.0185
    """
    return float(0.01716 * (temperature_r / 491.67) ** 1.5 * (491.67 + 198.72) / (temperature_r + 198.72))


def _entrance(form: _Form) -> _Entrance:
    run = form.trial.run
    k = run.specific_heat_ratio or flow.AIR_K
    weight = run.molecular_weight or flow.AIR_MOLECULAR_WEIGHT
    if k <= 1:
        raise form.refusal("specific_heat_ratio", f"{form.rules.clauses.rig_form} needs a ratio above 1.")
    base_psia = form.reading("base_pressure_psia")
    base_r = form.reading("base_temperature_r")
    mass_flow = _mass_flow_lb_hr(form, weight)
    velocity = mass_flow / (3600 * math.pi * form.diameter_ft**2 / 4)
    form.show("rig-mass-velocity", velocity, W=mass_flow, D=form.diameter_ft)
    at_rest = velocity / (144 * base_psia) / math.sqrt(_GRAVITY * weight * k / (_GAS_CONSTANT * base_r))
    mach = _entrance_mach(form, at_rest, k)
    y = 1 + (k - 1) * mach**2 / 2
    form.show(
        "rig-entrance-mach", mach, G=velocity, P_B=base_psia, Y=y, power=(k + 1) / (k - 1), T=base_r, M=weight, k=k
    )
    pressure = form.show("rig-entrance-pressure", base_psia / y ** (k / (k - 1)), P_B=base_psia, Y=y, power=k / (k - 1))
    temperature = form.show(
        "rig-entrance-temperature", base_r / y, T=base_r, P=pressure, P_B=base_psia, power=(k - 1) / k
    )
    return _Entrance(k, weight, velocity, mach, y, pressure, temperature)


def _mass_flow_lb_hr(form: _Form, gas_weight: float) -> float:
    measured = form.reading("capacity")
    if form.trial.run.capacity_unit != CapacityUnit.SCFM:
        return measured
    weight = gas_weight if form.trial.fluid == Fluid.GAS else flow.AIR_MOLECULAR_WEIGHT
    by_mass = float(flow.air_lb_hr(measured)) * (weight / flow.AIR_MOLECULAR_WEIGHT)
    return form.show("rig-mass-flow", by_mass, Q=measured, M=weight)


def _entrance_mach(form: _Form, stagnation_mach: float, k: float) -> float:
    """The subsonic root of step 18, by bisection."""

    def flows_less(mach: float) -> bool:
        return bool(mach < stagnation_mach * (1 + (k - 1) * mach**2 / 2) ** ((k + 1) / (2 * (k - 1))))

    if flows_less(1) or stagnation_mach < 1e-4:
        cause = "this flow is not possible in a pipe of that diameter at that base pressure. Check their units."
        raise form.refusal("capacity", cause)
    low, high = 0.0, 1.0
    for _ in range(60):
        middle = (low + high) / 2
        if flows_less(middle):
            low = middle
        else:
            high = middle
    return high


def _tap_pressures(form: _Form) -> dict[str, tuple[float, str]]:
    """Each tap's pressure, with the column that answers for it."""
    b, ab, bc, cd = map(form.reading, RIG_FIELDS[-4:])
    if b + ab > form.reading("base_pressure_psia"):
        cause = f"it puts tap A at {readable(b + ab)} psia, above the base pressure that feeds it."
        raise form.refusal("tap_b_pressure_psia", cause)
    return {
        "A": (form.show("rig-tap-a", b + ab, P=b, drop=ab), "drop_ab_psi"),
        "B": (b, "tap_b_pressure_psia"),
        "C": (form.show("rig-tap-c", b - bc, P=b, drop=bc), "drop_bc_psi"),
        "D": (form.show("rig-tap-d", b - bc - cd, P=b - bc, drop=cd), "drop_cd_psi"),
    }


def _to_tap(form: _Form, entrance: _Entrance, tap: str, pressure_psia: float, field: str) -> float:
    """Steps 21 to 26: the resistance from the entrance to one tap."""
    k = entrance.k
    weight = entrance.weight
    m1 = entrance.mach
    y1 = entrance.expansion
    if pressure_psia <= entrance.pressure_psia * m1 * math.sqrt(2 * y1 / (k + 1)):
        cause = f"it puts tap {tap} at {readable(pressure_psia)} psia, where this flow would be supersonic."
        raise form.refusal(field, cause)
    x = (k - 1) * (m1 * entrance.pressure_psia / pressure_psia) ** 2
    temperature = entrance.temperature_r * 2 * y1 / (1 + math.sqrt(1 + 2 * x * y1))  # The same, without cancellation.
    form.show("rig-tap-temperature", temperature, tap=tap, T=entrance.temperature_r, x=x, Y=y1)
    sonic = math.sqrt(_GRAVITY * k * _GAS_CONSTANT * temperature / weight)
    form.show("rig-sonic-velocity", sonic, tap=tap, k=k, T=temperature, M=weight)
    volume = _GAS_CONSTANT * temperature / (weight * 144 * pressure_psia)
    form.show("rig-volume", volume, tap=tap, T=temperature, M=weight, P=pressure_psia)
    mach = entrance.mass_velocity * volume / sonic
    form.show("rig-mach", mach, tap=tap, G=entrance.mass_velocity, V=volume, C=sonic)
    y = form.show("rig-expansion", 1 + (k - 1) * mach**2 / 2, tap=tap, excess=k - 1, mach=mach)
    resistance = (1 / m1**2 - 1 / mach**2 - (k + 1) / 2 * math.log(mach**2 * y1 / (m1**2 * y))) / k
    return form.show(
        "rig-resistance-to-tap", resistance, tap=tap, M_1=m1, mach=mach, half=(k + 1) / 2, Y_1=y1, Y=y, k=k
    )


def _between(form: _Form, taps: dict[str, float], number: int, span: str) -> float:
    first = span[0]
    last = span[1]
    ends = {"first": first, "last": last, "to_first": taps[first], "to_last": taps[last]}
    return form.show("rig-resistance-between", taps[last] - taps[first], number=number, **ends)


def _check_roughness(form: _Form, entrance: _Entrance, friction: float) -> None:
    if friction <= 0:
        raise form.refusal("drop_ab_psi", "it is too small to give the pipe's friction.")
    diameter = form.diameter_ft
    base_r = form.reading("base_temperature_r")
    viscosity = form.show("rig-viscosity", air_viscosity_cp(base_r), T=base_r)
    reynolds = diameter * entrance.mass_velocity / (viscosity / 1488)
    form.show("rig-reynolds", reynolds, D=diameter, G=entrance.mass_velocity, viscosity=viscosity)
    root = math.sqrt(friction)
    roughness = 44.4 * diameter * (10 ** (-1 / (4 * root)) - 1.256 / (reynolds * root))
    form.show("rig-roughness", roughness, D=diameter, f=friction, Re=reynolds)
    span = form.rules.edition.rig_roughness_in
    if not within(roughness, span.low, span.high):
        form.trial.exclude(span.clause, say("roughness-outside", roughness=roughness, low=span.low, high=span.high))


def _uses_tap_d(form: _Form, upstream_per_ft: float, downstream_per_ft: float) -> bool:
    """Whether turbulence behind the disk disturbs tap C, on a rig that is known to be sound when empty."""
    trial = form.trial
    limit = form.rules.edition.rig_agreement_pct
    off = 100 * (downstream_per_ft / upstream_per_ft - 1)
    trial.show("rig-agreement", off, limit.clause, downstream=downstream_per_ft, upstream=upstream_per_ft)
    if agree(downstream_per_ft, upstream_per_ft, limit.value):
        return False
    cause = say("tap-c-disturbed", off=abs(off), most=limit.value)
    if trial.run.rig_calibrated is None:  # Dropping the run for a blank could drop the worst disk.
        trial.gaps.append(Gap(limit.clause, say("rig-calibration-assumed"), blocking=True))
    elif trial.run.rig_calibrated:
        trial.note(limit.clause, say("tap-d-used", cause=cause))
    else:
        trial.exclude(limit.clause, say("rig-not-calibrated", cause=cause))
    return trial.run.rig_calibrated is not False
