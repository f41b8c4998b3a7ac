from datetime import date

from django.urls import reverse

from calculations.devices import CertifiedFigure
from calculations.vocabulary import Fluid, Method
from tests.factories.register import LONG_TERM, certification, permission


def sheet(client, listed, **asked):
    return client.get(
        reverse("directory:nameplate", args=[listed.number]), {"size": "1D2", "set_pressure": 100} | asked
    )


def test_the_sheet_has_the_markings_a_code_and_a_place_for_the_symbol(world, client_of):
    page = sheet(
        client_of(world.engineer), certification(world, term=LONG_TERM), units="metric", set_pressure="100 psig"
    )
    for expected in ("690 lb/hr (312 kg/h)", "Place for the Code symbol (UV)", "data:image/svg+xml", "UG-129(a)"):
        assert expected in page.text  # 690 lb/hr is 312.98 kg/h


def test_it_is_refused_outside_the_range(world, client_of):
    page = sheet(client_of(world.engineer), certification(world, term=LONG_TERM), set_pressure=301).text
    assert "outside the certified range" in page
    assert "Place for the Code symbol" not in page


def test_it_needs_a_current_permission_of_the_company_itself(world, client_of):
    listed = certification(world, term=(date(2020, 2, 1), date(2021, 2, 1)))
    permission(listed, world.assembler_company)
    assert "no current permission" in sheet(client_of(world.engineer), listed).text
    assert "Example Assembly Shop</strong>" in sheet(client_of(world.assembler), listed).text
    assert sheet(client_of(world.rival), listed).status_code == 404
    assert sheet(client_of(world.reviewer), listed).status_code == 403


def test_a_disk_is_marked_with_its_resistance_and_lot(world, client_of):
    figure = CertifiedFigure(method=Method.THREE_SIZE, value=1.3, fluid=Fluid.AIR)
    disk = {"fluids": ["air"], "device_kind": "rupture-disk", "designator": "UD"}
    listed = certification(world, figures=(figure,), term=LONG_TERM, **disk)
    page = sheet(client_of(world.engineer), listed, lot="L-7", disk_material="316", disk_temperature_f=72).text
    assert all(text in page for text in (">1.3<", ">L-7<", "0.1257 in²", "On the holder"))
