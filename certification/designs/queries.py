from django.db.models import Q, QuerySet

from certification.accounts.models import User
from certification.designs.models import Design, Revision
from certification.organizations.models import Organization
from certification.organizations.queries import approved
from certification.organizations.roles import Kind, belongs_to, is_reviewer, organization_ids


def own_designs(user: User) -> QuerySet[Design]:
    return Design.objects.filter(manufacturer__in=organization_ids(user))


def visible_designs(user: User) -> QuerySet[Design]:
    """A laboratory sees a design only through a series, and an assembler only through its certification."""
    return Design.objects.all() if is_reviewer(user) else own_designs(user)


def visible_revisions(user: User) -> QuerySet[Revision]:
    return Revision.objects.filter(design__in=visible_designs(user))


def same_type(design: Design) -> QuerySet[Design]:
    """The manufacturer's other designs that hold this type number in this section and service."""
    same = {"type_number__iexact": design.type_number, "section": design.section, "service": design.service}
    return design.manufacturer.designs.filter(holds_type_number=True, **same).exclude(pk=design.pk)


def speaks_for(user: User, design: Design) -> bool:
    """Whether the user may bind the manufacturer towards an assembler."""
    maker = design.manufacturer
    return belongs_to(user, maker, is_signer=True) or belongs_to(user, maker, is_administrator=True)


def assemblers() -> QuerySet[Organization]:
    return approved(Kind.ASSEMBLER)


def revisions_that_stand_for(revision: Revision) -> QuerySet[Revision]:
    """This one, and the earlier ones whose tests no change since has made void, as declared or as reviewed."""
    revisions = revision.design.revisions.filter(Q(set_aside=False) | Q(pk=revision.pk), number__lte=revision.number)
    voiding = revisions.filter(Q(change__in=Revision.CHANGES_THAT_VOID_TESTS) | Q(tests_required=True))
    return revisions.filter(number__gte=max(voiding.values_list("number", flat=True), default=0))
