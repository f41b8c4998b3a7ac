from certification.organizations.actions.people import remove_member


def test_the_administrator_is_asked_for_a_reviewer_once_the_last_has_left(world, client_of):
    assert "It has no reviewer" not in client_of(world.administrator).get("/").text
    remove_member(world.reviewer.memberships.get().pk, by=world.reviewer)
    assert "It has no reviewer" in client_of(world.administrator).get("/").text
