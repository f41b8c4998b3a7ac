"""Who sees the private side of the register. The public side is open to all."""

from django.db.models import Q, QuerySet

from certification.accounts.models import User
from certification.audit import trail
from certification.audit.models import Entry
from certification.common.conditions import either
from certification.designs.models import AssemblerAuthorization
from certification.organizations.roles import is_body, organization_ids
from certification.register.models import Certification, Permission


def visible_certifications(user: User) -> QuerySet[Certification]:
    """The body sees all, a manufacturer those it holds, an assembler those of the types it is authorized for."""
    if is_body(user):
        return Certification.objects.all()
    own = organization_ids(user)
    assembled = AssemblerAuthorization.objects.filter(assembler__in=own, ended_on=None).values("design")
    return Certification.objects.filter(either(Certification, Q(holder__in=own), Q(design__in=assembled)))


def visible_permissions(user: User) -> QuerySet[Permission]:
    """An assembler sees only its own."""
    if is_body(user):
        return Permission.objects.all()
    own = organization_ids(user)
    return Permission.objects.filter(either(Permission, Q(holder__in=own), Q(certification__holder__in=own)))


def with_history(certifications: QuerySet[Certification]) -> QuerySet[Certification]:
    """With all that ``Standing`` and ``listing_on`` read."""
    return certifications.select_related("design", "holder").prefetch_related(
        "interruptions",
        "design__assembler_authorizations",
        "listings__holder__authorizations",
        "listings__holder__closures",
        "permissions__holder__closures",
        "listings__holder__former_names",
        "permissions__holder__former_names",
        "listings__revision",
        "listings__sizes",
        "permissions__holder__authorizations",
        "permissions__terms",
        "permissions__revocations",
        "permissions__renewal_reviews",
    )


def visible_history(certification: Certification, user: User) -> QuerySet[Entry]:
    """Reasons are for the body and the company concerned: maker and assembler do not see each other's."""
    if is_body(user):
        return trail.history(certification, *certification.permissions.all())
    own = organization_ids(user)
    holds = certification.holder_id in own
    return trail.history(certification if holds else None, *certification.permissions.filter(holder__in=own))
