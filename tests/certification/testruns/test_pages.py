from dataclasses import replace

from django.urls import reverse

from certification.jobs import queue
from certification.testruns import actions
from certification.testruns.plots import plot
from tests.factories import designs
from tests.factories.flow_tests import basis
from tests.factories.testruns import evaluated, nine_runs, opened, steam_run


def test_a_series_is_opened_from_its_form(world, client_of):
    revision, client = designs.revision(world), client_of(world.engineer)
    assert "Example Flow Laboratory" in client.get(reverse("testruns:create", args=[revision.pk])).text
    data = {"method": "slope", "fluid": "air", "observer": world.observer.pk, "instruments": [world.gauge.pk]}
    page = client.post(reverse("testruns:open", args=[revision.pk, world.laboratory.pk]), data, follow=True)
    assert "Upload a sheet" in page.text
    assert (revision.series.get().method, revision.series.get().instruments.get()) == ("slope", world.gauge)


def test_the_page_shows_verdict_plot_working_and_who_entered(world, client_of):
    page = client_of(world.observer).get(evaluated(world).get_absolute_url()).text
    for expected in ("Acceptable", "0.855", "<svg", "51.5", "UG-131(e)", "Test Engineer", "Prepare the report"):
        assert expected in page


def test_the_page_says_what_to_test_next(world, client_of):
    page = client_of(world.engineer).get(evaluated(world, nine_runs()[:8]).get_absolute_url()).text
    assert "2J3" in page.partition("To test next: at least 1 run")[2].partition("</ul>")[0]


def test_the_page_waits_for_the_worker(world, client_of):
    series = opened(world)
    actions.add_runs(series.pk, [actions.NewRun(steam_run("V-1"))], by=world.engineer)
    page = client_of(world.engineer).get(series.get_absolute_url()).text
    assert "updates by itself" in page
    assert "Verdict" not in page


def test_a_serial_stays_text(world, client_of):
    series = evaluated(world, [steam_run("<script>x</script>")])
    for record in (series, series.runs.get()):
        page = client_of(world.engineer).get(record.get_absolute_url()).text
        assert "<script>x" not in page
        assert "&lt;script&gt;x" in page


def test_the_original_sheet_is_served_only_to_those_concerned(world, client_of):
    series = opened(world)
    actions.add_runs(series.pk, [actions.NewRun(steam_run("V-1"))], by=world.engineer, sheet=("runs.csv", b"as sent"))
    address = reverse("testruns:sheet", args=[series.uploads.get().pk])
    assert b"".join(client_of(world.observer).get(address).streaming_content) == b"as sent"
    assert client_of(world.rival).get(address).status_code == 404


def test_an_outlier_is_drawn_outside_the_band_in_its_own_shape(world):
    outcome = evaluated(world, nine_runs((0.95,) * 8 + (0.85,))).current_evaluation.outcome
    chart = plot(outcome.results[0], list(enumerate(outcome.runs, 1)), basis(method="coefficient"), metric=False)
    edges = [float(point.split(",")[1]) for point in chart.bands[0].split()]
    inside = [(mark["shape"], min(edges) < float(mark["y"]) < max(edges)) for mark in chart.marks]
    assert inside == [("dot", True)] * 8 + [("triangle", False)]


def test_a_page_keeps_watching_if_the_verdict_came_while_it_was_read(world, client_of, monkeypatch):
    series, latest = opened(world), queue.latest
    actions.add_runs(series.pk, [actions.NewRun(run) for run in nine_runs()], by=world.engineer)
    monkeypatch.setattr(queue, "latest", lambda *about: (queue.drain(), latest(*about))[1])
    pages = [client_of(world.engineer).get(series.get_absolute_url()).text for _ in range(2)]
    assert [("data-job-watch" in page, "0.855" in page) for page in pages] == [(True, False), (False, True)]


def test_a_missing_bore_leads_only_its_maker_to_the_form(world, client_of):
    revision = designs.revision(world)
    revision.sizes.update(inlet_diameter_in=None)
    address = evaluated(world, series=opened(world, revision)).get_absolute_url()
    form = reverse("supplements:fill_in", args=[revision.pk])
    assert form in client_of(world.engineer).get(address).text
    assert form not in client_of(world.observer).get(address).text


def test_a_metric_reader_is_told_in_bar_why_a_run_does_not_count(world, client_of):
    run = replace(steam_run("V-1"), flow_pressure_psig=145.038)  # 10 barg
    page = client_of(world.engineer).get(evaluated(world, [run]).get_absolute_url(), {"units": "metric"}).text
    assert "10 barg" in page.partition("Runs that do not count")[2].partition("</section>")[0]
