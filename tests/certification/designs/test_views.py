import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from calculations.flow import circle_area_in2
from certification.designs.models import Design, Size
from tests.factories import designs, register, testruns
from tests.factories.organizations import PDF


def typed(world, **changes):
    size = {"name": "DN25", "diameter_in": "25.4", "min_pressure_psig": "1", "max_pressure_psig": "10"} | changes
    return {
        "manufacturer": world.maker.pk, "type_number": "EX-7", "device_kind": "safety-valve", "section": "VIII",
        "service": "general", "fluids": ["air"], "set_pressure_definition": "Popping pressure", "blowdown": "fixed",
        "area_basis": "nozzle", "drawing": SimpleUploadedFile("d.pdf", PDF), "drawing_number": "D-7",
        "drawing_revision": "A", "units": "metric", "sizes-TOTAL_FORMS": 3, "sizes-INITIAL_FORMS": 3,
    } | {f"sizes-1-{name}": value for name, value in size.items()}  # fmt: skip


def test_metric_figures_are_stored_in_us_units_and_empty_rows_are_left_out(world, client_of):
    response = client_of(world.engineer).post(reverse("designs:create"), typed(world, lift_in="0.25 in"), follow=True)
    size = Size.objects.get()
    assert (size.diameter_in, size.lift_in, size.max_pressure_psig) == pytest.approx((1, 0.25, 145.0377), abs=1e-4)
    assert "0.7854\N{NO-BREAK SPACE}in²" in response.text


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"area_in2": "506,7"}, "Size DN25, flow area: “506,7” is not a number"),
        ({"area_in2": "0.785"}, "Size DN25, flow area: 0.001217 in² (0.785 mm²) is not within 2%"),
        ({"lift_in": "3 bar"}, "Size DN25, lift: A figure in bar cannot be expressed in mm"),
    ],
)
def test_a_refused_form_keeps_what_was_typed(world, client_of, changes, message):
    page = client_of(world.engineer).post(reverse("designs:create"), typed(world, **changes)).text
    assert message in page
    assert all(f'value="{value}"' in page for value in ("EX-7", "25.4", *changes.values()))
    assert not Design.objects.exists()


def test_rows_past_the_limit_are_refused_and_not_dropped(world, client_of):
    data = typed(world) | {"sizes-TOTAL_FORMS": 90, "sizes-89-name": "DN500"}
    assert "at most 80 rows" in client_of(world.engineer).post(reverse("designs:create"), data).text


def test_nobody_registers_for_another_company(world, client_of):
    assert "Select a valid choice" in client_of(world.rival).post(reverse("designs:create"), typed(world)).text
    assert client_of(world.technician).post(reverse("designs:create"), typed(world)).status_code == 403
    assert not Design.objects.exists()


@pytest.mark.parametrize("units", ["us", "metric"])
def test_figures_survive_the_revision_form_exactly(world, client_of, units):
    first = designs.revision(world)
    client, address = client_of(world.engineer), reverse("designs:revise", args=[first.pk]) + f"?units={units}"
    form = client.get(address).context["form"]
    fields = [*form, *form.sizes.management_form, *(field for row in form.sizes for field in row)]
    data = {field.html_name: field.value() for field in fields if field.value() is not None}
    client.post(address, data | {"change": "editorial", "description": "Paint", "set_pressure_definition": "Pop"})
    assert first.design.revisions.get(number=2).as_design() == first.as_design()


def test_an_area_that_was_worked_out_follows_the_revised_diameter(world, client_of):
    first = designs.revision(world)
    first.sizes.exclude(name="1D2").delete()
    first.sizes.update(diameter_in=0.404, area_in2=circle_area_in2(0.404))
    client, address = client_of(world.engineer), reverse("designs:revise", args=[first.pk])
    form = client.get(address).context["form"]
    fields = [*form, *form.sizes.management_form, *form.sizes[0]]
    data = {field.html_name: field.value() for field in fields if field.value() is not None}
    data |= {"change": "performance", "description": "Bore", "set_pressure_definition": "Pop"}
    client.post(address, data | {"sizes-0-diameter_in": "0.401"})
    assert first.design.revisions.get(number=2).sizes.get().area_in2 == pytest.approx(0.126293, abs=1e-6)  # π/4·0.401²


@pytest.mark.parametrize(
    ("route", "reviewer_gets"),
    [("detail", 200), ("authorize_assembler", 403), ("revision", 200), ("drawing", 200), ("revise", 403)],
)
def test_a_design_is_for_its_maker_and_the_reviewers(world, client_of, route, reviewer_gets):
    revision = designs.revision(world)
    pk = revision.design_id if route in ("detail", "authorize_assembler") else revision.pk
    people = (world.engineer, world.reviewer, world.rival, world.assembler, world.technician, world.administrator)
    statuses = [client_of(user).get(reverse(f"designs:{route}", args=[pk])).status_code for user in people]
    assert statuses == [200, reviewer_gets, 404, 404, 404, 404]


def test_the_list_holds_only_ones_own(world, client_of):
    designs.revision(world, "SECRET-1")
    assert "SECRET-1" in client_of(world.engineer).get(reverse("designs:list")).text
    assert "SECRET-1" not in client_of(world.rival).get(reverse("designs:list")).text


def test_the_design_page_shows_the_maker_only_its_own_series(world, client_of):
    own = testruns.opened(world)
    other = testruns.opened(world, own.revision)
    other.owner = world.assembler_company
    other.save()
    for address in (own.revision.design.get_absolute_url(), own.revision.get_absolute_url()):
        for user, expected in ((world.engineer, [True, False]), (world.reviewer, [True, True])):
            page = client_of(user).get(address).text
            assert [f'"{series.get_absolute_url()}"' in page for series in (own, other)] == expected


def test_a_certified_design_says_so_and_links_to_its_certification(world, client_of):
    certification = register.certification(world)
    page = client_of(world.engineer).get(certification.design.get_absolute_url()).text
    assert "Revision 1 is certified" in page
    assert f'"{certification.get_absolute_url()}"' in page
