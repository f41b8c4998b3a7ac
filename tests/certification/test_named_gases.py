"""A named gas, from a sheet or a form to a rating."""

import json
import math

import pytest
from django.urls import reverse
from django.utils import timezone

from calculations.errors import Refusal
from calculations.rating import Duty, rate
from calculations.vocabulary import Fluid, Section
from certification.intake.actions import record_runs
from certification.intake.queries import plan_for
from certification.jobs import queue
from certification.organizations.models import Scope
from certification.sheets import SheetError, read_runs
from certification.sheets.export import runs_table
from certification.testruns import actions
from certification.testruns.models import Series
from certification.testruns.readiness import blockers
from tests.factories import designs, testruns
from tests.factories.api import Api
from tests.factories.register import LONG_TERM, certification

ROW = {"Serial": "V-1", "Size": "1D2", "Set pressure (psig)": 100, "Capacity (lb/hr)": 1000}
Z_AT_70F = {69.7: 0.99894, 124.7: 0.99818, 179.7: 0.99748, 289.7: 0.99631}
"""Of nitrogen, by psia, as CoolProp gives it."""


def on_nitrogen(number, size, set_psig, unit, **more):
    """A valve with a K_D of 0.9, at 70 °F. A flow in SCFM is corrected to 60 °F, as for air."""
    psia = round(1.1 * set_psig + 14.7, 1)
    rankine = 530 if unit == "lb/hr" else 520
    lb_hr = 0.9 * 356.03 * designs.SIZES[size][2] * psia * math.sqrt(28.013 / (Z_AT_70F[psia] * rankine))
    return {
        "Serial": f"V-{number}",
        "Size": size,
        "Test date": timezone.localdate().isoformat(),
        "Set pressure (psig)": set_psig,
        "Opening pressure (psig)": set_psig,
        "Reseat pressure (psig)": set_psig - 2,
        "Flow pressure (psig)": psia - 14.7,
        "Temperature (F)": 70,
        f"Capacity ({unit})": lb_hr if unit == "lb/hr" else lb_hr / (60 * 0.0764 * 28.013 / 28.97),
    } | more


def series_for_air(world, method="coefficient", gas="nitrogen", fluids=("air",)):
    revision = designs.revision(world, fluids=list(fluids))
    if method != "coefficient":
        revision.sizes.exclude(name="1D2").delete()
    setup = {"laboratory_id": world.laboratory.pk, "observer_id": world.observer.pk, "instrument_ids": [world.gauge.pk]}
    return actions.open_series(revision.pk, method=method, fluid="gas", gas=gas, by=world.engineer, **setup)


def judged(world, series, rows):
    record_runs(series.pk, rows, by=world.technician)
    queue.drain()
    series.refresh_from_db()
    return series.current_evaluation.outcome


@pytest.mark.parametrize("cells", [{"Fluid": "N₂"}, {"Test gas": "GN2"}, {"Fluid": "gas", "Gas": "Nitrogen"}])
def test_a_sheet_names_the_gas_and_its_export_reads_back(cells):
    (run,) = read_runs([ROW | cells]).runs
    assert (run.fluid, run.gas) == (Fluid.GAS, "nitrogen")
    headings, (row,) = runs_table([run])
    assert read_runs([dict(zip(headings, row, strict=True))]).runs == (run,)


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"Fluid": "C4H10"}, "Row 1, Fluid: “C4H10” could be butane or isobutane"),
        ({"Fluid": "N2/O2"}, "Row 1, Fluid: .* write “gas” and give its molecular weight"),
        ({"Fluid": "air", "Gas": "argon"}, "Row 1, Gas: “argon” contradicts the fluid “air”"),
        ({"Fluid": "He", "Gas": "argon"}, "Row 1, Gas: “argon” contradicts the fluid “He”"),
    ],
)
def test_a_sheet_is_refused_where_its_gas_is_in_doubt(cells, words):
    with pytest.raises(SheetError, match=words):
        read_runs([ROW | cells])


@pytest.mark.parametrize("unit", ["lb/hr", "SCFM"])
@pytest.mark.parametrize(
    ("method", "plan"),
    [
        ("coefficient", [(size, psig) for size in designs.SIZES for psig in (50, 150, 250)]),
        ("slope", [("1D2", psig) for psig in (50, 100, 150, 250)]),
        ("three-valve", [("1D2", 100)] * 3),
    ],
)
def test_a_design_for_air_is_certified_on_nitrogen_by_a_laboratory_for_air(world, method, plan, unit):
    Scope.objects.exclude(fluid="air").delete()
    series = series_for_air(world, method)
    outcome = judged(world, series, [on_nitrogen(number, *run, unit) for number, run in enumerate(plan)])
    assert blockers(series) == []
    air = Duty(section=Section.VIII, fluid=Fluid.AIR)
    rated = rate(outcome.results[0].figure, air, 100, design=series.revision.as_design(), size="1D2").capacity
    earned = 0.9 * 0.9 * 18.331 * 0.1257 * 124.7
    assert 0.998 * earned <= rated <= 1.0001 * earned


def test_a_laboratorys_limit_for_air_holds_for_nitrogen_and_admits_no_other_gas(world):
    """Size 1D2 passes 1,148 lb/hr at 100 psig, which is 259 SCFM of nitrogen."""
    Scope.objects.exclude(fluid="air").delete()
    Scope.objects.update(max_flow=250)
    series = series_for_air(world, "three-valve")
    assert max(run.expected_flow for run in plan_for(series).runs) < 250 * 60 * 0.0764
    judged(world, series, [on_nitrogen(1, "1D2", 100, "lb/hr")])
    assert "accepted on air only up to 250 SCFM" in " ".join(blockers(series))
    series.gas = "argon"
    with pytest.raises(Refusal, match="not accepted today for tests on argon"):
        plan_for(series)


def test_a_laboratorys_limit_for_gas_is_held_against_the_mass_of_a_standard_volume(world):
    Scope.objects.exclude(fluid="gas").delete()
    Scope.objects.update(max_flow=1000)
    series = series_for_air(world, "three-valve")
    judged(world, series, [on_nitrogen(1, "1D2", 100, "SCFM")])
    assert "accepted on gas only up to 1,000 lb/hr" in " ".join(blockers(series))


def test_the_form_and_the_api_open_a_series_on_a_named_gas(world, client_of):
    revision = designs.revision(world, fluids=["air"])
    chosen = {"method": "slope", "fluid": "carbon dioxide", "observer": world.observer.pk}
    address = reverse("testruns:open", args=[revision.pk, world.laboratory.pk])
    page = client_of(world.engineer).post(address, chosen, follow=True)
    assert "on carbon dioxide" in page.text
    assert Series.objects.get().as_basis().gas == "carbon dioxide"
    new = {"revision_id": revision.pk, "laboratory_id": world.laboratory.pk, "observer_id": world.observer.pk}
    new |= {"method": "slope", "gas": "N2"}
    assert Api(world.engineer).post("series/", new | {"fluid": "gas"}, expect=201)["gas"] == "nitrogen"
    assert "a series on air has none" in str(Api(world.engineer).post("series/", new | {"fluid": "air"}, expect=422))


def test_the_gas_of_a_run_is_entered_in_the_grid_and_corrected_in_the_form(world, client_of):
    series = testruns.opened(world, designs.revision(world, fluids=["air"]), fluid="gas")
    client = client_of(world.observer)
    row = {name: str(value) for name, value in on_nitrogen(1, "1D2", 100, "lb/hr", fluid="CO").items()}
    row = {
        "serial": row.pop("Serial"),
        "size": row.pop("Size"),
        "set_pressure_psig": row.pop("Set pressure (psig)"),
    } | row
    client.post(
        reverse("intake:grid", args=[series.pk]), {"draft": json.dumps({"rows": [row], "units": {}, "answers": {}})}
    )
    run = series.runs.get()
    assert "carbon monoxide" in client.get(run.get_absolute_url()).text

    address = reverse("intake:correct", args=[run.pk])
    shown = {
        field.name: "" if field.initial is None else field.initial for field in client.get(address).context["form"]
    }
    client.post(address, shown | {"gas": "nitrogen", "reason": "The wrong cylinder was noted."})
    assert list(run.corrections.get().changes) == ["gas"]
    assert Api(world.observer).get(f"runs/{run.pk}/")["readings"]["gas"] == "nitrogen"


def test_a_calculator_takes_a_gas_by_any_spelling(client):
    """355.67 × 0.8 × 124.7 × √(31.999 / (0.9937 × 520)), with CoolProp's Z."""
    page = client.get("/calculators/coefficient/?section=VIII&fluid=O2&coefficient=0.8&area=1&set_pressure=100")
    assert page.context["answer"].figures[0].value == pytest.approx(
        355.67 * 0.8 * 124.7 * (31.999 / 0.9937 / 520) ** 0.5, rel=2e-4
    )
    assert '<option value="oxygen" selected>' in page.text
    assert ("Fluid", "Oxygen") in page.context["form"].given()


@pytest.mark.parametrize(("direction", "scfm"), [("", 591), ("available", 523)])
def test_the_conversion_is_told_its_direction_in_the_api(db, direction, scfm):
    answer = Api().get("calculators/other-fluid/", fluid="oxygen", capacity="498 SCFM", to="air", direction=direction)
    assert answer["figures"][1]["shown"] == scfm


def test_the_directory_rates_and_finds_for_a_named_gas(world, client):
    """0.855 × 355.67 × 0.5809 × 124.7 × √(31.999 / (0.9937 × 520)) is 5,481.7 lb/hr."""
    certified = certification(world, "A", term=LONG_TERM, fluids=["gas"])
    need = {"fluid": "oxygen", "set_pressure": 100, "capacity": 5000}
    assert "5,481" in client.get(reverse("directory:find"), need).text
    table = Api().get(f"capacities/{certified.number}/", fluid="oxygen")
    assert "5481" in json.dumps(table)
    assert "propane is liquid" in client.get(reverse("directory:find"), need | {"fluid": "propane"}).text


@pytest.mark.parametrize("unit", ["lb/hr", "SCFM"])
def test_a_design_for_steam_too_needs_its_one_run_on_steam(world, unit):
    series = series_for_air(world, "slope", fluids=("air", "gas", "steam"))
    rows = [on_nitrogen(number, "1D2", psig, unit) for number, psig in enumerate((50, 100, 150, 250))]
    assert judged(world, series, rows).verdict == "more_tests_required"
    on_steam = {"Fluid": "steam", "Temperature (F)": None, "Steam quality (%)": 100}
    on_steam["Capacity (lb/hr)"] = 0.9 * 51.5 * 0.1257 * 124.7
    assert judged(world, series, [on_nitrogen(9, "1D2", 100, "lb/hr") | on_steam]).verdict == "acceptable"
    assert blockers(series) == []
