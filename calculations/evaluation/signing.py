"""What an evaluation can do without, but a signed report cannot."""

from collections.abc import Sequence
from dataclasses import dataclass

from calculations.devices import Design
from calculations.evaluation import assumptions
from calculations.evaluation.groups import Group
from calculations.evaluation.results import Assumption
from calculations.evaluation.rules import Rules
from calculations.evaluation.selection import inlet_bores
from calculations.evaluation.trial import Trial
from calculations.geometry import GeometryFinding, GeometryKind, check_geometry
from calculations.vocabulary import AreaBasis, Severity, Verdict
from calculations.wording import finding, say
from calculations.working import Finding


@dataclass(frozen=True)
class Reservations:
    """All that qualifies a verdict."""

    assumptions: tuple[Assumption, ...]
    blockers: tuple[str, ...]
    findings: tuple[Finding, ...]


def reservations(trials: Sequence[Trial], groups: Sequence[Group], rules: Rules) -> Reservations:
    observed = [(trial, gap) for trial in trials for gap in assumptions.observation_gaps(trial, rules)]
    others = [(trial, gap) for trial in trials for gap in assumptions.gaps(trial, rules)]
    geometry = _geometry(rules)
    taken = [*assumptions.gathered(others, len(trials)), *_of_design(geometry, rules)]
    faults = [each for each in geometry if each.kind == GeometryKind.FAULT]
    if rules.production and any(group.verdict == Verdict.REFUSED for group in groups):
        faults = []  # A fault of the design must not keep a failure off the record.
    blockers = [
        *observation_blockers(trials, rules),
        *pilot_blockers(rules),
        *(cited(each.message, each.clause) for each in taken if each.blocking),
        *(cited(each.message, each.clause) for each in faults),
    ]
    findings = [each.as_finding(Severity.ERROR) for each in faults]
    findings += [each.as_finding() for each in geometry if each.kind == GeometryKind.WARNING]
    if pilot_blockers(rules):
        findings.append(finding(Severity.WARNING, rules.clauses.pilot, say("no-pilot-statement")))
    made = [*assumptions.gathered(observed, len(trials)), *taken]
    return Reservations(tuple(sorted(made, key=lambda each: not each.blocking)), tuple(blockers), tuple(findings))


def observation_blockers(trials: Sequence[Trial], rules: Rules) -> list[str]:
    asked = [trial.run for trial in trials if not assumptions.is_excused(trial)]
    return [lacking.blocker(run) for run in asked for lacking in assumptions.unobserved(run, rules)]


def pilot_blockers(rules: Rules) -> list[str]:
    if rules.basis.tested_without_pilot and not rules.basis.pilot_statement.strip():
        return [cited(say("no-pilot-statement").worded(), rules.clauses.pilot)]
    return []


def cited(sentence: str, clause: str) -> str:
    return f"{sentence.removesuffix('.')} ({clause})." if clause else sentence


def _geometry(rules: Rules) -> tuple[GeometryFinding, ...]:
    basis = rules.basis
    return check_geometry(
        basis.design or Design(sizes=(), fluids=()),
        section=basis.section,
        service=basis.service,
        device_kind=rules.kind,
        method=rules.method,
        edition=rules.edition,
    )


def _of_design(geometry: Sequence[GeometryFinding], rules: Rules) -> list[Assumption]:
    if not rules.sizes:
        return [assumptions.assumption(rules.clause, say("sound-design-assumed"), blocking=False)]
    missing = [each for each in geometry if each.kind == GeometryKind.MISSING]
    made = [assumptions.assumption(each.clause, each.phrase, blocking=True) for each in missing]
    if rules.procedure.is_factor and len(rules.sizes) > 1:
        unknown = [name for name, bore in inlet_bores(rules).items() if bore is None]
        if unknown:
            taken = say("inlets-assumed", sizes=_sizes(unknown))
            made.append(assumptions.assumption(rules.clauses.combination_size, taken, blocking=True))
    by_throat = rules.basis.design and rules.basis.design.area_basis == AreaBasis.NOZZLE
    without_lift = [name for name, size in rules.sizes.items() if size.lift_in is None]
    if rules.procedure.uses_area and by_throat and without_lift:
        taken = say("design-full-lift-assumed", sizes=_sizes(without_lift))
        made.append(assumptions.assumption(rules.clause, taken, blocking=False))
    return made


def _sizes(names: Sequence[str]) -> str:
    return f"size{'s' * (len(names) > 1)} {assumptions.listed(names)}"
