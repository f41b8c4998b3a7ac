from django.db.models import QuerySet

from calculations.vocabulary import AreaBasis
from certification.accounts.models import User
from certification.designs.lineage import alike_revisions
from certification.designs.models import FillIn, Pairing, Revision, Size
from certification.designs.pairings import pairings_of
from certification.designs.queries import visible_revisions
from certification.register.combinations import same_device
from certification.renewals.models import ProductionTest


def fillable_figures(revision: Revision) -> list[FillIn.Figure]:
    """A device with a net area has neither throat nor lift, and the seat's angle matters only beside the lift."""
    if revision.area_basis == AreaBasis.NET_AREA:
        return [FillIn.Figure.BORE]
    return [one for one in FillIn.Figure if one != FillIn.Figure.ANGLE or revision.area_basis == AreaBasis.LIFT]


def empty_figures(revision: Revision) -> list[tuple[Size, FillIn.Figure]]:
    figures = fillable_figures(revision)
    return [(size, one) for size in revision.sizes.all() for one in figures if getattr(size, one) is None]


def visible_fill_ins(user: User) -> QuerySet[FillIn]:
    return FillIn.objects.filter(size__revision__in=visible_revisions(user))


def fill_ins_of(revision: Revision) -> QuerySet[FillIn]:
    """Those that bear on a revision's sizes, including any that were taken back."""
    alike = FillIn.objects.filter(size__revision__in=alike_revisions(revision))
    return alike.filter(size__name__in=revision.sizes.values("name")).select_related("size__revision", "filled_by")


def visible_pairings(user: User) -> QuerySet[Pairing]:
    """The maker of a part sees only what the directory shows of a combination."""
    pairings = Pairing.objects.filter(revision__in=visible_revisions(user))
    parts = ("revision__design__manufacturer", "valve__design__manufacturer", "disk__design__manufacturer")
    return pairings.select_related("named_by", *parts)


def waiting_pairings() -> QuerySet[Pairing]:
    """For reviewers only."""
    return Pairing.objects.filter(status=Pairing.State.PROPOSED).select_related("revision__design__manufacturer")


def passes_with_other_parts(pairing: Pairing) -> list[ProductionTest]:
    """The production tests that earned a term while the combination named some other valve or disk."""
    earned = ProductionTest.objects.filter(series__revision__in=alike_revisions(pairing.revision), term__isnull=False)
    found: list[ProductionTest] = []
    for earlier in pairings_of(pairing.revision).exclude(in_force_at=None).exclude(ended_at=None):
        if not (_same_part(earlier.valve, pairing.valve) and _same_part(earlier.disk, pairing.disk)):
            found += earned.filter(series__opened_at__range=(earlier.in_force_at, earlier.ended_at))
    return found


def _same_part(one: Revision | None, other: Revision | None) -> bool:
    return same_device(one, other) if one and other else one == other
