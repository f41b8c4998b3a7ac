"""Whether a run counts: the fluid, the flow pressure, and how the device opened and closed."""

from collections.abc import Iterator

from calculations.editions.model import allowance_psi
from calculations.evaluation.edges import at_most, pressure_key, within
from calculations.evaluation.inputs import Run
from calculations.evaluation.rules import Rules
from calculations.evaluation.trial import Trial
from calculations.properties import boiling_point_f
from calculations.rounding import readable
from calculations.vocabulary import Blowdown, Configuration, DeviceKind, Fluid, Method, Service

Miss = tuple[str, str]
"""A clause, and a sentence on how it was missed."""

INSTRUMENT_SHARE = 0.005
"""Of the gauge reading, allowed either way on a flow pressure."""


def performance_misses(trial: Trial, rules: Rules) -> Iterator[Miss]:
    """What the device itself did wrong. In production these fail the sample."""
    yield from _opening(trial.run, rules)
    yield from _blowdown(trial, rules)
    if trial.run.chatter:
        yield (
            rules.scoped(rules.edition.chatter_clauses) or "",
            "The device chattered, fluttered or did not reach lift.",
        )


def fluid_misses(trial: Trial, rules: Rules) -> Iterator[Miss]:
    allowed = rules.scoped(rules.edition.test_fluids)
    clause = allowed.clause if allowed else ""
    if allowed and trial.fluid not in allowed.fluids:
        yield clause, f"The test fluid was {trial.fluid}; it must be {' or '.join(allowed.fluids)}."
    elif not _comparable(trial.fluid, rules):
        yield clause, f"A run on {trial.fluid} cannot be compared with a series on {rules.basis.fluid}."
    if trial.fluid == Fluid.STEAM:
        yield from ((clause, cause) for cause in _steam(trial, rules))
    water, temperature = rules.edition.water_temperature_f, trial.run.temperature_f
    if trial.fluid == Fluid.WATER and temperature is not None and not within(temperature, water.low, water.high):
        yield water.clause, f"The water was at {readable(temperature)} °F, outside {water.low} to {water.high} °F."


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
    """As recorded; else, where no quality was recorded either, what the temperature shows."""
    run = trial.run
    if run.superheat_f is not None or run.steam_quality_pct is not None or run.temperature_f is None:
        return run.superheat_f
    return max(0.0, run.temperature_f - boiling_point_f(trial.pressure_psia))


def can_count_on(fluid: Fluid, rules: Rules) -> bool:
    allowed = rules.scoped(rules.edition.test_fluids)
    return (not allowed or fluid in allowed.fluids) and _comparable(fluid, rules)


def _comparable(fluid: Fluid, rules: Rules) -> bool:
    series = rules.basis.fluid
    if fluid == series or (fluid == Fluid.STEAM and rules.takes_steam_run):
        return True
    if rules.production:
        return Fluid.WATER not in (fluid, series)
    return {fluid, series} == {Fluid.AIR, Fluid.GAS} and (rules.disk or rules.method == Method.COEFFICIENT)


def _steam(trial: Trial, rules: Rules) -> Iterator[str]:
    quality, least = trial.run.steam_quality_pct, rules.edition.least_steam_quality_pct
    if quality is not None and not at_most(least, quality):
        yield f"The steam quality was {readable(quality)}%, under the least allowed, {least}%."
    superheat, most = superheat_f(trial), rules.edition.most_superheat_f
    if superheat is not None and not at_most(superheat, most):
        yield f"The steam had {readable(superheat, 4)} °F of superheat, over the {most} °F allowed."


def _opening(run: Run, rules: Rules) -> Iterator[Miss]:
    rule, opening, marked = rules.scoped(rules.edition.opening), run.opening_pressure_psig, run.set_pressure_psig
    if rule is None or opening is None:
        return
    low, high = marked - allowance_psi(rule.under or rule.over, marked), marked + allowance_psi(rule.over, marked)
    if not within(opening, low, high):
        event = "The disk burst" if rules.disk else "The device opened"
        yield rule.clause, f"{event} at {readable(opening)} psig, outside {readable(low)} to {readable(high)} psig."


def _blowdown(trial: Trial, rules: Rules) -> Iterator[Miss]:
    run = trial.run
    if run.reseat_pressure_psig is None or not rules.recloses:
        return
    rule = rules.scoped(rules.edition.production_blowdown if rules.production else rules.edition.blowdown)
    opening, reseat = run.opening_pressure_psig or run.set_pressure_psig, run.reseat_pressure_psig
    figures = ("{} − {}", opening, reseat)
    blowdown = trial.show("Blowdown", "opening − reseat", figures, opening - reseat, "psi", rule.clause if rule else "")
    if rule is None or (
        rule.adjustable_only and (rules.basis.blowdown == Blowdown.FIXED or trial.fluid == Fluid.WATER)
    ):
        return
    most = allowance_psi(rule.most, run.set_pressure_psig)
    if not at_most(opening, reseat + most):
        yield rule.clause, f"The blowdown was {readable(blowdown)} psi, over the {readable(most)} psi allowed."
    if rule.least and not at_most(reseat + (least := allowance_psi(rule.least, run.set_pressure_psig)), opening):
        yield rule.clause, f"The blowdown was {readable(blowdown)} psi, under the least allowed, {readable(least)} psi."


def _flow_pressure(trial: Trial, rules: Rules) -> Iterator[Miss]:
    run, gauge = trial.run, trial.flow_psig
    if gauge is None:
        return
    clause, flowed = _flow_clause(rules), f"The flow pressure was {readable(gauge)} psig"
    low, high = _lowest_flow_psig(run, rules), highest_flow_psig(run, rules)
    if _reads_over(gauge, high):
        yield clause, f"{flowed}, over the limit of {readable(high)} psig."
    if low is not None and _reads_under(gauge, low):
        yield clause, f"{flowed}, under the least allowed, {readable(low)} psig."


def flow_pressure_doubts(trial: Trial, rules: Rules) -> Iterator[Miss]:
    """What breaks no limit on the recorded flow pressure, but should be looked at."""
    run, gauge = trial.run, trial.flow_psig
    if gauge is None and rules.disk and run.tap_b_pressure_psia is not None:
        tap, high = run.tap_b_pressure_psia - trial.barometer_psia, highest_flow_psig(run, rules)
        if _reads_over(tap, high):
            cause = f"Tap B was at {readable(tap)} psig, and the flow pressure may be at most {readable(high)} psig."
            yield _flow_clause(rules), cause
    elif gauge is not None and _opens_by_spring(rules) and _reads_under(gauge, opened := _lower_psig(run)):
        cause = f"The flow pressure was {readable(gauge)} psig, under the {readable(opened)} psig that opens the valve."
        yield _flow_clause(rules), f"{cause} Check that reading."


def _flow_clause(rules: Rules) -> str:
    return rules.scoped(rules.edition.flow_pressure_clauses) or ""


def _reads_over(gauge_psig: float, limit_psig: float) -> bool:
    return not at_most(gauge_psig * (1 - INSTRUMENT_SHARE), limit_psig)


def _reads_under(gauge_psig: float, limit_psig: float) -> bool:
    return not at_most(limit_psig, gauge_psig * (1 + INSTRUMENT_SHARE))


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
    marked, boiler, size = run.set_pressure_psig, rules.edition.steam_boiler_set_psig, rules.sizes.get(run.size)
    if rules.all_at_one_pressure and not same_setting(marked, boiler.value):
        yield boiler.clause, f"The valve was set at {readable(marked)} psig; all nine are set at {boiler.value} psig."
    if rules.disk and not rules.production and size and not same_setting(marked, size.min_pressure_psig):
        least = readable(size.min_pressure_psig)
        yield "UG-131(o)", f"The disk is marked {readable(marked)} psig, not the {least} psig minimum of its size."


def same_setting(marked_psig: float, required_psig: float) -> bool:
    """Within the rounding of a metric marking: 103 kPa stands for 15 psig."""
    return abs(pressure_key(marked_psig - required_psig)) <= INSTRUMENT_SHARE * required_psig


def _combination_disk(run: Run, rules: Rules) -> Iterator[Miss]:
    burst, span = run.marked_burst_pressure_psig, rules.edition.combination_burst_pct
    if burst is None or run.configuration != Configuration.WITH_DISK:
        return
    share = 100 * burst / run.set_pressure_psig
    if not within(share, span.low, span.high):
        limits = f"{span.low} to {span.high}%"
        yield span.clause, f"The disk is marked at {readable(share, 4)}% of the valve's set pressure, outside {limits}."
