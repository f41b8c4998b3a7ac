"""Before any device is built: which sizes and set pressures to send to a laboratory."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from calculations.devices import Size
from calculations.errors import Refusal
from calculations.evaluation.areas import listed_area_in2
from calculations.evaluation.basis import rules_for, validate_basis
from calculations.evaluation.design_checks import lift_ratios, unequal_lift
from calculations.evaluation.edges import within
from calculations.evaluation.gas import figures_for_plan
from calculations.evaluation.inputs import Basis
from calculations.evaluation.reach import Bench
from calculations.evaluation.rules import Rules
from calculations.evaluation.selection import (
    beta_extremes,
    combination_size,
    representative_sizes,
    smallest_first,
    spread_pressures,
)
from calculations.evaluation.steam_run import needs_steam_run
from calculations.flow import USUAL_UNIT
from calculations.rounding import readable
from calculations.vocabulary import CapacityUnit, Configuration, Fluid, Severity
from calculations.wording import finding, say
from calculations.working import Finding

BEST_COEFFICIENT = 0.975
"""The most that the Code credits, so that a planned run is unlikely to flow more than expected."""
DISK_COEFFICIENT = 0.62
NITROGEN = (28.013, 1.4)


@dataclass(frozen=True, kw_only=True)
class PlannedRun:
    size: str
    set_pressure_psig: float
    flow_pressure_psig: float
    fluid: Fluid
    expected_flow: float | None
    """None for a size with no area."""
    unit: CapacityUnit
    configuration: Configuration | None = None
    area_in2: float | None = None


@dataclass(frozen=True)
class Plan:
    runs: tuple[PlannedRun, ...]
    findings: tuple[Finding, ...]

    @property
    def feasible(self) -> bool:
        """Whether these runs, if they pass, would make the series acceptable."""
        return all(finding.severity != Severity.ERROR for finding in self.findings)


def plan_tests(
    basis: Basis,
    max_pressure_psig: float | None = None,
    max_flow: float | None = None,
    *,
    coefficient: float | None = None,
    set_pressure_psig: float | None = None,
    molecular_weight: float | None = None,
    specific_heat_ratio: float | None = None,
) -> Plan:
    """The fewest runs that certify the basis's design, spread as widely as the laboratory allows.

    ``max_pressure_psig`` limits the flow pressure. ``max_flow`` is in the usual unit of the fluid. ``coefficient`` is
    the K_D expected, and ``set_pressure_psig`` the one setting of a three-valve or combination test. A test gas has the
    figures given here, else those of the basis's named gas, else nitrogen's.
    """
    validate_basis(basis)
    rules = rules_for(basis)
    if not rules.sizes:
        raise Refusal("A plan needs a design with at least one size.")
    figures = {"pressure limit": max_pressure_psig, "flow limit": max_flow, "expected coefficient": coefficient}
    for name, figure in (figures | {"set pressure": set_pressure_psig}).items():
        if figure is not None and not 0 < figure < math.inf:
            raise Refusal(f"The {name} must be more than zero, not {readable(figure)}.")
    assumed = coefficient or (DISK_COEFFICIENT if rules.disk else BEST_COEFFICIENT)
    own = figures_for_plan(basis)
    if molecular_weight is None:
        molecular_weight = own.get("molecular_weight", NITROGEN[0])
    if specific_heat_ratio is None:
        specific_heat_ratio = own.get("specific_heat_ratio", NITROGEN[1])
    bench = Bench(rules, max_pressure_psig, max_flow, assumed, molecular_weight, specific_heat_ratio)
    possible = {
        size: points for size in smallest_first(rules) if (points := _pressures(size, bench, set_pressure_psig))
    }
    chosen = _chosen(list(possible), rules)
    runs = [run for size in chosen for run in _runs(size, possible[size], bench)]
    if runs and needs_steam_run(rules):
        runs.append(_planned(chosen[0], possible[chosen[0]][0], Fluid.STEAM, bench))
    return Plan(tuple(runs), (*_obstacles(chosen, list(possible), rules), *_remarks(runs, chosen, bench)))


def _pressures(size: Size, bench: Bench, wanted_psig: float | None) -> list[float]:
    """A set pressure for each run of a size; none if the laboratory cannot make them all."""
    rules, count = bench.rules, bench.rules.needs.runs
    if (reach := bench.reach(size)) is None:
        return []
    if rules.needs_different_pressures:
        points = spread_pressures(*reach, count, apart=rules.edition.different_pressures_psi)
        return points if len(points) == count else []
    if wanted_psig is None or rules.disk or rules.all_at_one_pressure:
        return [reach[0]] * count
    claimed = within(wanted_psig, reach[0], min(size.max_pressure_psig, rules.overpressure.max_set_psig or math.inf))
    return [wanted_psig] * count if claimed and bench.can_test(size, wanted_psig) else []


def _chosen(possible: list[Size], rules: Rules) -> list[Size]:
    if rules.procedure.is_factor:
        return [size for size in possible if size == combination_size(rules)]
    if rules.needs.sizes == 1:
        return possible[:1] if rules.production else possible
    best = representative_sizes(rules, possible)[: rules.needs.sizes]
    return [size for size in possible if size in best]


def _runs(size: Size, pressures: list[float], bench: Bench) -> list[PlannedRun]:
    fluid = bench.rules.basis.fluid
    if not bench.rules.procedure.is_factor:
        return [_planned(size, pressure, fluid, bench) for pressure in pressures]
    with_disk = [_planned(size, pressure, fluid, bench, Configuration.WITH_DISK) for pressure in pressures]
    return [_planned(size, pressures[0], fluid, bench, Configuration.VALVE_ALONE), *with_disk]


def _planned(
    size: Size, set_psig: float, fluid: Fluid, bench: Bench, configuration: Configuration | None = None
) -> PlannedRun:
    return PlannedRun(
        size=size.name,
        set_pressure_psig=set_psig,
        flow_pressure_psig=round(bench.flow_psig(set_psig), 6),
        fluid=fluid,
        expected_flow=bench.expected_flow(size, set_psig, fluid),
        unit=USUAL_UNIT[fluid],
        configuration=configuration,
        area_in2=listed_area_in2(size, bench.rules),
    )


def _obstacles(chosen: Sequence[Size], possible: Sequence[Size], rules: Rules) -> Iterator[Finding]:
    beyond = ", ".join(name for name, size in rules.sizes.items() if size not in possible)
    if len(chosen) < rules.needs.sizes:
        cause = say("plan-too-few-sizes", needed=rules.needs.sizes, possible=len(chosen))
        if beyond:
            cause = say("plan-beyond-reach", cause=cause, sizes=beyond)
        yield finding(Severity.ERROR, rules.clause, cause)
    elif beyond and rules.needs.sizes == 1 and not rules.procedure.is_factor and not rules.production:
        yield finding(Severity.WARNING, rules.clause, say("plan-sizes-left-out", sizes=beyond))
    for size, beta in beta_extremes(rules):
        if size not in chosen:
            yield finding(Severity.ERROR, rules.clause, say("plan-beta-beyond-reach", size=size.name, beta=beta))
    if rules.procedure.uses_area and (unequal := unequal_lift(lift_ratios((), rules), rules)):
        yield unequal


def _remarks(runs: Sequence[PlannedRun], chosen: Sequence[Size], bench: Bench) -> Iterator[Finding]:
    rules = bench.rules
    for size in chosen:
        highest = max(run.set_pressure_psig for run in runs if run.size == size.name)
        if rules.needs_different_pressures and highest < size.max_pressure_psig:
            cut = say("plan-range-cut", size=size.name, reached=highest, claimed=size.max_pressure_psig)
            if bench.can_test(size, highest + 1):
                cut = say("plan-line-bends", size=size.name, reached=highest, claimed=size.max_pressure_psig)
            yield finding(Severity.WARNING, rules.clause, cut)
        if bench.expected_flow(size, highest, rules.basis.fluid) is None:
            yield finding(Severity.WARNING, rules.clause, say("plan-no-area", size=size.name))
    if needs_steam_run(rules):
        yield finding(Severity.NOTE, rules.edition.fluid_clauses.steam_test, say("plan-steam-run"))
    if rules.procedure.is_resistance:
        yield finding(Severity.NOTE, rules.clauses.disk_selection, say("plan-one-lot"))
    if rules.at_one_setting and not rules.procedure.is_factor:
        yield finding(Severity.NOTE, rules.clause, say("plan-each-setting"))
    assumed = say("plan-assumes", coefficient=bench.coefficient)
    if rules.basis.fluid == Fluid.GAS:
        assumed = say("plan-assumes-gas", coefficient=bench.coefficient, weight=bench.molecular_weight)
    yield finding(Severity.NOTE, rules.clause, assumed)
