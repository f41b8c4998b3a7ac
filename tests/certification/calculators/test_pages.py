from urllib.parse import parse_qsl

import pytest

from certification.calculators.registry import CALCULATORS
from tests.certification.calculators.cases import CASES

VESSEL = "/calculators/vessel/?mawp=100&fluid=air&load=1000"
STEAM = "/calculators/coefficient/?section=VIII&fluid=steam&coefficient=0.878"


def test_the_index_links_every_calculator(client):
    page = client.get("/calculators/").text
    assert [slug for slug in CALCULATORS if f'href="/calculators/{slug}/"' not in page] == []
    assert client.get("/calculators/no-such/").status_code == 404


@pytest.mark.parametrize("slug", CALCULATORS)
def test_each_answers_without_a_login_and_the_same_in_the_other_units(client, slug):
    query, expected = CASES[slug]
    blank, page = client.get(f"/calculators/{slug}/"), client.get(f"/calculators/{slug}/?{query}")
    assert (blank.context["answer"], blank.context["form"].errors, page.context["form"].errors) == (None, {}, {})
    answer = page.context["answer"]
    assert answer.figures[0].value == pytest.approx(expected, rel=0.002)
    assert answer.acceptable is not False
    assert answer.steps[0].label in page.text
    metric = client.get(f"/calculators/{slug}/{page.context['other_units']}")
    assert (metric.context["metric"], metric.context["answer"]) == (True, answer)


@pytest.mark.parametrize("slug", CALCULATORS)
def test_no_entry_breaks_a_calculator(slug):
    case, calculator = dict(parse_qsl(CASES[slug][0])), CALCULATORS[slug]
    for name in calculator(case).fields:
        for text in ("", "0", "-1", "1e-9", "1e12", "1e999", "nan", "1/0", "5 kg", "\x00"):
            form = calculator(case | {name: text})
            answer = form.answer()
            assert form.errors or (answer.figures[0].shown(metric=True) and form.given()), (name, text)


def test_bare_figures_are_metric_on_a_metric_page_and_the_answer_is_rounded_down(client):
    page = client.get(f"{STEAM}&set_pressure=6.894757&area=324.515&units=metric")
    assert "1,286&nbsp;kg/h" in page.text
    assert "Set pressure (barg)" in page.text


def test_a_shared_address_does_not_follow_the_readers_units(world, client_of):
    world.engineer.metric = True
    world.engineer.save()
    reader = client_of(world.engineer)
    assert "2,836&nbsp;lb/hr" in reader.get(f"{STEAM}&set_pressure=100&area=0.503").text
    assert "Set pressure (barg)" in reader.get("/calculators/coefficient/").text


def test_a_refusal_keeps_what_was_typed_and_gives_no_figure(client):
    page = client.get(f"{STEAM}&set_pressure=3100&area=0.503").text
    assert "its limit is 3,200 psig" in page and 'value="3100"' in page and 'id="answer"' not in page


def test_typed_text_stays_text(client):
    page = client.get(f"{STEAM}&set_pressure=<b>100</b>&area=1").text
    assert "&lt;b&gt;100" in page and "<b>100" not in page


def test_valves_that_fall_short_are_not_acceptable(client):
    page = client.get(f"{VESSEL}&valve1_set_pressure=100&valve1_capacity=999").text
    assert "Not acceptable" in page and "999 SCFM, where 1,000 SCFM is needed" in page and "Valve 3" in page


@pytest.mark.parametrize(
    ("valves", "words"),
    [
        ("valve1_set_pressure=100", "required"),
        ("valve2_set_pressure=100&valve2_capacity=1000", "from the top"),
        ("valve1_set_pressure=100&valve1_capacity=1000&valve21_set_pressure=500", "Up to 20"),
        ("valve1_set_pressure=100&valve1_capacity=1000 gpm", "cannot be expressed in SCFM"),
    ],
)
def test_no_valve_is_passed_over(client, valves, words):
    page = client.get(f"{VESSEL}&{valves}")
    assert page.context["answer"] is None
    assert words in page.text


@pytest.mark.parametrize(
    ("slug", "capacity", "provided"),
    [("hot-water-boiler", "400000 Btu/hr", 400), ("hot-water-boiler", "400", 400), ("vessel", "76.4 lb/min", 1000)],
)
def test_a_capacity_may_be_entered_as_it_is_stamped(slug, capacity, provided):
    case = dict(parse_qsl(CASES[slug][0])) | {"valve1_capacity": capacity, "prorated": ""}
    assert CALCULATORS[slug](case).answer().figures[1].value == pytest.approx(provided)


def test_a_stamp_in_btu_that_is_typed_as_pounds_is_refused_with_or_without_a_size(client):
    boiler = "/calculators/hot-water-boiler/?mawp=30&construction=cast-iron&output=900000&valve1_set_pressure=30"
    for size in ("&valve1_size=3/4", "&valve1_size=DN 20", ""):
        page = client.get(f"{boiler}&valve1_capacity=650000{size}")
        assert page.context["answer"] is None
        assert "If the stamp is in Btu/hr, the capacity is 650 lb/hr" in page.text


@pytest.mark.parametrize(("size", "provisional"), [("", True), ("&valve1_size=1", False)])
def test_a_valve_with_no_size_passes_only_provisionally(client, size, provisional):
    case = f"{VESSEL}&valve1_set_pressure=100&valve1_capacity=1000{size}"
    page = client.get(case).text
    assert ("Provisional" in page, "Meets the clauses" in page) == (provisional, not provisional)
    assert client.get(f"/api/v1{case}").json()["provisional"] is provisional


def test_a_metric_reader_gets_the_findings_in_metric_units(client):
    page = client.get(f"{VESSEL}&valve1_set_pressure=101&valve1_capacity=1000&units=metric").text
    assert "must be set at or below 100 barg" in page


@pytest.mark.parametrize(
    ("answer", "verdict"),
    [("", (True, True)), ("false", (True, False)), ("true", (False, False)), ("on", (False, False))],
)
def test_a_question_that_was_not_answered_is_not_a_no(answer, verdict):
    result = CALCULATORS["marine-distiller-vent"]({"vent_diameter": "2", "shutoff_valve": answer}).answer()
    assert (result.acceptable, result.provisional) == verdict


@pytest.mark.parametrize(("typed", "selected"), [("", ""), ("false", "false"), ("true", "true"), ("on", "true")])
def test_the_form_keeps_a_yes_or_a_no(client, typed, selected):
    page = client.get(f"/calculators/marine-distiller-vent/?vent_diameter=2&shutoff_valve={typed}").text
    assert f'<option value="{selected}" selected>' in page


def test_a_warning_stands_above_the_notes(db, client):
    page = client.get("/calculators/other-fluid/", {"fluid": "oxygen", "capacity": "498 SCFM", "to": "air"}).text
    assert page.index("too high") < page.index("</span> Note")


def changed(slug, **typed):
    return CALCULATORS[slug](dict(parse_qsl(CASES[slug][0])) | typed)


@pytest.mark.parametrize(
    ("slug", "typed", "plain"),
    [
        ("power-boiler", {"steaming_capacity": "100 BHP"}, {"steaming_capacity": "3450"}),
        ("power-boiler", {"valve1_capacity": "4,500 lb/hr"}, {}),
        ("power-boiler", {"valve1_capacity": "4500 MBH", "valve1_size": '2-1/2"'}, {"valve1_size": "2.5"}),
        ("three-valve", {"capacity": "1,000,000 Btu/hr"}, {}),
        ("vessel", {"load": "1,080", "valve1_capacity": "76.4 lb of air a minute"}, {}),
    ],
)
def test_figures_in_the_trade_s_units_give_the_same_answer(slug, typed, plain):
    ours, expected = ([one.value for one in changed(slug, **given).answer().figures] for given in (typed, plain))
    assert ours == pytest.approx(expected)


@pytest.mark.parametrize(
    ("slug", "typed"),
    [
        ("other-fluid", {"capacity": "1000 MBH"}),
        ("other-fluid", {"capacity": "10 lb air/min"}),
        ("vessel", {"valve1_capacity": "1000 MBH"}),
        ("vessel", {"fluid": "steam", "load": "1000 MBH"}),
        ("vessel", {"mawp": "1,000 bar"}),
    ],
)
def test_a_unit_of_another_fluid_or_a_doubtful_comma_is_refused(slug, typed):
    form = changed(slug, **typed)
    assert form.answer() is None
    assert list(form.errors) == [list(typed)[-1]]
