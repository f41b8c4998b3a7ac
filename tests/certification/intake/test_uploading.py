import hashlib

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.http import Http404
from django.urls import reverse

from calculations.errors import Refusal
from certification.common.errors import Conflict
from certification.files.store import read
from certification.intake import actions
from certification.intake.models import PendingSheet
from certification.sheets import limits
from certification.testruns import actions as testruns
from tests.factories.sheets import steam_sheet
from tests.factories.testruns import opened

BARE = steam_sheet(flow_heading="Flow pressure (psi)")


@pytest.fixture
def series(world):
    return opened(world)


def send(client, series, content):
    sheet = SimpleUploadedFile("runs.csv", content)
    return client.post(reverse("intake:upload", args=[series.pk]), {"sheet": sheet}, follow=True)


def press(client, page, step, **changes):
    shown = {field.name: field.initial or "" for field in page.context["form"]}
    data = shown | changes | {"step": step, "version": page.context["pending"].version}
    return client.post(page.request["PATH_INFO"], data, follow=True)


def test_nothing_is_on_record_until_the_preview_is_confirmed(world, series, client_of):
    client = client_of(world.observer)
    page = send(client, series, steam_sheet())
    assert "Put 3 runs on record" in page.text
    assert "lapped" in page.text
    assert not series.runs.exists()

    assert "3 runs are now on record" in press(client, page, "record").text
    (upload,) = series.uploads.all()
    assert (read(upload.file), upload.file.sha256) == (steam_sheet(), hashlib.sha256(steam_sheet()).hexdigest())
    assert series.runs.first().entered["flow_pressure_psig"] == "55 psig"
    assert not PendingSheet.objects.exists()


def test_a_file_sent_again_adds_only_its_new_rows(world, series):
    sent = [actions.record_runs(series.pk, steam_sheet(rows), by=world.observer) for rows in (2, 2, 3)]
    assert [(len(one.added), one.already_on_record) for one in sent] == [(2, 0), (0, 2), (1, 2)]
    assert series.uploads.count() == 2


def test_an_answer_is_remembered_for_the_laboratory_s_next_file(world, series, client_of):
    client = client_of(world.observer)
    page = send(client, series, BARE)
    assert "gauge (psig) or absolute (psia)?" in page.text
    assert "--unit" not in page.text
    press(client, press(client, page, "update", question_0="psig"), "record")
    assert series.runs.first().data["flow_pressure_psig"] == 55

    again = send(client_of(world.engineer), opened(world), BARE)
    assert again.context["preview"].ready
    assert "corrected" in again.text


def test_a_maker_s_answers_do_not_reach_the_laboratory(world, series, client_of):
    client = client_of(world.engineer)
    press(client, press(client, send(client, series, BARE), "update", question_0="psig"), "record")
    assert series.runs.count() == 3
    assert send(client_of(world.observer), opened(world), BARE).context["preview"].questions


def test_a_change_is_shown_before_it_is_recorded(world, series, client_of):
    client = client_of(world.observer)
    page = press(client, send(client, series, steam_sheet()), "record", column_6="lot")
    assert "Nothing is on record yet" in page.text
    assert not series.runs.exists()
    assert press(client, page, "forget").context["pending"].answers == {}


def test_a_column_that_changes_its_meaning_loses_its_unit(world, series, client_of):
    client = client_of(world.observer)
    page = press(client, send(client, series, BARE), "update", question_0="psig")
    answers = press(client, page, "update", column_4="ignore").context["pending"].answers
    assert answers == {"column:Flow pressure (psi)": "ignore"}


def test_only_the_file_that_was_previewed_is_recorded(world, series):
    first = actions.send_sheet(series.pk, "a.csv", steam_sheet(1), by=world.observer)
    actions.send_sheet(series.pk, "b.csv", steam_sheet(2), by=world.observer)
    with pytest.raises(Conflict):
        actions.record_pending(series.pk, version=first.version, by=world.observer)
    assert not series.runs.exists()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "The file is empty"),
        (b"%PDF-1.7", "is a PDF"),
        (steam_sheet(day="2199-01-01"), "is in the future"),
        (steam_sheet().replace(b"1D2", b"9Z9"), "9Z9"),
        (steam_sheet(set_heading="<b>P</b>"), "&lt;b&gt;P&lt;/b&gt;"),
    ],
    ids=range(5),
)
def test_a_bad_sheet_is_explained_and_cannot_be_recorded(world, series, client_of, content, words):
    client = client_of(world.observer)
    page = send(client, series, content)
    assert words in page.text
    assert 'value="record"' not in page.text
    press(client, page, "record")
    assert not series.runs.exists()


def test_limits_and_access(world, series, client_of):
    with pytest.raises(Refusal, match="20 MB"):
        actions.send_sheet(series.pk, "a.csv", bytes(limits.MOST_BYTES + 1), by=world.observer)
    for outsider in (world.rival, world.reviewer):
        with pytest.raises(Http404):
            actions.record_runs(series.pk, steam_sheet(), by=outsider)
        assert send(client_of(outsider), series, steam_sheet()).status_code == 404
    testruns.freeze(series)
    assert "takes no more runs" in send(client_of(world.observer), series, steam_sheet()).text
