import pytest
from django.urls import reverse

from certification.designs.actions import authorize_assembler
from certification.organizations.actions import admission
from certification.register.actions import standing
from certification.renewals import comparison
from certification.renewals.actions.requests import request_tests
from certification.renewals.models import ProductionTest
from certification.renewals.steps import next_step
from tests.factories import register, testruns
from tests.factories.renewals import GOOD, SHORT, corrected, decided, flowed, passed, scheduled


def form(world, **changes):
    samples = {"serial_0": "A-1", "size_0": "1D2", "pressure_0": "100", "serial_1": "A-2", "size_1": "2J3"}
    place = {"holder": world.maker.pk, "observer": f"{world.laboratory.pk}:{world.observer.pk}", "fluid": "steam"}
    return samples | place | {"on": "2030-02-01", "pressure_1": "10 barg"} | changes


def with_original_tests(world):
    series = testruns.evaluated(world)
    certification = register.certification(world, revision=series.revision)
    about = {"revision": 1, "evaluation": series.evaluation, "requested_by": world.engineer}
    certification.current.reports.add(series.reports.create(status="accepted", **about))
    return certification


@pytest.mark.parametrize(("query", "first_psig"), [("", 100), ("?units=metric", 72.52)])
def test_a_bare_set_pressure_is_in_the_unit_of_its_label(world, client_of, pending, query, first_psig):
    address = reverse("renewals:schedule", args=[pending.pk]) + query
    label = client_of(world.reviewer).get(address).context["form"]["pressure_0"].label
    typed = {"Set pressure (psig)": "100", "Set pressure (kPag)": "500", "Set pressure (barg)": "5"}[label]
    client_of(world.reviewer).post(address, form(world, pressure_0=typed))
    pressures = [sample.set_pressure_psig for sample in ProductionTest.objects.get().samples.all()]
    assert pressures == pytest.approx([first_psig, 145.04], abs=0.01)


@pytest.mark.parametrize(("typed", "words"), [("400", "15 to 300 psig"), ("1,5", "decimal point"), ("5 kg", "kg")])
def test_a_refusal_keeps_what_was_typed(world, client_of, pending, typed, words):
    page = client_of(world.reviewer).post(
        reverse("renewals:schedule", args=[pending.pk]), form(world, pressure_0=typed)
    )
    assert words in str(page.context["form"].errors)
    assert 'value="A-2"' in page.text


@pytest.mark.parametrize("route", ["detail", "further", "move", "cancel", "fail", "remedy", "revoke"])
def test_who_may_open_the_pages_of_an_assemblers_test(world, client_of, pending, route):
    register.permission(pending, world.assembler_company, None)
    test = flowed(world, scheduled(world, pending, world.assembler_company), (GOOD, SHORT))
    insiders = [world.reviewer, world.assembler, world.technician]
    allowed = {"detail": insiders, "remedy": [world.assembler]}.get(route, [world.reviewer])
    for user in [*insiders, world.engineer, world.rival, world.administrator]:
        expected = 200 if user in allowed else 403 if user in insiders else 404
        assert client_of(user).get(reverse(f"renewals:{route}", args=[test.pk])).status_code == expected, user


def test_a_failure_that_was_corrected_away_is_pointed_out(world, client_of, pending):
    test = corrected(world, flowed(world, scheduled(world, pending), (GOOD, SHORT)), 1, kd=GOOD)
    assert "P-2 had failed before a run was corrected" in client_of(world.reviewer).get(test.get_absolute_url()).text


def test_a_renewal_is_compared_with_the_original_tests_and_each_earlier_round(world, clock):
    certification = with_original_tests(world)
    passed(world, certification, decide=decided)
    clock("2034-10-01")
    test = flowed(world, scheduled(world, certification), (0.9, SHORT))
    rounds = comparison.rounds(test, world.engineer)
    assert [(len(one.points), one.failures) for one in rounds] == [(9, 0), (2, 0), (2, 1)]
    by_hand = [100 * kd / 0.855 for kd in (0.95, 0.95, 0.85)]
    assert [one.mean for one in rounds] == pytest.approx(by_hand, rel=0.003)  # the stamped figure is rounded down


def test_manufacturer_and_assembler_see_none_of_each_others_tests(world, client_of):
    certification = with_original_tests(world)
    register.permission(certification, world.assembler_company, None)
    makers = passed(world, certification, decide=decided)
    assemblers = passed(world, certification, world.assembler_company, decide=decided)
    assert [one.series for one in comparison.rounds(assemblers, world.assembler)] == [assemblers.series]
    assert assemblers.series not in [one.series for one in comparison.rounds(makers, world.engineer)]
    assert len(comparison.rounds(assemblers, world.reviewer)) == 2
    for user, own, other in ((world.engineer, makers, assemblers), (world.assembler, assemblers, makers)):
        for address in (certification.get_absolute_url(), reverse("renewals:list")):
            page = client_of(user).get(address).text
            assert (own.get_absolute_url() in page, other.get_absolute_url() in page) == (True, False)


@pytest.mark.parametrize(
    ("kds", "report", "label"),
    [
        ((GOOD, GOOD), "submitted", "Go to the review"),
        ((GOOD, GOOD), "returned", "Go to the series"),
        ((GOOD, GOOD), "rejected", "Cancel the test"),
        ((GOOD, SHORT), "submitted", "Pick further samples"),
        ((GOOD, SHORT), "rejected", "Record the failure"),
    ],
)
def test_the_next_step_follows_runs_and_report(world, pending, kds, report, label):
    test = flowed(world, scheduled(world, pending), kds)
    test.series.reports.create(
        revision=1, evaluation=test.series.evaluation, requested_by=world.engineer, status=report
    )
    assert next_step(test).label == label


def test_a_failure_is_taken_through_its_forms(world, client_of, expiring):
    test, reviewer = flowed(world, scheduled(world, expiring), (GOOD, SHORT)), client_of(world.reviewer)

    def post(client, route, data, pk=test.pk):
        assert client.post(reverse(f"renewals:{route}", args=[pk]), data).status_code == 302

    post(reviewer, "further", form(world))
    post(reviewer, "change_sample", form(world, serial_0="A-3", reason="Damaged"), test.samples.last().pk)
    post(reviewer, "move", {"on": "2030-02-02"})
    assert [(one.serial, one.replaces) for one in test.samples.all()[2:]] == [("A-1", "P-2"), ("A-3", "P-2")]
    post(reviewer, "fail", {"reason": "The samples never came"})
    post(client_of(world.engineer), "remedy", {"cause": "A burr", "remedy": "Gauging"})
    post(reviewer, "revoke", {"reason": "That is no remedy"})
    assert "has been revoked since 2030-01-10" in reviewer.get(test.get_absolute_url()).text


def test_a_test_that_cannot_go_on_is_on_the_reviewers_home_page_at_once(world, pending, client_of):
    test = scheduled(world, pending)
    assert "Production tests to end" not in client_of(world.reviewer).get("/").text
    standing.transfer(pending.pk, to=world.rival_company.pk, reason="Sold", by=world.reviewer)
    home = client_of(world.reviewer).get("/").text
    assert "Example Valve Works can no longer earn a permission" in home
    assert test.get_absolute_url() in home


def test_the_reviewers_see_that_a_company_with_open_tests_has_nobody_to_sign(world, pending, client_of):
    shop = admission.add_organization(kind="assembler", name="Another Example Shop", by=world.administrator)
    authorize_assembler(pending.design_id, assembler_id=shop.pk, by=world.engineer)
    invitation = reverse("organizations:invite", args=[shop.pk])
    assert invitation not in client_of(world.reviewer).get("/").text
    scheduled(world, pending, shop)
    assert invitation in client_of(world.reviewer).get("/").text
    assert client_of(world.reviewer).get(invitation).status_code == 200


def test_a_request_under_a_withdrawn_certification_can_only_be_declined(world, client_of, pending):
    asked = request_tests(pending.pk, holder_id=world.maker.pk, by=world.engineer)
    client, pages = client_of(world.reviewer), ("/", pending.get_absolute_url())
    assert all("Pick samples" in client.get(address).text for address in pages)
    standing.withdraw(pending.pk, reason="No longer made", by=world.reviewer)
    for page in (client.get(address).text for address in pages):
        assert "Pick samples" not in page and reverse("renewals:decline", args=[asked.pk]) in page
