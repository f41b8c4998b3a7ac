"""Review a design before its tests, and confirm the kind of a declared change."""

from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.audit import trail
from certification.common.errors import Conflict, required
from certification.common.records import lock
from certification.designs.actions import refuse_archived
from certification.designs.models import Revision
from certification.designs.queries import visible_designs, visible_revisions
from certification.jobs.mail import send_mail
from certification.organizations import roles
from certification.register.actions.certifying import carry_over
from certification.reviews.models import DesignReview
from certification.reviews.objections import standing_objection
from certification.reviews.queries import newest_equivalent

State = DesignReview.State


def decisions_for(revision: Revision) -> dict[str, str]:
    """The decisions that can be made, each with what it means."""
    if revision.is_correction:
        confirmed = {State.CONFIRMED.value: "The design needs no change."}
    elif revision.needs_tests:
        confirmed = {State.CONFIRMED.value: "The design can go to its tests as it is."}
    else:
        confirmed = {
            State.CONFIRMED.value: "The change is of the kind declared. The certified figures hold for this revision.",
            State.TESTS_REQUIRED.value: "The change affects flow path, lift or performance, and needs new tests.",
        }
    return {**confirmed, State.CHANGES_REQUIRED.value: "The design must be changed before it can be certified."}


def is_final(review: DesignReview) -> bool:
    """A confirmation is, unless changes have since been required of an earlier revision, or it was never listed."""
    if review.status != State.CONFIRMED or standing_objection(review.revision):
        return False
    return not _due_listings(review.revision)


def may_be_asked_for(review: DesignReview) -> bool:
    return review.requires_changes or (review.status == State.CONFIRMED and not is_final(review))


@transaction.atomic
def request_design_review(revision_id: int, *, by: User, note: str = "") -> DesignReview:
    revision = _lock(revision_id, by)
    maker = revision.design.manufacturer
    roles.require(roles.belongs_to(by, maker), "the design's manufacturer")
    refuse_archived(revision.design)
    review, is_new = DesignReview.objects.get_or_create(revision=revision)
    if not is_new and not may_be_asked_for(review):
        raise Conflict(f"The review of {revision} stands at “{review.state.label}”. Nothing was changed.")
    review.status, review.note, review.requested_at = State.REQUESTED, note.strip(), timezone.now()
    review.save()
    trail.record("design_review.requested", review, by=by, note=review.note)
    body = f"{maker} asks for a review of {revision}.\n\n{review.note}"
    send_mail(roles.reviewers(), subject=f"Design review of {revision}", body=body, link=review.get_absolute_url())
    return review


@transaction.atomic
def decide_design(revision_id: int, *, decision: str, by: User, reason: str = "") -> DesignReview:
    """A confirmed change that needs no tests is listed at once. A confirmation is final.

    Required changes stand for all later revisions too, until another decision is made on one of them.
    """
    revision = _lock(revision_id, by)
    maker = revision.design.manufacturer
    roles.require_impartial_reviewer(by, maker)
    if not (meaning := decisions_for(revision).get(decision)):
        raise Refusal(f"Decision: choose one of {', '.join(decisions_for(revision))}.")
    review, _ = DesignReview.objects.get_or_create(revision=revision)
    if is_final(review):
        raise Conflict(f"{revision} has been confirmed already. Nothing was changed.")
    review.status, review.objected = decision, decision == State.CHANGES_REQUIRED
    review.reason = reason.strip() if decision == State.CONFIRMED else required(reason)
    review.decided_by, review.decided_at = by, timezone.now()
    review.save()
    if decision != State.CHANGES_REQUIRED:  # An objection does not take back a demand for tests.
        revision.tests_required = decision == State.TESTS_REQUIRED
        revision.save(update_fields=["tests_required"])
    for listed, newest in _due_listings(revision):
        carry_over(listed, newest, by=by)
    trail.record("design_review.decided", review, by=by, decision=review.state.label, reason=review.reason)
    subject, body = f"{review}: {review.state.label.lower()}", f"{by} has decided: {meaning}\n\n{review.reason}"
    send_mail(roles.people_of(maker), subject=subject, body=body, link=review.get_absolute_url())
    return review


def _lock(revision_id: int, by: User) -> Revision:
    revision = get_object_or_404(visible_revisions(by), pk=revision_id)
    revision.design = lock(visible_designs(by), revision.design_id)
    revision.refresh_from_db(fields=["set_aside", "tests_required"])
    if revision.set_aside:
        raise Conflict(f"{revision} was set aside, so there is nothing to review.")
    return revision


def _due_listings(revision: Revision) -> list[tuple[Revision, Revision]]:
    """Each listed revision of the design, with the confirmed one that should be listed in its place."""
    listed = revision.design.revisions.filter(listings__isnull=False, listings__ended_on=None).distinct()
    return [(one, newest) for one in listed if (newest := newest_equivalent(one)) != one]
