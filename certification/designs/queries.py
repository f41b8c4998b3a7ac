from django.db.models import QuerySet

from certification.accounts.models import User
from certification.designs.models import Design
from certification.organizations.roles import is_reviewer, organization_ids


def own_designs(user: User) -> QuerySet[Design]:
    return Design.objects.filter(manufacturer__in=organization_ids(user))


def visible_designs(user: User) -> QuerySet[Design]:
    """A laboratory sees a design only through a series, and an assembler only through its certification."""
    return Design.objects.all() if is_reviewer(user) else own_designs(user)
