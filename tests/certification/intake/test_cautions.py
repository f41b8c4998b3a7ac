"""What the preview checks before runs become permanent, on the page and in the API."""

import pytest

from certification.intake import actions
from tests.certification.intake.test_uploading import send
from tests.factories import designs, organizations, register, renewals, testruns
from tests.factories.api import Api, csv_of, row_of


def rows(**more):
    return [row_of(run) | more for run in testruns.nine_runs()]


@pytest.fixture
def both(client_of):
    """The text of the page, and the API's answer, for the same rows."""

    def previews(user, series, sent, **expect):
        answer = Api(user).post(f"series/{series.pk}/runs/preview/", {"file": csv_of(sent)}, **expect)
        return send(client_of(user), series, csv_of(sent).read()).text, answer

    return previews


def test_a_sound_sheet_gets_no_warning(world, both):
    page, answer = both(world.observer, testruns.opened(world), rows())
    assert "alert-warning" not in page
    assert answer["warnings"] == []


def test_dates_outside_the_acceptances_and_a_calibration_are_each_said_once(world, both):
    series, early = testruns.opened(world), rows(**{"Test date": "1999-12-30"})
    page, answer = both(world.observer, series, early)
    causes = ("Laboratory was not accepted", "was not an accepted Authorized Observer", "had no valid calibration")
    for cause, warning in zip(causes, answer["warnings"], strict=True):
        assert warning.startswith("Rows 2 to 10 (1999-12-30): ") and cause in warning
        assert page.count(cause) == 1
    assert "Put 9 runs on record" in page
    assert (
        Api(world.observer).post(f"series/{series.pk}/runs/", {"file": csv_of(early)})["warnings"] == answer["warnings"]
    )


def test_serials_that_were_not_picked_are_refused_beforehand(world, both):
    test = renewals.scheduled(world, register.certification(world))
    page, answer = both(world.observer, test.series, rows(), expect=422)
    assert page.count("is not one of the samples that the reviewer picked") == 1
    assert 'value="record"' not in page
    assert "is not one of the samples" in answer["problems"][0]["message"]


def test_serials_and_a_file_of_another_series_are_pointed_out(world, both):
    first = testruns.opened(world)
    actions.record_runs(first.pk, csv_of(rows()).read(), by=world.observer)
    page, answer = both(world.technician, testruns.opened(world), rows())
    assert f"Rows 2 to 10: the serial is also in {first} (" in page
    assert answer["warnings"][1].startswith(f"This very file is on record in {first}")


def test_a_series_at_another_laboratory_is_never_named(world, both):
    first = testruns.evaluated(world)
    laboratory = organizations.accepted_laboratory("Second Example Laboratory")
    observer, clerk = organizations.observer("second", laboratory), organizations.person("clerk", laboratory)
    setup = {"observer_id": observer.pk, "instrument_ids": [organizations.instrument(laboratory).pk]}
    how = {"method": "coefficient", "fluid": "steam", "laboratory_id": laboratory.pk, "by": world.engineer}
    series = testruns.actions.open_series(designs.revision(world, "EX-900").pk, **how, **setup)
    page, answer = both(observer, series, rows())
    assert [one.split(". ")[0] for one in answer["warnings"]] == ["Rows 2 to 10: the serial is also in another series"]
    assert str(first.revision) not in page
    assert both(clerk, series, rows())[1]["warnings"] == []


def test_a_run_on_another_fluid_is_pointed_out(world):
    sent = rows()
    sent[0] |= {"Fluid": "air", "Temperature (F)": 60, "Capacity (lb/hr)": 700, "Steam quality (%)": None}
    answer = Api(world.observer).post(f"series/{testruns.opened(world).pk}/runs/preview/", {"rows": sent})
    assert answer["warnings"][0].startswith("Row 1: tested on air, but this series is on steam.")


def test_a_sheet_that_contradicts_the_design_says_so_once(world, both):
    page, _ = both(world.observer, testruns.opened(world), rows(Size="9Z9"), expect=422)
    assert page.count("Either the sheet or the design may be wrong") == 1
    assert "Rows 2 to 10, Size: “9Z9” is not a size" in page


def test_the_api_takes_changed_rows_as_corrections_only_with_a_reason(world):
    lab, at, sent = Api(world.observer), f"series/{testruns.opened(world).pk}/runs/", rows()
    old = lab.post(at, {"rows": sent[:8]})["added"][0]
    sent[0]["Capacity (lb/hr)"] = 430
    assert "only with a `reason`" in lab.post(at + "preview/", {"rows": sent}, expect=422)["problems"][-1]["message"]
    lab.post(at, {"rows": sent}, expect=422)

    again = {"rows": sent, "reason": "Misread."}
    preview = lab.post(at + "preview/", again)
    difference = {"field": "capacity", "old": old["entered"]["capacity"], "new": "430 lb/hr"}
    assert preview["changed"] == [
        {"place": "Row 1", "run_id": old["id"], "differences": [difference], "choice": "correct"}
    ]
    assert (len(preview["to_add"]), preview["already_on_record"]) == (1, 7)
    assert "no such row" in lab.post(at, again | {"choices": {"Row 5": "add"}}, expect=422)["detail"]
    done = lab.post(at, again)
    assert ([run["number"] for run in done["corrected"]], [run["number"] for run in done["added"]]) == ([1], [9])
    assert done["corrected"][0]["corrections"][0]["reason"] == "Misread."


def test_a_sheet_that_is_refused_is_not_said_to_be_fit_for_the_record(world, both):
    page, _ = both(world.observer, testruns.opened(world), rows(Fluid="air", Size="9Z9"), expect=422)
    assert "Check these too" in page and "can go on record" not in page
    assert "first change its test fluid" in page
