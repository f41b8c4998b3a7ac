"""Each invariant holds through a few steps, and fails on the same steps once the product is broken on purpose."""

from unittest import mock

import pytest

from calculations.errors import Refusal
from certification.directory.checking.plate import Outcome
from certification.evidence.models import Doubt
from certification.register.models import Certification, Permission
from certification.renewals.models import ProductionTest
from certification.reports.models import Report
from certification.testruns.models import Series
from tests.lifetime import stories
from tests.lifetime.invariants import (
    CurrentOnlyOnEvidence,
    EveryRecordHasANextStep,
    PublicAnswersAgree,
    StatusesAreTrue,
    ThePastStays,
)
from tests.lifetime.invariants.invariant import Broken
from tests.lifetime.rolling_back import rolled_back
from tests.lifetime.stories import do, newest


def prove(walk, kind, steps, breakage, words):
    """``steps`` yields each step as it is taken."""

    def play():
        with rolled_back():
            other = walk.fork()
            invariant = kind(other, thorough=True)
            invariant.check(None)
            for taken in steps(other):
                invariant.check(taken)
        walk.clock.move_to(walk.now)

    play()
    with breakage, pytest.raises(Broken, match=words):
        play()


@pytest.fixture
def renewing(new_walk):
    walk = new_walk()
    stories.renewal_due(walk)
    return walk


def test_evidence(renewing):
    def withdrawn(walk):
        yield do(walk, "withdraw_validity", walk.world.laboratory.acceptances.get(), days=[2500])
        yield do(walk, "start_new_revision", newest(Series))

    no_doubt = mock.patch("certification.organizations.actions.withdrawals.open_doubts")
    prove(renewing, CurrentOnlyOnEvidence, withdrawn, no_doubt, "no open doubt, though .* laboratory was not accepted")

    def forget_doubts(series):
        Doubt.objects.update(closed_at=renewing.now, closed_by=series.observer, decision="stands", reason="None")

    removing = mock.patch("certification.reports.actions.revising.unfreeze", forget_doubts)
    prove(renewing, CurrentOnlyOnEvidence, withdrawn, removing, "Doubts .* are gone")


def test_next_steps(renewing):
    def rejected(walk):
        yield do(walk, "reject_report", newest(Report))

    hidden = mock.patch("certification.home.needs.body.to_be_ended", return_value=[])
    prove(renewing, EveryRecordHasANextStep, rejected, hidden, "Production test .* is on nobody's home page")
    stuck = mock.patch("certification.renewals.actions.cancel_test", side_effect=Refusal("No"))
    prove(renewing, EveryRecordHasANextStep, rejected, stuck, "Nobody can take the next step")


def test_statuses_and_the_past(renewing):
    def lapsed_and_revised(walk):
        yield do(walk, "time_passes", "days", days=30)
        yield do(walk, "start_new_revision", newest(ProductionTest).series)

    unheard = mock.patch("certification.testruns.picks.announce")
    prove(renewing, StatusesAreTrue, lapsed_and_revised, unheard, "reads “renewal_under_review”")

    def mark_and_forget(permission, *, under_review_since):
        Permission.objects.filter(pk=permission.pk).update(renewal_under_review_since=under_review_since)

    forgetting = mock.patch("certification.renewals.actions.marking.mark_renewal", mark_and_forget)
    prove(renewing, ThePastStays, lapsed_and_revised, forgetting, "The status of permission .* was .*, and is now")


def test_agreement(renewing):
    def suspended(walk):
        yield do(walk, "suspend", newest(Certification))

    lenient = mock.patch("certification.directory.checking.permission._outcome", return_value=Outcome.PASSED)
    prove(renewing, PublicAnswersAgree, suspended, lenient, "a plate gets")
    reassuring = mock.patch("certification.verification.since._IN_GOOD_STANDING", ["current", "suspended"])
    prove(renewing, PublicAnswersAgree, suspended, reassuring, "is suspended, in doubt: False")
