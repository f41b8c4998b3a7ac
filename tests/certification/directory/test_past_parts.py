from certification.register.actions.standing import transfer
from certification.supplements.actions import take_back_parts
from tests.factories import combinations, pairings
from tests.factories.renewals import at


def test_a_past_day_keeps_the_valve_that_a_combination_named_then(world, client, time_machine):
    def valve_on(day):
        return client.get(f"/api/v1/directory/{combination.number}/", {"as_of": day}).json()["valve"]

    time_machine.move_to(at("2030-01-10"))
    valve = pairings.listed_valve(world)
    combinations.disk(world)
    revision = combinations.combination(world)
    pairing = combinations.named(world, revision, valve.number)
    combination = pairings.certified(world, revision)
    time_machine.move_to(at("2030-02-01"))
    transfer(valve.pk, to=world.maker.pk, reason="Sold", by=world.reviewer)
    time_machine.move_to(at("2030-03-01"))
    take_back_parts(pairing.pk, reason="The wrong valve", by=world.engineer)
    time_machine.move_to(at("2030-04-01"))
    assert valve_on("2030-01-31") == {
        "manufacturer": "Rival Example Valves",
        "type_number": "RV-1",
        "number": valve.number,
    }
    assert valve_on("2030-02-28")["manufacturer"] == "Example Valve Works"
    assert valve_on("2030-03-01") is None
