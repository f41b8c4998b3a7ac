"""Samples of certifications whose figure is not a coefficient."""

from dataclasses import replace

import pytest
from django.utils import timezone

from calculations.errors import Refusal
from calculations.evaluation.inputs import Run
from calculations.vocabulary import Fluid, Method
from certification.renewals import comparison
from certification.renewals.actions import Pick
from tests.factories import register, testruns
from tests.factories.renewals import decided, flowed, scheduled, status


def certified_as(world, method, value, *, figure=(), **options):
    return register.certification(
        world, figures=[replace(register.K, method=method, value=value, **dict(figure))], **options
    )


def test_a_listed_capacity_is_tested_only_at_its_size_and_pressure(world):
    certification = certified_as(world, Method.THREE_VALVE, 690, figure={"size": "1D2", "set_pressure_psig": 100})
    with pytest.raises(Refusal) as refusal:
        scheduled(world, certification, samples=[Pick("A", "2J3", 100), Pick("B", "1D2", 150)])
    assert "not a certified size" in refusal.value.problems[0]
    assert "100 psig only" in refusal.value.problems[1]
    decided(world, flowed(world, scheduled(world, certification)))
    assert status(certification) == "current"


def test_disks_pass_on_their_flow_resistance(world):
    disk = {"device_kind": "rupture-disk", "designator": "UD", "fluids": ["air"]}
    certification = certified_as(world, Method.THREE_SIZE, 2.0, figure={"fluid": Fluid.AIR}, **disk)
    test = scheduled(world, certification)
    burst = {"size": "1D2", "set_pressure_psig": 100, "opening_pressure_psig": 101, "test_date": timezone.localdate()}
    burst["flow_pressure_psig"] = 105
    runs = [
        Run(serial=serial, flow_resistance=value, area_in2=0.13, **burst)
        for serial, value in (("P-1", 1.5), ("P-2", 1.8))
    ]
    testruns.evaluated(world, runs, test.series)
    test = decided(world, test)
    assert status(certification) == "current"
    assert [point.percent for point in comparison.rounds(test, world.engineer)[0].points] == pytest.approx([75, 90])
