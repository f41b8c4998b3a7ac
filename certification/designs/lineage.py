"""Which revisions of a design describe the same device."""

from django.db.models import QuerySet

from certification.designs.models import Revision


def alike_revisions(revision: Revision) -> QuerySet[Revision]:
    """This one, and those before and after it up to a declared change of flow path, lift or performance.

    No other kind of change can alter a size, so a size has the same figures in all of them that list it.
    """
    revisions = Revision.objects.filter(design=revision.design_id)
    breaks = list(revisions.filter(change__in=Revision.CHANGES_THAT_VOID_TESTS).values_list("number", flat=True))
    alike = revisions.filter(number__gte=max((one for one in breaks if one <= revision.number), default=0))
    later = [one for one in breaks if one > revision.number]
    return alike.filter(number__lt=min(later)) if later else alike
