"""The same serials, readings, sheet or drawing in another series or design, as each signer is told of it."""

from dataclasses import replace

import pytest
from django.urls import reverse
from django.utils import timezone

from calculations.evaluation.inputs import Run
from certification.files.store import store
from certification.intake.actions import record_runs
from certification.jobs import queue
from certification.reports.match_wording import worded_matches
from certification.testruns import actions
from certification.testruns.likeness import Readings, same_readings
from tests.factories import designs, renewals, reports, reviews, testruns
from tests.factories.api import Api, csv_of, row_of
from tests.factories.organizations import PDF

OTHER_KD = [kd - 0.0317 for kd in testruns.NINE_KD]


def opened(world, name, drawing=None, maker=None, by=None, method="coefficient", fluid="steam", **design):
    """A series of a new design, which has a drawing of its own unless one is named."""
    revision = designs.revision(world, name, maker=maker, fluids=[fluid], **design)
    revision.drawing = store(PDF + (drawing or name).encode(), "drawing.pdf")
    revision.save()
    setup = {"laboratory_id": world.laboratory.pk, "observer_id": world.observer.pk, "instrument_ids": [world.gauge.pk]}
    return actions.open_series(revision.pk, method=method, fluid=fluid, by=by or world.engineer, **setup)


def flowed(world, name, runs=None, **options):
    return testruns.evaluated(world, runs, opened(world, name, **options), by=options.get("by"))


def renamed(runs, prefix):
    return [replace(run, serial=f"{prefix}{number}") for number, run in enumerate(runs, start=1)]


def said(series, reader):
    return [match.text for match in worded_matches(series, reader)]


def test_different_tests_of_different_designs_match_nothing(world):
    flowed(world, "EX-A")
    assert said(flowed(world, "EX-B", renamed(testruns.nine_runs(OTHER_KD), "B")), world.reviewer) == []


@pytest.mark.parametrize("spelling", ["v-101", "V 101", "V101", "V–101"])
def test_a_serial_is_found_however_it_is_spelled(world, spelling):
    first = flowed(world, "EX-A")
    runs = renamed(testruns.nine_runs(OTHER_KD), "B")
    runs[3] = replace(runs[3], serial=spelling)
    (text,) = said(flowed(world, "EX-B", runs), world.reviewer)
    assert text.startswith(f"{first} (EX-A, revision 1, tested for ")
    assert text.endswith("acceptable, no report) has the same serial as run 4.")


def test_another_makers_serials_are_a_coincidence_but_its_readings_are_not(world):
    rival = {"maker": world.rival_company, "by": world.rival}
    series = flowed(world, "EX-A", renamed(testruns.nine_runs(), ""))
    flowed(world, "RV-1", renamed(testruns.nine_runs(OTHER_KD), ""), **rival)
    assert said(series, world.reviewer) == []
    flowed(world, "RV-2", renamed(testruns.nine_runs(), "R"), **rival)
    assert "RV-2" in said(series, world.reviewer)[0]
    assert said(series, world.engineer) == [
        "Another series has the same readings as runs 1 to 9. The reviewer is shown which."
    ]


def test_readings_are_found_under_other_serials_sizes_dates_and_units(world):
    first = flowed(world, "EX-A")
    series = opened(world, "EX-B")
    for size in series.revision.sizes.all():
        size.name = f"New {size.name}"
        size.save()
    rows = [
        {
            "Serial": run.serial,
            "Size": f"New {run.size}",
            "Test date": str(run.test_date),
            "Set pressure (barg)": f"{run.set_pressure_psig / 14.50377:.2f}",
            "Opening pressure (barg)": f"{run.opening_pressure_psig / 14.50377:.2f}",
            "Flow pressure (barg)": f"{run.flow_pressure_psig / 14.50377:.2f}",
            "Capacity (kg/h)": f"{run.capacity * 0.45359237:.0f}",
        }
        for run in renamed(testruns.nine_runs(days_ago=3), "B")
    ]
    record_runs(series.pk, rows, by=world.engineer)
    assert said(series, world.reviewer)[0].endswith("has the same readings as runs 1 to 9.")
    assert said(first, world.reviewer)[0].endswith("has the same readings as runs 1 to 9.")


def test_a_volume_flow_is_found_as_a_mass_flow():
    by_volume = Readings({"set_pressure_psig": 100, "capacity": 1000, "capacity_unit": "SCFM"}, {})
    by_mass = {"set_pressure_psig": 100, "capacity": 4584, "capacity_unit": "lb/hr"}  # 1000 × 60 × 0.0764
    assert same_readings(by_volume, Readings(by_mass, {}))
    assert not same_readings(by_volume, Readings(by_mass | {"capacity": 4600}, {}))


def test_a_correction_is_matched_by_its_new_figures(world):
    flowed(world, "EX-A")
    series = flowed(world, "EX-B", renamed(testruns.nine_runs(OTHER_KD), "B"))
    copied = actions.NewRun(replace(testruns.nine_runs()[0], serial="v101"))
    actions.correct_run(series.runs.first().pk, copied, reason="Wrong line", by=world.engineer)
    assert said(series, world.reviewer)[0].endswith("the same readings as run 1, and the same serial as run 1.")


def test_the_same_file_is_named(world):
    sheet = csv_of([row_of(run) for run in testruns.nine_runs()]).read()
    for name in ("EX-A", "EX-B"):
        series = opened(world, name)
        record_runs(series.pk, sheet, by=world.engineer, name=f"{name}.csv")
    assert said(series, world.reviewer)[0].endswith("and the same file as “EX-B.csv”.")


def test_a_refused_series_does_not_disappear_behind_a_new_type_number(world, client_of):
    refused = flowed(world, "EX-A", testruns.nine_runs((0.7, *testruns.NINE_KD[1:])), drawing="one drawing")
    actions.abandon_series(refused.pk, reason="A fresh start", by=world.engineer)
    series = flowed(world, "EX-B", renamed(testruns.nine_runs(OTHER_KD), "B"), drawing="one drawing")
    report = reports.submitted(world, series)
    words = f"has the same drawing file. {refused}: refused, abandoned."
    for route in ("reviews:detail", "reviews:accept"):
        assert words in client_of(world.reviewer).get(reverse(route, args=[report.pk])).text
    assert words in client_of(world.reviewer).get(reverse("reviews:design", args=[series.revision_id])).text
    assert words in Api(world.reviewer).get(f"reports/{report.pk}/review/")["for_reviewer"]["matches"][0]
    assert said(series, world.observer) == ["Another design has the same drawing file. The reviewer is shown which."]


def test_a_later_revision_may_keep_its_drawing(world):
    second = reviews.revised(flowed(world, "EX-A").revision)
    runs = renamed(testruns.nine_runs(OTHER_KD), "B")
    assert said(testruns.evaluated(world, runs, testruns.opened(world, second)), world.reviewer) == []


def test_runs_that_a_three_size_series_took_over_are_no_match(world):
    one_size = opened(world, "RD-1", method="one-size", fluid="air", device_kind="rupture-disk", designator="UD")
    burst = {"set_pressure_psig": 15, "opening_pressure_psig": 15, "flow_pressure_psig": 16, "lot": "L"}
    runs = [
        Run(serial=name, size="1D2", flow_resistance=0.5, test_date=timezone.localdate(), **burst) for name in "ABC"
    ]
    reports.submitted(world, testruns.evaluated(world, runs, one_size))
    three_size = testruns.opened(world, one_size.revision, "three-size", "air")
    actions.join_series(three_size.pk, earlier_id=one_size.pk, by=world.engineer)
    queue.drain()
    assert said(one_size, world.reviewer) == said(three_size, world.reviewer) == []


def test_an_assembler_is_told_only_that_the_makers_records_match(world):
    runs = renamed(testruns.nine_runs(), "P-")
    certification = reviews.certified(world, certifying := flowed(world, "EX-A", runs))
    certification.design.assembler_authorizations.create(
        assembler=world.assembler_company, granted_on=timezone.localdate()
    )
    test = renewals.flowed(world, renewals.scheduled(world, certification, world.assembler_company))
    assert said(test.series, world.assembler) == [
        "Another series has the same serials as runs 1, 2. The reviewer is shown which."
    ]
    assert said(test.series, world.reviewer)[0].startswith(f"{certifying} (EX-A")
