import pytest
from django.urls import reverse

from tests.factories.organizations import instrument, observer

ADDRESSES = {
    "edit": (lambda world: [world.laboratory.pk], 200, 200),
    "decline": (lambda world: [world.laboratory.pk], 200, 403),
    "invite": (lambda world: [world.laboratory.pk], 403, 200),
    "roles": (lambda world: [world.observer.memberships.get().pk], 403, 200),
    "remove": (lambda world: [world.observer.memberships.get().pk], 403, 200),
    "authorize": (lambda world: [world.maker.pk], 200, 404),
    "detail": (lambda world: [world.maker.pk], 200, 404),
    "accept_laboratory": (lambda world: [world.laboratory.pk], 200, 403),
    "accept_observer": (lambda world: [world.laboratory.pk], 200, 403),
    "withdraw": (lambda world: ["observer", world.observer.observer_acceptances.get().pk], 200, 403),
    "add_instrument": (lambda world: [world.laboratory.pk], 403, 200),
    "calibrate": (lambda world: [world.gauge.pk], 403, 200),
    "retire_instrument": (lambda world: [world.gauge.pk], 403, 200),
    "calibration_certificate": (lambda world: [world.gauge.calibrations.get().pk], 200, 200),
}
"""Each route's arguments, and what the body's and the laboratory's administrators get."""


@pytest.mark.parametrize("route", ADDRESSES)
def test_who_gets_each_page(world, client, client_of, route):
    arguments, body_gets, laboratory_gets = ADDRESSES[route]
    address = reverse(f"organizations:{route}", args=arguments(world))
    clients = [*map(client_of, (world.administrator, world.technician, world.rival)), client]
    assert [one.get(address).status_code for one in clients] == [body_gets, laboratory_gets, 404, 302]


def test_others_see_only_a_laboratorys_scope(world, client_of):
    inside, outside = (
        client_of(user).get(world.laboratory.get_absolute_url()).text for user in (world.observer, world.rival)
    )
    assert "Steam up to 4,000" in outside
    for private in (world.technician.email, world.gauge.serial, "History"):
        assert (private in inside, private in outside) == (True, False)


def test_the_list_leaves_out_other_companies(world, client_of):
    rows = client_of(world.rival).get(reverse("organizations:list")).context["page"]
    assert set(rows) == {world.rival_company, world.laboratory}


def test_a_laboratorys_page_takes_no_more_queries_as_it_grows(world, client_of, django_assert_max_num_queries):
    client, address = client_of(world.technician), world.laboratory.get_absolute_url()
    with django_assert_max_num_queries(50) as small:
        client.get(address)
    count = len(small)
    for number in range(3):
        instrument(world.laboratory, f"S-{number}")
        observer(f"observer{number}", world.laboratory)
    with django_assert_max_num_queries(count):
        client.get(address)
