"""Whether a run counts: the fluid, the flow pressure, and how the device opened and closed."""

from collections.abc import Iterator

from calculations.editions.model import allowance_psi
from calculations.evaluation.edges import at_most, pressure_key, within
from calculations.evaluation.inputs import Run
from calculations.evaluation.rules import Rules
from calculations.evaluation.trial import Trial
from calculations.properties import boiling_point_f
from calculations.vocabulary import Blowdown, Configuration, DeviceKind, Fluid, Service
from calculations.wording import Phrase, say

Miss = tuple[str, Phrase]
"""A clause, and how it was missed."""

MARKING_SHARE = 0.005
"""What rounding does to a pressure that is marked in metric units."""
SATURATION_F = 2
"""How far below saturation a thermometer may read in saturated steam."""


def performance_misses(trial: Trial, rules: Rules) -> Iterator[Miss]:
    """What the device itself did wrong. In production these fail the sample."""
    yield from _opening(trial.run, rules)
    yield from _blowdown(trial, rules)
    if trial.run.chatter:
        yield rules.scoped(rules.edition.chatter_clauses) or "", say("chattered")


def fluid_misses(trial: Trial, rules: Rules) -> Iterator[Miss]:
    allowed = rules.scoped(rules.edition.test_fluids)
    clause = allowed.clause if allowed else ""
    if allowed and trial.fluid not in allowed.fluids:
        yield clause, say("wrong-test-fluid", fluid=trial.fluid, allowed=" or ".join(allowed.fluids))
    elif not _comparable(trial.fluid, rules):
        yield clause, say("fluid-not-comparable", fluid=trial.fluid, series=rules.basis.fluid)
    if trial.fluid == Fluid.STEAM:
        yield from ((clause, cause) for cause in _steam(trial, rules))
    span = rules.edition.water_temperature_f
    temperature = trial.run.temperature_f
    if trial.fluid == Fluid.WATER and temperature is not None and not within(temperature, span.low, span.high):
        yield span.clause, say("water-temperature-outside", temperature=temperature, low=span.low, high=span.high)


def setting_misses(trial: Trial, rules: Rules) -> Iterator[Miss]:
    """What was wrong with the pressures at which the test was run."""
    yield from _flow_pressure(trial, rules)
    yield from _set_pressure(trial.run, rules)
    yield from _combination_disk(trial.run, rules)


def actual_set_psig(run: Run, rules: Rules) -> float:
    """The marked set pressure; for a temperature-and-pressure valve the one found on water, HG-402.5."""
    found = run.opening_pressure_psig if rules.kind == DeviceKind.TEMPERATURE_AND_PRESSURE else None
    return found or run.set_pressure_psig


def superheat_f(trial: Trial) -> float | None:
    """As recorded, or as the temperature shows if that is more."""
    run = trial.run
    if run.temperature_f is None:
        return run.superheat_f
    shown = run.temperature_f - boiling_point_f(trial.pressure_psia)
    if run.superheat_f is None:
        return max(0.0, shown)
    return shown if shown > run.superheat_f + SATURATION_F else run.superheat_f


def steam_is_known(trial: Trial) -> bool:
    """Below saturation, a superheat or a temperature says nothing of how wet the steam was."""
    run = trial.run
    if run.steam_quality_pct is not None:
        return True
    if run.superheat_f is not None:
        return run.superheat_f >= 0
    return run.temperature_f is not None and run.temperature_f >= boiling_point_f(trial.pressure_psia) - SATURATION_F


def can_count_on(fluid: Fluid, rules: Rules) -> bool:
    allowed = rules.scoped(rules.edition.test_fluids)
    return (not allowed or fluid in allowed.fluids) and _comparable(fluid, rules)


def _comparable(fluid: Fluid, rules: Rules) -> bool:
    series = rules.basis.fluid
    if fluid == series or (fluid == Fluid.STEAM and rules.takes_steam_run):
        return True
    if rules.production:
        return Fluid.WATER not in (fluid, series)
    return {fluid, series} == {Fluid.AIR, Fluid.GAS} and rules.procedure.compares_gases


def _steam(trial: Trial, rules: Rules) -> Iterator[Phrase]:
    quality = trial.run.steam_quality_pct
    least = rules.edition.least_steam_quality_pct
    if quality is not None and not at_most(least, quality):
        yield say("steam-too-wet", quality=quality, least=least)
    superheat = superheat_f(trial)
    most = rules.edition.most_superheat_f
    if superheat is not None and not at_most(superheat, most):
        yield say("steam-too-hot", superheat=superheat, most=most)


def _opening(run: Run, rules: Rules) -> Iterator[Miss]:
    tolerance = rules.scoped(rules.edition.opening)
    opened_psig = run.opening_pressure_psig
    if tolerance is None or opened_psig is None:
        return
    marked = run.set_pressure_psig
    low = marked - allowance_psi(tolerance.under or tolerance.over, marked)
    high = marked + allowance_psi(tolerance.over, marked)
    for number, pop in enumerate(run.pops_psig, 1):
        if not within(pop, low, high):
            yield tolerance.clause, say("pop-outside", number=number, opening=pop, low=low, high=high)
    if not run.pops_psig and not within(opened_psig, low, high):
        pressures = {"opening": opened_psig, "low": low, "high": high}
        yield tolerance.clause, say("burst-outside", **pressures) if rules.disk else say("opened-outside", **pressures)


def _blowdown(trial: Trial, rules: Rules) -> Iterator[Miss]:
    run = trial.run
    reseat = run.reseat_pressure_psig
    if reseat is None or not rules.recloses:
        return
    rule = rules.scoped(rules.edition.production_blowdown if rules.production else rules.edition.blowdown)
    opening = run.opening_pressure_psig or run.set_pressure_psig
    blowdown = trial.show("blowdown", opening - reseat, rule.clause if rule else "", opening=opening, reseat=reseat)
    only_recorded = rules.basis.blowdown == Blowdown.FIXED or trial.fluid == Fluid.WATER
    if rule is None or (rule.adjustable_only and only_recorded):
        return
    most = allowance_psi(rule.most, run.set_pressure_psig)
    if not at_most(opening, reseat + most):
        yield rule.clause, say("blowdown-too-long", blowdown=blowdown, most=most)
    if rule.least and not at_most(reseat + (least := allowance_psi(rule.least, run.set_pressure_psig)), opening):
        yield rule.least_clause or rule.clause, say("blowdown-too-short", blowdown=blowdown, least=least)


def _flow_pressure(trial: Trial, rules: Rules) -> Iterator[Miss]:
    gauge = trial.flow_psig
    if gauge is None:
        return
    high = highest_flow_psig(trial.run, rules)
    if _reads_over(gauge, high, rules):
        yield flow_clause(rules), say("flow-pressure-too-high", flowed=gauge, most=high)
    low = _lowest_flow_psig(trial.run, rules)
    if low is not None and _reads_under(gauge, low, rules):
        yield flow_clause(rules), say("flow-pressure-too-low", flowed=gauge, least=low)


def flow_pressure_doubts(trial: Trial, rules: Rules) -> Iterator[Miss]:
    """What breaks no limit on the recorded flow pressure, but should be looked at."""
    run = trial.run
    gauge = trial.flow_psig
    if rules.disk and run.tap_b_pressure_psia is not None:
        tap = run.tap_b_pressure_psia - trial.barometer_psia
        high = highest_flow_psig(run, rules)
        if _reads_over(tap, high, rules):
            yield flow_clause(rules), say("tap-b-too-high", tap=tap, most=high)
    elif gauge is not None and _opens_by_spring(rules) and _reads_under(gauge, opened := _lower_psig(run), rules):
        yield flow_clause(rules), say("flowed-below-opening", flowed=gauge, opening=opened)


def flow_clause(rules: Rules) -> str:
    return rules.scoped(rules.edition.flow_pressure_clauses) or ""


def _reads_over(gauge_psig: float, limit_psig: float, rules: Rules) -> bool:
    return not at_most(gauge_psig * (1 - rules.edition.instrument_allowance_pct / 100), limit_psig)


def _reads_under(gauge_psig: float, limit_psig: float, rules: Rules) -> bool:
    return not at_most(limit_psig, gauge_psig * (1 + rules.edition.instrument_allowance_pct / 100))


def _opens_by_spring(rules: Rules) -> bool:
    return not rules.disk and rules.kind != DeviceKind.POWER_ACTUATED


def _lower_psig(run: Run) -> float:
    return min(run.set_pressure_psig, run.opening_pressure_psig or run.set_pressure_psig)


def highest_flow_psig(run: Run, rules: Rules) -> float:
    base = max(run.set_pressure_psig, run.opening_pressure_psig or 0)
    if rules.disk:
        return base * rules.edition.disk_flow_pressure_pct.value / 100
    if rules.basis.service == Service.LIQUEFIED_GAS or rules.kind == DeviceKind.TEMPERATURE_AND_PRESSURE:
        base = actual_set_psig(run, rules)
    return base + max(base * rules.overpressure.percent / 100, rules.overpressure.floor_psi)


def _lowest_flow_psig(run: Run, rules: Rules) -> float | None:
    """Where the Code names no least overpressure, the valve must still not have closed again."""
    if not _opens_by_spring(rules):
        return None
    least = rules.scoped(rules.edition.least_overpressure_psi)
    return _lower_psig(run) + least.value if least else run.reseat_pressure_psig


def _set_pressure(run: Run, rules: Rules) -> Iterator[Miss]:
    marked = run.set_pressure_psig
    boiler = rules.edition.steam_boiler_set_psig
    if rules.all_at_one_pressure and not same_setting(marked, boiler.value):
        yield boiler.clause, say("not-at-boiler-setting", marked=marked, required=boiler.value)
    size = rules.sizes.get(run.size)
    if rules.disk and not rules.production and size and not same_setting(marked, size.min_pressure_psig):
        yield rules.clauses.disk_selection, say("disk-not-at-minimum", marked=marked, least=size.min_pressure_psig)


def same_setting(marked_psig: float, required_psig: float) -> bool:
    """Within the rounding of a metric marking: 103 kPa stands for 15 psig."""
    return abs(pressure_key(marked_psig - required_psig)) <= MARKING_SHARE * required_psig


def _combination_disk(run: Run, rules: Rules) -> Iterator[Miss]:
    burst = run.marked_burst_pressure_psig
    if burst is None or run.configuration != Configuration.WITH_DISK:
        return
    span = rules.edition.combination_burst_pct
    share = 100 * burst / run.set_pressure_psig
    if not within(share, span.low, span.high):
        yield span.clause, say("disk-does-not-suit-valve", share=share, low=span.low, high=span.high)
