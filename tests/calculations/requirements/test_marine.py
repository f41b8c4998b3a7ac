import math

import pytest

from calculations.errors import Refusal
from calculations.requirements import marine
from calculations.requirements.assessment import Valve
from tests.calculations.requirements.faults import faults


@pytest.mark.parametrize(
    ("shell_psia", "required"), [(40, 10_290), (58, 10_290), (59, 210.6 * math.sqrt(59 * 41)), (80, 8424)]
)
def test_both_orifice_formulas(shell_psia, required):
    assert marine.assess_evaporator(70, shell_psia - 14.7, 85.3, 2).required == pytest.approx(required)


def test_an_evaporator_is_judged_at_its_lowest_setting():
    assert faults(marine.assess_evaporator(70, 65.3, 85.3, 2, [Valve(65.3, 8424)])) == []
    assert faults(marine.assess_evaporator(70, 65.3, 85.3, 2, [Valve(30, 8424)])) == ["46 CFR 54.15-15(c)"]
    assert faults(marine.assess_evaporator(60, 65.3, 85.3, 2, [Valve(60, 20_000)])) == ["46 CFR 54.15-15(a)"]


def test_tube_failure():
    assert marine.assess_tube_failure(50, 50, 150, 0.5).required == pytest.approx(46.2055)
    with pytest.raises(Refusal, match="nothing flows in"):
        marine.assess_tube_failure(50, 50, 50, 0.5)


def test_unfired_boiler():
    assert faults(marine.assess_unfired_boiler(50, 1000, [Valve(50, 1000)])) == []
    assert faults(marine.assess_unfired_boiler(50, 1000, [Valve(51, 999)])) == [
        "46 CFR 54.15-15(a)",
        "46 CFR 54.15-15(d)",
    ]


@pytest.mark.parametrize(
    ("highest", "minutes", "count"), [(53, 5, 0), (53.1, 5, 1), (53, 4.9, 1), (50, 5, 0), (49.9, 5, 1), (0, 5, 1)]
)
def test_accumulation_test(highest, minutes, count):
    assert len(faults(marine.judge_accumulation_test(50, highest, minutes))) == count


@pytest.mark.parametrize(("vent", "shutoff", "count"), [(1.5, False, 0), (1.4, False, 1), (2, True, 1)])
def test_distiller_vent(vent, shutoff, count):
    assert len(faults(marine.judge_distiller_vent(vent, shutoff_valve=shutoff))) == count
