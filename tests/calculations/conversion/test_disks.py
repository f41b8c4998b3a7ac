import math
from dataclasses import replace

import pytest
from fluids import constants, dP_from_K

from calculations.conversion.disks import Piping, disk_system_capacity, non_reclosing_capacity, short_disk_capacity
from calculations.conversion.pipe_flow import share_of_ideal_flow
from calculations.errors import Refusal
from calculations.rating import Duty
from calculations.vocabulary import Fluid, Section

AIR, WATER = (Duty(section=Section.VIII, fluid=fluid) for fluid in (Fluid.AIR, Fluid.WATER))
SHORT = Piping(diameter_in=2, inlet_length_in=16, discharge_length_in=10)


def short(duty=AIR, area=3, pipe_nps=2, **changes):
    return short_disk_capacity(duty, 100, area, replace(SHORT, **changes), disk_nps=2, pipe_nps=pipe_nps)


def test_a_short_disk_and_a_non_reclosing_device_take_0_62():
    assert [short().value, non_reclosing_capacity(AIR, 100, 3).value] == pytest.approx([0.62 * 18.331 * 3 * 124.7] * 2)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"inlet_length_in": 16.1}, "limit is 8"),
        ({"discharge_length_in": 10.1}, "limit is 5"),
        ({"pipe_nps": 1.5}, "smaller than the disk"),
        ({"area": 3.2}, "over the pipe's"),
        ({"area": 3.4, "pipe_nps": 4, "diameter_in": 4.026}, "3.356 in² that a disk of NPS 2"),
        ({"diameter_in": 20.67}, "bore of about 2.067"),
        ({"pipe_nps": 50}, "not a nominal pipe size"),
        ({"duty": replace(AIR, back_pressure_psig=1)}, "atmosphere"),
    ],
)
def test_any_other_disk_is_not_short(changes, words):
    with pytest.raises(Refusal, match=words):
        short(**changes)


def test_pipe_flow_matches_the_fanno_tables():
    """For k = 1.4. Mach 0.3: fL/D 5.2993, P/P* 3.6191, P/P0 0.93947, A/A* 2.0351. Mach 0.5: 1.0691, P/P* 2.1381."""
    assert share_of_ideal_flow(5.2993, 0.1, 1.4) == pytest.approx(1 / 2.0351, rel=1e-4)
    assert share_of_ideal_flow(5.2993 - 1.0691, 0.93947 * 2.1381 / 3.6191, 1.4) == pytest.approx(1 / 2.0351, rel=1e-4)
    assert share_of_ideal_flow(0, 0.1, 1.4) == pytest.approx(1)


def test_a_gas_system_takes_0_9_of_its_flow_with_2_4_for_an_untested_disk():
    result = disk_system_capacity(AIR, 100, replace(SHORT, fittings_resistance=5.2993 - 2.4 - 0.26))
    assert result.value == pytest.approx(0.9 * 18.331 * math.pi * 124.7 / 2.0351, rel=1e-4)


def test_a_liquid_system_uses_up_its_pressure_in_velocity_heads():
    gpm = disk_system_capacity(WATER, 100, SHORT, flow_resistance=1).value / 0.9
    speed = gpm * constants.gallon / 60 / (math.pi * constants.inch**2)
    assert dP_from_K(1 + 0.5 + 0.26 + 1, 998.0, speed) / constants.psi == pytest.approx(110, rel=0.003)


def test_a_small_disk_in_a_large_pipe_is_rated_at_its_own_bore():
    piping = Piping(diameter_in=4.026, inlet_length_in=0, discharge_length_in=0)
    gpm = disk_system_capacity(WATER, 100, piping, 2.5, disk_nps=1).value
    assert gpm == pytest.approx(0.9 * 4.814 * 0.8643 * math.sqrt(62.3058 * 110 / 4), rel=1e-4)


def test_a_system_names_each_default_that_it_took():
    def warnings(piping, *resistance, **disk):
        findings = disk_system_capacity(AIR, 100, piping, *resistance, **disk).findings
        return " ".join(finding.message for finding in findings if finding.severity == "warning")

    assert all(words in warnings(SHORT) for words in ("0.02", "0.5", "K_R is 2.4", "as large as the pipe"))
    stated = replace(SHORT, friction_factor=0.02, fittings_resistance=0.5)
    assert warnings(stated, 2.4, disk_nps=2) == ""
    assert "Fanning" in warnings(replace(stated, friction_factor=0.005), 2.4, disk_nps=2)
