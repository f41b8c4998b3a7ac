"""What an evaluation can do without, but a signed report cannot."""

from collections.abc import Iterator, Sequence

from calculations.evaluation.columns import place_of
from calculations.evaluation.inputs import Basis, Run
from calculations.evaluation.rules import Rules
from calculations.vocabulary import Configuration, DeviceKind, Fluid
from calculations.wording import say


def unrecorded(run: Run, rules: Rules) -> Iterator[tuple[str, str]]:
    """The clause and name of each observation that the run lacks. A controller, not pressure, works a powered valve."""
    if rules.kind == DeviceKind.POWER_ACTUATED:
        return
    if run.opening_pressure_psig is None:
        opening = rules.scoped(rules.edition.opening)
        yield (
            opening.clause if opening else rules.clause,
            "burst (opening) pressure" if rules.disk else "opening pressure",
        )
    if run.reseat_pressure_psig is None and rules.recloses:
        yield rules.scoped(rules.edition.flow_pressure_clauses) or rules.clause, "reseat pressure"
    if rules.disk and not rules.production and not run.lot:
        yield rules.clauses.disk_selection, "lot"
    if rules.disk and rules.production and run.area_in2 is None:
        yield rules.clause, "net flow area"
    if rules.procedure.is_factor:
        if run.configuration == Configuration.WITH_DISK and run.marked_burst_pressure_psig is None:
            yield rules.clause, "marked burst pressure"
    elif not rules.disk and (run.fluid or rules.basis.fluid) == Fluid.GAS and run.molecular_weight is None:
        yield rules.clause, "molecular weight"


def lacks_pilot_statement(basis: Basis) -> bool:
    return basis.tested_without_pilot and not basis.pilot_statement.strip()


def blockers(runs: Sequence[Run], rules: Rules) -> list[str]:
    found = [
        f"{place_of(run)}: the {name} of {run.serial} is not recorded ({clause})."
        for run in runs
        for clause, name in unrecorded(run, rules)
    ]
    if lacks_pilot_statement(rules.basis):
        found.append(f"{say('no-pilot-statement').worded().removesuffix('.')} ({rules.clauses.pilot}).")
    return found
