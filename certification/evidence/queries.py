from django.db.models import Exists, OuterRef, Q, QuerySet

from certification.accounts.models import User
from certification.evidence.models import OPEN, Doubt
from certification.organizations.models import Organization
from certification.organizations.roles import is_body, organization_ids
from certification.register.models import Certification
from certification.register.queries import visible_certifications, visible_permissions


def unclosed() -> QuerySet[Doubt]:
    return Doubt.objects.filter(OPEN)


def doubts_over(certification: Certification, company: Organization | None = None) -> QuerySet[Doubt]:
    """The open ones on its figures, and on the terms of this company: by default, its holder."""
    company_id = company.pk if company else certification.holder_id
    return unclosed().filter(Q(permission=None) | Q(permission__holder=company_id), certification=certification)


def in_doubt(certification: str = "pk", company: str = "holder") -> Exists:
    """``doubts_over`` as an annotation. The arguments are the paths to the two in the outer query."""
    concerned = Q(permission=None) | Q(permission__holder=OuterRef(company))
    return Exists(unclosed().filter(concerned, certification=OuterRef(certification)))


def visible_doubts(user: User) -> QuerySet[Doubt]:
    """Whoever sees a certification or a permission sees that it is in doubt. Fewer see why."""
    if is_body(user):
        return Doubt.objects.all()
    on_figures = Q(permission=None, certification__in=visible_certifications(user))
    return Doubt.objects.filter(on_figures | Q(permission__in=visible_permissions(user)))


def own_doubts(user: User) -> QuerySet[Doubt]:
    own = organization_ids(user)
    return Doubt.objects.filter(Q(permission=None, certification__holder__in=own) | Q(permission__holder__in=own))
