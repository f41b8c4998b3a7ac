"""One company's permission to stamp must end, or was ended by mistake."""

from collections.abc import Iterator

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from certification.accounts.models import User
from certification.amendments.kind import Change, Kind, Values
from certification.amendments.models import Amendment
from certification.amendments.queries import own_or_body
from certification.amendments.registry import register
from certification.common.doubts import carry_doubts
from certification.evidence.models import Doubt
from certification.jobs.mail import send_mail
from certification.organizations.models import Organization
from certification.organizations.roles import people_of
from certification.register.actions.permissions import call_off, revoke
from certification.register.models import Permission, Revocation, Term
from certification.register.queries import visible_certifications
from certification.register.status import Standing
from certification.renewals.actions.marking import mark

_BY_DECISION = Q(ended_on=None, for_failure=False)
"""The revocations that a reviewer decided on. One that follows from failed samples falls only with them."""


class OfPermission(Kind[Permission]):
    model = Permission
    within = "certification"
    proposers = "the company that holds the permission, or a member of the designated organization"
    body_reads = True

    def records(self, user: User) -> QuerySet[Permission]:
        return own_or_body(user, Permission, "holder")

    def parties(self, record: Permission, values: Values) -> list[Organization]:
        """A manufacturer does not read the reasons that concern its assembler."""
        return [record.holder]

    def may_open(self, record: Permission, user: User) -> bool:
        return visible_certifications(user).contains(record.certification)

    def signed_depends(self, record: Permission, values: Values) -> bool:
        return True

    def tell_manufacturer(self, permission: Permission, news: str) -> None:
        certification = permission.certification
        if permission.holder_id != certification.holder_id:
            text = f"The permission of {permission.holder} to stamp {certification.design} ({certification}) {news}"
            send_mail(
                people_of(certification.holder), subject=text, body=f"{text}.", link=permission.get_absolute_url()
            )


@register
class EndPermission(OfPermission):
    key = "permission-end"
    label = "End one company's permission to stamp"
    title = "End of a permission to stamp"
    help = "The certification, and the permissions of all other companies, stay as they are."
    offered = Q(Exists(Term.objects.filter(permission=OuterRef("pk"))))

    def obstacle(self, record: Permission) -> str:
        if record.revocations.filter(_BY_DECISION, starts_on__lte=timezone.localdate()).exists():
            return "This permission has been ended already."
        return "" if record.terms.exists() else f"{record.holder} has never had a term, so there is nothing to end."

    def changes(self, record: Permission, values: Values) -> list[Change]:
        return [Change("Permission to stamp", "As its terms say", "Revoked")]

    def consequences(self, record: Permission, values: Values) -> Iterator[str]:
        yield f"From the day of the decision, {record.holder} may not stamp under {record.certification}."
        yield "Devices that were stamped before that day keep their answer in the nameplate check."
        yield "New production tests can earn a new term. If this proves a mistake, the permission can be restored."

    def apply(self, record: Permission, values: Values, amendment: Amendment, by: User) -> None:
        revoke(record, starts_on=timezone.localdate(), reason=amendment.reason, by=by)
        mark(record)
        self.tell_manufacturer(record, "has ended")


@register
class RestorePermission(OfPermission):
    key = "permission-restore"
    label = "Restore a permission that a reviewer ended"
    title = "Restoration of a permission to stamp"
    help = "A permission that was lost through failed samples comes back only through new samples."
    offered = Q(Exists(Revocation.objects.filter(_BY_DECISION, permission=OuterRef("pk"))))

    def obstacle(self, record: Permission) -> str:
        return "" if record.revocations.filter(_BY_DECISION).exists() else "No reviewer has ended this permission."

    def changes(self, record: Permission, values: Values) -> list[Change]:
        return [Change(str(_last_decision(record)), "In force", "Called off")]

    def consequences(self, record: Permission, values: Values) -> Iterator[str]:
        revocation = _last_decision(record)
        yield f"This reason for ending it no longer holds: “{revocation.reason}”"
        standing = Standing(record.certification, record.holder)
        standing.revocations = [one for one in standing.revocations if one != revocation]
        if status := standing.on(timezone.localdate()):
            yield f"From the day of the decision, its status is “{status.label}”. Its term has gone on running."
        yield "The days on which it was revoked keep that answer."
        if Doubt.objects.filter(permission=record, decision=Doubt.Decision.SUSPENDED).exists():
            yield "A doubt that was closed by revoking it opens again, if the term still rests on the same samples."

    def apply(self, record: Permission, values: Values, amendment: Amendment, by: User) -> None:
        call_off(_last_decision(record), on=timezone.localdate(), reason=amendment.reason, by=by)
        mark(record)
        carry_doubts(record.certification)
        self.tell_manufacturer(record, "is restored")


def _last_decision(permission: Permission) -> Revocation:
    """Each has its own reason, so one amendment calls off only one."""
    return permission.revocations.filter(_BY_DECISION).latest("pk")
