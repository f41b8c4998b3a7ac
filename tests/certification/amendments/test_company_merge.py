import pytest
from django.apps import apps
from django.http import Http404

from calculations.errors import Refusal
from certification.amendments import merging
from certification.amendments.queries import visible_amendments
from certification.amendments.steps import next_step
from certification.designs.actions import authorize_assembler, end_assembler_authorization
from certification.directory.queries import Search, search
from certification.organizations import roles
from certification.organizations.actions import admission, invitations
from certification.organizations.models import Organization
from certification.register.actions.standing import transfer
from tests.certification.moving_in.test_import import HEADINGS, ROWS, imported, write_csv
from tests.factories import designs, renewals, reviews
from tests.factories.amendments import amended, proposed
from tests.factories.imports import ASSEMBLER, MAKER, entry, listed, permitted, status
from tests.factories.organizations import PASSWORD

INC = "Example Valve Works Inc"
TODAY = (2022, 1, 10)
AUTHORIZATION = ["UV-900", "Plant", "2019-01-01", "2022-12-31"]


def duplicate_of(world, authorization=AUTHORIZATION):
    """M-1001, with its assembler, imported under a second spelling of the maker's name."""
    rows = [[row[0], INC, *row[2:]] for row in ROWS[:3]]
    rows[0][-4:] = authorization
    imported(world, b"".join(write_csv(HEADINGS, rows)))
    return Organization.objects.get(name=INC)


def counts():
    return {model: model._base_manager.count() for model in apps.get_models(include_auto_created=True)}


def merged(world, duplicate, into=None, **more):
    values = {"into": into or world.maker, "share_authorizations": True} | more
    return amended("company-merge", duplicate, world.administrator, **values)


def test_every_key_to_a_company_is_either_moved_or_left_for_a_reason():
    keys = {
        f"{model._meta.label}.{field.name}"
        for model in apps.get_models(include_auto_created=True)
        for field in model._meta.fields
        if field.related_model is Organization
    }
    assert keys == merging.MOVED.keys() ^ merging.LEFT.keys(), "Say in amendments/merging.py what a merge does with it."


def test_a_merge_moves_everything_deletes_nothing_and_keeps_both_names(world, clock):
    duplicate = duplicate_of(world)
    invited = invitations.invite(
        duplicate.pk, by=world.administrator, email="a@example.org", name="Ann", is_administrator=True
    )
    ann = invitations.accept_invitation(invited.token, password=PASSWORD).user
    earlier = amended("imported-figures", entry(), ann, figure_1=0.85)
    before = counts()

    amendment = merged(world, duplicate)

    assert {one.given_by for one in amendment.consents.all()} == {ann, world.engineer}
    assert all(count >= before[model] for model, count in counts().items())
    assert [key for key in merging.MOVED if merging._rows(key, duplicate).exists()] == [
        "amendments.Amendment_parties.organization"
    ]
    assert (duplicate.status, list(roles.organizations_of(ann))) == ("merged", [world.maker])
    assert earlier in visible_amendments(world.engineer)
    now = listed()
    assert (now.holder_name, now.status, str(now.expires_on)) == (MAKER, "current", "2024-04-20")
    assert (now.listing.cause, bool(now.listing.certificate)) == ("merged", True)
    assert [permitted(name, 2021) for name in (MAKER, INC, ASSEMBLER)] == ["passed"] * 3
    assert [one.number for one in search(Search(q=INC))] == ["M-1001"]

    imported(world, b"".join(write_csv(HEADINGS, [["M-9", INC, "OLD-90", *ROWS[0][3:]]])))
    assert entry("M-9").holder == world.maker


def test_a_merge_makes_no_permission_current_unless_the_authorization_is_said_to_cover_it(world, clock):
    duplicate = duplicate_of(world, authorization=[""] * 4)
    assert status(INC, TODAY) == "unauthorized"
    with pytest.raises(Refusal, match="not current on 2019-04-20, and the merge would make it so"):
        merged(world, duplicate, share_authorizations=False)
    assert "may stamp from 2019-04-20" in " ".join(merged(world, duplicate).consequences)
    assert (status(MAKER, TODAY), status(MAKER, (2024, 4, 21))) == ("current", "lapsed")


def test_an_assembler_that_the_maker_dropped_is_not_revived_through_its_other_record(world, clock):
    imported(world)
    design, dropped = entry().design, Organization.objects.get(name=ASSEMBLER)
    end_assembler_authorization(design.assembler_authorizations.get().pk, by=world.engineer, reason="Poor work")
    authorize_assembler(design.pk, assembler_id=world.assembler_company.pk, by=world.engineer)
    for one, other in ((dropped, world.assembler_company), (world.assembler_company, dropped)):
        with pytest.raises(Refusal, match="only new production tests bring it back"):
            merged(world, one, other)


def test_clashes_are_refused_with_a_sentence(world, clock):
    duplicate = duplicate_of(world)
    designs.revision(world, "old-10")
    with pytest.raises(Refusal, match="Both have a type OLD-10"):
        merged(world, duplicate)
    transfer(entry().pk, to=world.rival_company.pk, reason="Sold", by=world.reviewer)
    with pytest.raises(Refusal, match="Both have or had a permission under M-1001"):
        merged(world, duplicate, world.rival_company)
    for into in (duplicate, world.assembler_company):
        with pytest.raises(Refusal, match="valid choice"):
            merged(world, duplicate, into)
    with pytest.raises(Refusal, match="laboratories are not merged"):
        merged(world, world.laboratory)
    with pytest.raises(Http404):
        proposed("company-merge", world.maker, world.engineer, into=duplicate)


def test_a_company_with_signed_work_and_an_open_test_is_merged_and_the_test_goes_on(world):
    certification = reviews.certified(world)
    test = renewals.scheduled(world, certification)
    survivor = admission.add_organization(by=world.administrator, kind="manufacturer", name=INC)
    merged(world, world.maker, survivor, share_authorizations=False)
    test = renewals.fresh(test)
    renewals.flowed(world, test)
    renewals.accepted(world, test)
    assert (listed(certification.number).status, listed(certification.number).holder_name) == ("current", INC)


def test_a_merge_waits_for_a_reviewer_and_can_be_undone(world, clock):
    duplicate = duplicate_of(world, authorization=[""] * 4)
    merged(world, duplicate)
    amendment = amended("company-unmerge", duplicate, world.administrator)
    assert (amendment.decided_by, duplicate.status) == (world.reviewer, "approved")
    assert (listed().holder_name, listed().status, entry().design.manufacturer) == (INC, "unauthorized", duplicate)
    assert not world.maker.former_names.exists() and not world.maker.permissions.exists()
    again = proposed("company-merge", duplicate, world.administrator, into=world.maker, share_authorizations=True)
    assert next_step(again).people == [world.reviewer]


def test_it_cannot_be_undone_once_the_designs_were_worked_on(world, clock):
    duplicate = duplicate_of(world)
    merged(world, duplicate)
    transfer(entry().pk, to=world.rival_company.pk, reason="Sold", by=world.reviewer)
    with pytest.raises(Refusal, match="M-1001 has been transferred"):
        proposed("company-unmerge", duplicate, world.administrator)
