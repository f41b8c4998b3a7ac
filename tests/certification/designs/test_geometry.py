"""The checks of ``calculations.geometry``, at each door of the portal."""

import html
from dataclasses import replace

import pytest
from django.urls import reverse

from calculations.errors import Refusal
from certification.designs.entries import details_of
from certification.designs.models import Design
from tests.factories import designs
from tests.factories.design_entries import DISK, DRAWING, register, revise

TENFOLD = {"name": "M", "inlet": "4 in", "inlet_diameter_in": None, "diameter_in": None, "area_in2": 41.86}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"size": TENFOLD}, r"Size M, flow area: 41.86 in² \(27,006 mm²\) is more than the 12.73 in² .* NPS 4 pipe"),
        ({"size": {"inlet_diameter_in": 1.32}}, "Size 1D2, inlet bore: .* more than 25% over the 1.049 in"),
        ({"size": {"inlet_diameter_in": 1.2, "diameter_in": None, "area_in2": 0.9}} | DISK, "note 49"),
        ({"section": "I", "device_kind": "pilot-operated"}, r"Device kind: .* \(PG-67.5\)"),
    ],
)
def test_a_new_design_is_refused_for_a_fault(world, changes, message):
    with pytest.raises(Refusal, match=message):
        register(world, **changes)
    assert not Design.objects.exists()


def test_a_short_lift_and_an_odd_letter_are_stored_and_shown(world, client_of):
    revision = register(world, {"lift_in": 0.05, "orifice_letter": "G"})
    assert revision.as_design().sizes[0].orifice_letter == "G"
    page = client_of(world.engineer).get(revision.get_absolute_url(), {"units": "metric"}).text
    assert "No report can be signed" in page
    assert "Size 1D2, lift: 1.27 mm is under the 2.413 mm" in page  # 0.95 × 10.16 / 4
    assert "0.25 times the 324.5 mm² of a standard G orifice" in page  # 0.1257 / 0.503


def test_a_stored_fault_stops_only_a_revision_that_could_mend_it(world, client_of):
    first = designs.revision(world)
    first.sizes.filter(name="1D2").update(inlet_diameter_in=1.5)  # as the first release took it
    assert "more than 25% over" in client_of(world.engineer).get(first.get_absolute_url()).text
    second = revise(world, first, "editorial", set_pressure_definition="Pop")
    with pytest.raises(Refusal, match="more than 25% over"):
        revise(world, second, "flow-path", drawing=DRAWING)
    wrong, *others = details_of(second).sizes
    assert revise(world, second, "flow-path", drawing=DRAWING, sizes=[replace(wrong, inlet_diameter_in=1), *others])


def test_the_form_says_what_is_wrong_and_what_will_be_needed_before_it_is_sent(world, client_of):
    def check(**changes):
        size = {"name": "4M6", "area_in2": "4.186", "min_pressure_psig": "15", "max_pressure_psig": "300"} | changes
        data = {"device_kind": "safety-valve", "section": "VIII", "service": "general", "area_basis": "nozzle"}
        data |= {"sizes-TOTAL_FORMS": 2, "sizes-INITIAL_FORMS": 0, "sizes-1-name": "Half typed"}
        data |= {f"sizes-0-{name}": value for name, value in size.items()}
        return html.unescape(client_of(world.engineer).post(reverse("designs:check_sizes"), data).text)

    assert "The inlet bore of size 4M6" in check()
    assert "41.86 in² is more than the 12.73 in²" in check(area_in2="41.86")
    assert "“4,186” could be 4186 or 4.186" in check(area_in2="4,186")
    assert "alert" not in check(inlet_diameter_in="4")
