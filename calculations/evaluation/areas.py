"""The flow area of a run: its own, its seat's, or its size's in the design."""

from contextlib import suppress

from calculations import flow
from calculations.devices import Size
from calculations.errors import Refusal
from calculations.evaluation.columns import blaming, problem
from calculations.evaluation.edges import agree
from calculations.evaluation.inputs import Run
from calculations.evaluation.rules import Rules
from calculations.evaluation.trial import Trial
from calculations.rating import size_area_in2
from calculations.rounding import readable
from calculations.vocabulary import AreaBasis

AREA_AGREEMENT_PCT = 2
"""Room for a measured area against the drawing's."""


def listed_area_in2(size: Size | None, rules: Rules) -> float | None:
    """The area of a size of the design, if its table gives enough for one."""
    if size and rules.basis.design:
        with suppress(Refusal):
            return float(size_area_in2(size, rules.basis.design.area_basis))
    return None


def design_area_in2(run: Run, rules: Rules) -> float | None:
    return listed_area_in2(rules.sizes.get(run.size), rules)


def seat_sets_area(run: Run, rules: Rules) -> bool:
    """Whether the run's own seat diameter and lift stand for its area."""
    design = rules.basis.design
    by_lift = design.area_basis == AreaBasis.LIFT if design else run.area_in2 is None
    return by_lift and run.seat_diameter_in is not None and run.lift_in is not None


def flow_area_in2(trial: Trial, rules: Rules) -> float | None:
    """The run's area, which must agree with the design's."""
    run, listed = trial.run, design_area_in2(trial.run, rules)
    own = run.area_in2 or _seat_area_in2(trial, rules)
    if own and listed and not agree(own, listed, AREA_AGREEMENT_PCT):
        cause = f"{readable(own)} in² contradicts the design, which gives size {run.size} {readable(listed)} in²."
        raise Refusal(problem(run, "area_in2", cause))
    if listed and not own:
        return trial.show("area-of-size", listed, size=run.size)
    return own


def _seat_area_in2(trial: Trial, rules: Rules) -> float | None:
    run, size = trial.run, rules.sizes.get(trial.run.size)
    angle = size.seat_angle_deg if run.seat_angle_deg is None and size else run.seat_angle_deg
    if not (seat_sets_area(run, rules) and run.seat_diameter_in and run.lift_in) or angle is None:
        return None
    with blaming(run, "seat_angle_deg"):
        area = flow.seat_area_in2(run.seat_diameter_in, run.lift_in, angle)
    seat = {"D": run.seat_diameter_in, "L": run.lift_in}
    if round(angle) == 90:
        return trial.show("area-of-flat-seat", area, rules.clauses.seat_area, **seat)
    return trial.show("area-of-bevel-seat", area, rules.clauses.seat_area, **seat)
