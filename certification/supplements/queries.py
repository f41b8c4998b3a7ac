from django.db.models import QuerySet

from calculations.vocabulary import AreaBasis
from certification.accounts.models import User
from certification.designs.lineage import alike_revisions
from certification.designs.models import FillIn, Pairing, Revision, Size
from certification.designs.queries import visible_revisions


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
