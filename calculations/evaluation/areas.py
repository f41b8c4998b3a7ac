"""The flow area of a run: the largest of its size's in the design, its own, and what its seat and lift give."""

from contextlib import suppress
from dataclasses import replace

from calculations import flow
from calculations.devices import Size
from calculations.errors import Refusal
from calculations.evaluation.columns import blaming, problem
from calculations.evaluation.edges import agree, at_most
from calculations.evaluation.inputs import Run
from calculations.evaluation.rules import Rules
from calculations.evaluation.trial import Trial
from calculations.geometry import larger_area_in2, opened_area_in2
from calculations.rating import size_area_in2
from calculations.vocabulary import AreaBasis
from calculations.wording import say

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


def drawn_area_in2(size: Size | None, rules: Rules) -> float | None:
    """As listed, unless the size's dimensions give more than rounding explains: a low area would raise K_D."""
    listed = listed_area_in2(size, rules)
    if not (listed and size and rules.basis.design):
        return listed
    return larger_area_in2(listed, opened_area_in2(size, rules.basis.design.area_basis) or listed)


def lift_sets_area(rules: Rules) -> bool:
    return rules.basis.design is not None and rules.basis.design.area_basis == AreaBasis.LIFT


def seat_sets_area(run: Run, rules: Rules) -> bool:
    """Whether the run's own seat diameter and lift stand for its area."""
    by_lift = lift_sets_area(rules) if rules.basis.design else run.area_in2 is None
    return by_lift and run.seat_diameter_in is not None and run.lift_in is not None


def flow_area_in2(trial: Trial, rules: Rules) -> float | None:
    """Refused if the run's own area is not that of the design."""
    run = trial.run
    listed = design_area_in2(run, rules)
    seat = _seat_area_in2(trial, rules)
    own = run.area_in2 or (seat if seat_sets_area(run, rules) else None)
    if own and listed and not agree(own, listed, AREA_AGREEMENT_PCT):
        field, code = ("area_in2", "area-not-the-designs") if run.area_in2 else ("lift_in", "seat-not-the-designs")
        cause = say("against-design", cause=say(code, own=own, size=run.size, listed=listed))
        raise Refusal(problem(run, field, cause.worded()))
    drawn = drawn_area_in2(rules.sizes.get(run.size), rules)
    largest = max((area for area in (own, seat, drawn) if area), default=None)
    stated = own or listed
    if largest and stated and not agree(largest, stated, AREA_AGREEMENT_PCT):
        larger = say("larger-area-used", area=largest, stated=stated)
        of_the_run = listed and largest == seat
        trial.warn(rules.clause, say("against-design", cause=larger) if of_the_run else larger)
    if largest and largest not in (own, seat):
        trial.show("area-of-size", largest, size=run.size)
    return largest


def with_design_area(trial: Trial, rules: Rules) -> Run:
    """The run without what it says of its own area, if that is larger than the design's."""
    drawn = drawn_area_in2(rules.sizes.get(trial.run.size), rules)
    if not drawn or at_most(trial.area_in2 or 0, drawn):
        return trial.run
    return replace(trial.run, area_in2=None, seat_diameter_in=None, lift_in=None)


def _seat_area_in2(trial: Trial, rules: Rules) -> float | None:
    """From the run's lift, with the design's seat where the run gives none."""
    run = trial.run
    size = rules.sizes.get(run.size)
    diameter = run.seat_diameter_in or (size.diameter_in if size else None)
    angle = size.seat_angle_deg if run.seat_angle_deg is None and size else run.seat_angle_deg
    if not (diameter and run.lift_in):
        return None
    no_formula = lift_sets_area(rules) and angle not in flow.SEAT_FACTORS
    if no_formula and size and size.lift_in and size.diameter_in and (drawn := drawn_area_in2(size, rules)):
        return drawn * diameter * run.lift_in / (size.diameter_in * size.lift_in)  # It goes with the curtain.
    if angle is None:
        return None
    if not (lift_sets_area(rules) or seat_sets_area(run, rules)):
        return _curtain_beside_typed_area(trial, rules, diameter, run.lift_in, angle)
    with blaming(run, "seat_angle_deg"):
        area = flow.seat_area_in2(diameter, run.lift_in, angle)
    return _shown(trial, rules, area, diameter, run.lift_in, angle)


def _curtain_beside_typed_area(trial: Trial, rules: Rules, diameter: float, lift: float, angle: float) -> float | None:
    """With no design to say so, the lift sets the area if the curtain is narrower than the seat's bore."""
    if rules.basis.design or angle not in flow.SEAT_FACTORS:
        return None
    curtain = flow.seat_area_in2(diameter, lift, angle)
    typed = trial.run.area_in2 or 0
    if curtain >= flow.circle_area_in2(diameter) or at_most(larger_area_in2(typed, curtain), typed):
        return None
    return _shown(trial, rules, curtain, diameter, lift, angle)


def _shown(trial: Trial, rules: Rules, area: float, diameter: float, lift: float, angle: float) -> float:
    if round(angle) == 90:
        return trial.show("area-of-flat-seat", area, rules.clauses.seat_area, D=diameter, L=lift)
    return trial.show("area-of-bevel-seat", area, rules.clauses.seat_area, D=diameter, L=lift)
