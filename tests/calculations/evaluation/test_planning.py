import pytest

from calculations.errors import Refusal
from calculations.evaluation import evaluate
from calculations.evaluation.planning import plan_tests
from tests.factories.flow_tests import basis, design, said, size, valve

SIZES = [
    size(name, area, 15, 300, inlet_diameter_in=inlet)
    for name, area, inlet in (("D", 0.1, 1), ("E", 0.2, 1), ("G", 0.5, 1.5), ("J", 1.5, 2), ("L", 3, 3))
]


def planned(method="coefficient", fluid="steam", fluids=None, **more):
    return basis(method=method, fluid=fluid, design=design(*SIZES, fluids=fluids or [fluid]), **more)


def points(plan):
    return [(run.size, run.set_pressure_psig) for run in plan.runs]


def test_a_coefficient_takes_the_smallest_middle_and_largest_size_over_their_range():
    plan = plan_tests(planned())
    assert points(plan) == [(name, pressure) for name in "DGL" for pressure in (15, 160, 300)]
    assert plan.runs[-1].expected_flow == pytest.approx(0.975 * 51.5 * 3 * 344.7)


def test_the_plan_keeps_within_the_laboratory():
    """Size L reaches 12,000 lb/hr at 79.66 psia, a set pressure of 59.05; 220 psig flowing is 200 set."""
    plan = plan_tests(planned(), max_pressure_psig=220, max_flow=12_000)
    assert (points(plan)[2], points(plan)[-1], plan.feasible) == (("D", 200), ("L", 59), True)
    assert said(plan, "size L to only 59 of its 300 psig", "warning")


def test_a_laboratory_that_is_too_small():
    plan = plan_tests(planned(), max_flow=500)
    assert not plan.feasible
    assert said(plan, "G, J, L", "error")


def test_a_three_valve_plan_at_a_chosen_pressure():
    assert (
        points(plan_tests(planned("three-valve"), max_flow=2000, set_pressure_psig=100))
        == [("D", 100)] * 3 + [("E", 100)] * 3
    )


@pytest.mark.parametrize(
    ("on", "count"),
    [
        (planned(fluid="air", fluids=["air", "steam"]), 10),
        (planned("slope", "gas"), 20),
        (planned("log-line", "water"), 20),
        (planned("three-size", "air"), 9),
        (planned("combination", "air"), 4),
        (planned(section="I"), 9),
        (planned(section="IV", service="steam-boiler"), 9),
    ],
)
def test_runs_made_as_planned_are_acceptable(on, count):
    gas = {"molecular_weight": 28.013, "specific_heat_ratio": 1.4, "temperature_f": 60} if on.fluid == "gas" else {}
    runs = [
        valve(
            f"P{number}",
            run.expected_flow,
            run.set_pressure_psig,
            size=run.size,
            capacity_unit=run.unit,
            fluid=run.fluid,
            flow_pressure_psig=run.flow_pressure_psig,
            configuration=run.configuration,
            flow_resistance=0.5,
            **gas,
        )
        for number, run in enumerate(plan_tests(on).runs)
    ]
    assert (len(runs), evaluate(runs, on).verdict) == (count, "acceptable")


def test_a_plan_needs_sizes_and_real_limits():
    with pytest.raises(Refusal, match="needs a design"):
        plan_tests(basis())
    with pytest.raises(Refusal, match="flow limit"):
        plan_tests(planned(), max_flow=0)
