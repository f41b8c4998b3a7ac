import pytest
from fluids import constants
from fluids.compressible import P_critical_flow
from fluids.safety_valve import API520_N, API520_A_g

from calculations import flow
from calculations.errors import Refusal
from calculations.vocabulary import Method, Section

FIGURE_11_1 = dict(
    zip(
        [*(1 + step / 50 for step in range(36)), 2.0, 2.2],
        map(
            int,
            "315 318 320 322 324 327 329 331 333 335 337 339 341 343 345 347 349 351 352 354 356 358 359 361 363 364 "  # noqa: SIM905
            "366 368 369 371 372 374 376 377 379 380 400 412".split(),
        ),
        strict=True,
    )
)


def test_gas_constant_reproduces_figure_11_1():
    assert {k: flow.gas_constant(k) for k in FIGURE_11_1} == pytest.approx(FIGURE_11_1, abs=1)


@pytest.mark.parametrize("k", [0.99, 2.3, float("nan")])
def test_k_outside_the_figure_is_refused(k):
    with pytest.raises(Refusal, match="specific heat ratio"):
        flow.gas_constant(k)


def test_gas_flow_agrees_with_api_520():
    lb_hr = flow.gas_flow_lb_hr(1.0, 300, flow.gas_constant(1.13), 44.09, 200, 0.9)
    area = API520_A_g(lb_hr * constants.lb / 3600, 659.67 / 1.8, 0.9, 44.09, 1.13, 300 * constants.psi, Kd=1)
    assert area / constants.inch**2 == pytest.approx(1, rel=0.002)


@pytest.mark.parametrize("k", [1.05, 1.135, 1.4, 1.67])
def test_choking_agrees_with_fluids(k):
    limit = P_critical_flow(100, k)
    flow.require_choked(100, limit, k)
    with pytest.raises(Refusal, match="back pressure"):
        flow.require_choked(100, limit + 0.01, k)


@pytest.mark.parametrize("psia", [1520, 2000, 3200])
def test_high_pressure_factor_agrees_with_api_520(psia):
    assert flow.high_pressure_factor(psia, Section.VIII) == pytest.approx(API520_N(psia * constants.psi), rel=0.001)


@pytest.mark.parametrize(
    ("psia", "section", "method", "factor"),
    [
        (1514.7, Section.VIII, Method.COEFFICIENT, 1),
        (1514.8, Section.VIII, Method.COEFFICIENT, 711.27912 / 713.80784),
        (1514.8, Section.I, Method.COEFFICIENT, 1),
        (2000, Section.I, Method.SLOPE, 618.8 / 602.6),
        (2000, Section.VIII, Method.SLOPE, 1),
        (2000, Section.I, Method.THREE_VALVE, 1),
        (3214.7, Section.III, Method.COEFFICIENT, 387.27818 / 324.19076),
        (3214.8, Section.I, Method.COEFFICIENT, 1),
    ],
)
def test_where_the_high_pressure_factor_applies(psia, section, method, factor):
    assert flow.high_pressure_factor(psia, section, method) == pytest.approx(factor)


def test_seat_areas():
    assert flow.seat_area_in2(2, 0.1, 90) == pytest.approx(0.628319)
    assert flow.seat_area_in2(2, 0.1, 45) == pytest.approx(0.444221)
    with pytest.raises(Refusal, match="seat angle"):
        flow.seat_area_in2(2, 0.1, 60)


def test_mass_and_volume_formulas_agree_once_referenced():
    hot_air = flow.air_referenced_to_60f(flow.air_flow_lb_hr(1, 100, 200), 200)
    assert flow.air_scfm(hot_air) == pytest.approx(1833.1, rel=1e-4)
    hot_water = flow.water_referenced_to_70f(flow.water_flow_lb_hr(1, 100, 60), 60)
    assert flow.water_gpm(hot_water) == pytest.approx(379.99, rel=1e-3)
