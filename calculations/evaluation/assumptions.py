"""Nothing unknown may help the applicant: what an evaluation takes as given, and which of it stops the signatures.

Wherever a formula or a check falls back on a default, there is a gap here that says so. A gap is blocking if the true
figure could have given a worse verdict or figure than the default does.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from calculations import flow
from calculations.evaluation.areas import design_area_in2, lift_sets_area
from calculations.evaluation.checks import needs_area
from calculations.evaluation.columns import place_of
from calculations.evaluation.conditions import flow_clause, flow_pressure_doubts, steam_is_known
from calculations.evaluation.edges import agree
from calculations.evaluation.gas import GAS_FIELDS
from calculations.evaluation.inputs import Run
from calculations.evaluation.results import Assumption, Standing
from calculations.evaluation.rig import has_rig_readings, inlet_bore_in
from calculations.evaluation.rules import Rules
from calculations.evaluation.trial import Gap, Trial
from calculations.units import ATMOSPHERE_PSIA
from calculations.vocabulary import CapacityUnit, Configuration, DeviceKind, Fluid
from calculations.wording import Phrase, say

_NAMED = 5
_LIKE_AIR_PCT = 2
_CHECKED_FROM_THE_OPENING = (
    "blowdown-too-long",
    "blowdown-too-short",
    "flow-pressure-too-high",
    "flow-pressure-too-low",
)


@dataclass(frozen=True)
class Observation:
    """Something that the observer must write down of a run, without which not even a provisional report is made."""

    clause: str
    name: str

    def blocker(self, run: Run) -> str:
        return f"{place_of(run)}: the {self.name} of {run.serial} is not recorded ({self.clause})."


def unobserved(run: Run, rules: Rules) -> Iterator[Observation]:
    if rules.kind == DeviceKind.POWER_ACTUATED:  # A controller works it, not the pressure.
        return
    if run.opening_pressure_psig is None:
        tolerance = rules.scoped(rules.edition.opening)
        name = "burst (opening) pressure" if rules.disk else "opening pressure"
        yield Observation(tolerance.clause if tolerance else rules.clause, name)
    if run.reseat_pressure_psig is None and rules.recloses:
        yield Observation(flow_clause(rules) or rules.clause, "reseat pressure")
    if rules.disk and not rules.production and not run.lot:
        yield Observation(rules.clauses.disk_selection, "lot")
    if rules.disk and rules.production and run.area_in2 is None:
        yield Observation(rules.clause, "net flow area")
    if rules.procedure.is_factor:
        if run.configuration == Configuration.WITH_DISK and run.marked_burst_pressure_psig is None:
            yield Observation(rules.clause, "marked burst pressure")
    elif not rules.disk and (run.fluid or rules.basis.fluid) == Fluid.GAS and run.molecular_weight is None:
        yield Observation(rules.clause, "molecular weight")


def is_excused(trial: Trial) -> bool:
    """A run that does not count may have been broken off. Not so if it is out only because of what is missing."""
    if trial.run.void:
        return True
    return trial.broke_condition and not all(_rests_on_default(miss, trial) for miss in trial.misses)


def _rests_on_default(miss: str, trial: Trial) -> bool:
    if miss in _CHECKED_FROM_THE_OPENING:
        return trial.run.opening_pressure_psig is None
    return miss == "steam-too-hot" and trial.run.temperature_f is not None and trial.flow_psig is None


def gaps(trial: Trial, rules: Rules) -> list[Gap]:
    """All that is taken as given of one run, besides what is ``unobserved``."""
    if is_excused(trial) or trial.standing == Standing.FAILED:  # No default can have helped a sample that failed.
        return []
    of_device = _of_disk(trial, rules) if rules.disk else _of_valve(trial, rules)
    return [*_of_pressures(trial, rules), *of_device, *_of_named_gas(trial, rules), *trial.gaps]


def _of_pressures(trial: Trial, rules: Rules) -> Iterator[Gap]:
    run = trial.run
    if trial.flow_psig is None:
        taken = say("flow-pressure-unchecked") if rules.disk else say("flow-pressure-assumed")
        yield Gap(flow_clause(rules), taken, blocking=True)
    if rules.disk:
        return
    if run.barometer_psia is None:
        yield Gap(rules.clauses.test_code, say("barometer-assumed", barometer=ATMOSPHERE_PSIA), blocking=False)
    if run.back_pressure_psig is None:
        yield Gap(rules.clauses.theoretical_flow, say("back-pressure-assumed"), blocking=False)


def _of_disk(trial: Trial, rules: Rules) -> Iterator[Gap]:
    needs_net_area = rules.production or rules.needs.sizes > 1
    if rules.sizes and needs_net_area and design_area_in2(trial.run, rules) is None:
        yield Gap(rules.clause, say("net-area-assumed"), blocking=True)
    if not has_rig_readings(trial.run):
        return
    if trial.flow_psig is not None and any(flow_pressure_doubts(trial, rules)):
        yield Gap(flow_clause(rules), say("flow-pressure-despite-tap-b"), blocking=True)
    if inlet_bore_in(trial.run, rules) is None:
        yield Gap(rules.clauses.rig_size, say("rig-size-assumed"), blocking=bool(rules.sizes))
    yield from _of_another_fluid(trial, rules)


def _of_valve(trial: Trial, rules: Rules) -> Iterator[Gap]:
    run = trial.run
    if run.chatter is None:  # The observer writes it down where it happens, and signs for the others.
        yield Gap(rules.scoped(rules.edition.chatter_clauses) or "", say("no-chatter-assumed"), blocking=False)
    if run.lift_in is None and needs_area(run, rules) and not rules.production:
        sets_area = lift_sets_area(rules)
        yield Gap(rules.clause, say("design-lift-assumed") if sets_area else say("full-lift-assumed"), sets_area)
    if trial.fluid == Fluid.STEAM:
        yield from _of_steam(trial, rules)
    elif trial.fluid == Fluid.GAS:
        yield from _of_gas(run, rules)
    elif trial.fluid == Fluid.WATER and run.temperature_f is None:
        yield Gap(rules.edition.water_temperature_f.clause, say("water-temperature-assumed"), blocking=True)
    if run.capacity_unit == CapacityUnit.SCFM and run.temperature_f not in (None, flow.STANDARD_AIR_F):
        taken = say("corrected-flow-assumed", temperature=flow.STANDARD_AIR_F)
        yield Gap(rules.clauses.test_code, taken, blocking=False)
    yield from _of_another_fluid(trial, rules)


def _of_steam(trial: Trial, rules: Rules) -> Iterator[Gap]:
    allowed = rules.scoped(rules.edition.test_fluids)
    if not steam_is_known(trial):
        yield Gap(allowed.clause if allowed else rules.clause, say("dry-steam-assumed"), blocking=True)
    if trial.run.collected_mass_lb is not None and trial.run.condenser_leakage_lb_hr is None:
        yield Gap(rules.clauses.weighing, say("tight-condenser-assumed"), blocking=True)


def _of_gas(run: Run, rules: Rules) -> Iterator[Gap]:
    clause = rules.clauses.theoretical_flow
    if run.molecular_weight is None and not any(each.name == "molecular weight" for each in unobserved(run, rules)):
        yield Gap(clause, say("same-gas-assumed"), blocking=True)
    if run.specific_heat_ratio is None:
        yield Gap(rules.edition.fluid_clauses.gas_constant, say("k-assumed", c=flow.UNKNOWN_GAS_C), blocking=True)
    if run.compressibility is None:
        yield Gap(clause, say("z-assumed"), blocking=True)
    if run.temperature_f is None:
        yield Gap(clause, say("gas-temperature-assumed", temperature=flow.STANDARD_AIR_F), blocking=True)


def _of_another_fluid(trial: Trial, rules: Rules) -> Iterator[Gap]:
    """A run that names no fluid has that of its series. Its readings must not say otherwise."""
    run = trial.run
    if trial.fluid != Fluid.AIR:
        return
    own = ((run.molecular_weight, flow.AIR_MOLECULAR_WEIGHT), (run.specific_heat_ratio, flow.AIR_K))
    if any(typed is not None and not agree(typed, of_air, _LIKE_AIR_PCT) for typed, of_air in own):
        yield Gap(rules.clauses.test_fluids, say("air-assumed-of-a-gas"), blocking=True)
    of_steam = run.steam_quality_pct is not None or run.superheat_f is not None
    if of_steam and run.fluid is None and run.capacity_unit == CapacityUnit.LB_HR:
        yield Gap(rules.clauses.test_fluids, say("air-assumed-of-steam"), blocking=True)


def _of_named_gas(trial: Trial, rules: Rules) -> Iterator[Gap]:
    typed = trial.as_recorded or trial.run
    symbols = dict(zip(GAS_FIELDS, ("M", "k", "Z"), strict=True))
    if supplied := [symbol for field, symbol in symbols.items() if getattr(typed, field) != getattr(trial.run, field)]:
        taken = say("gas-figures-supplied", figures=", ".join(supplied), gas=trial.run.gas or "")
        yield Gap(rules.clauses.theoretical_flow, taken, blocking=False)


def observation_gaps(trial: Trial, rules: Rules) -> list[Gap]:
    lacking = () if is_excused(trial) else unobserved(trial.run, rules)
    return [Gap(each.clause, say("within-limits-assumed", name=each.name), blocking=True) for each in lacking]


def gathered(found: Sequence[tuple[Trial, Gap]], all_runs: int) -> list[Assumption]:
    """One assumption for each gap, with the runs that have it."""
    serials: dict[Gap, list[str]] = defaultdict(list)
    for trial, gap in found:
        serials[gap].append(trial.run.serial)
    assumptions = []
    for gap, its_serials in serials.items():
        names = tuple(sorted(set(its_serials)))
        runs = "Every run" if len(its_serials) == all_runs > 1 else listed(names)
        assumptions.append(assumption(gap.clause, say("of-runs", runs=runs, cause=gap.taken), gap.blocking, names))
    return sorted(assumptions, key=lambda each: (not each.blocking, each.message))


def assumption(clause: str, phrase: Phrase, blocking: bool, serials: tuple[str, ...] = ()) -> Assumption:
    return Assumption(
        clause=clause,
        message=phrase.worded(),
        blocking=blocking,
        serials=serials,
        code=phrase.code,
        quantities=phrase.quantities,
    )


def listed(serials: Sequence[str]) -> str:
    more = len(serials) - _NAMED
    return ", ".join(serials) if more <= 0 else f"{', '.join(serials[:_NAMED])} and {more} more"
