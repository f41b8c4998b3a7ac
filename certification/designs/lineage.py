"""Which revisions of a design describe the same device."""

from collections.abc import Iterable

from django.db.models import QuerySet

from certification.designs.models import Revision


def alike_revisions(revision: Revision) -> QuerySet[Revision]:
    """This one, and those before and after it up to a declared change of flow path, lift or performance.

    Among them, only a correction can alter a size. A revision that was set aside is like no other.
    """
    if revision.set_aside:
        return Revision.objects.filter(pk=revision.pk)
    revisions = Revision.objects.filter(design=revision.design_id, set_aside=False)
    breaks = list(revisions.filter(change__in=Revision.CHANGES_THAT_VOID_TESTS).values_list("number", flat=True))
    alike = revisions.filter(number__gte=max((one for one in breaks if one <= revision.number), default=0))
    later = [one for one in breaks if one > revision.number]
    return alike.filter(number__lt=min(later)) if later else alike


def later_revisions(revision: Revision) -> QuerySet[Revision]:
    """Oldest first, without those that were set aside."""
    return Revision.objects.filter(design=revision.design_id, number__gt=revision.number, set_aside=False)


def last_correction(revision: Revision) -> Revision | None:
    """The newest revision that puts right a mistake of this one, if there is any."""
    found = None
    for later in later_revisions(revision):
        if later.voids_tests:
            break
        if later.is_correction:
            found = later
    return found


def names_in(target: Revision, *, of: Revision) -> dict[str, str]:
    """What ``target`` calls each size of the earlier revision ``of`` that has been renamed since."""
    if target.number <= of.number:
        return {}
    corrections = later_revisions(of).filter(number__lte=target.number, change=Revision.Change.CORRECTION)
    return renamed_by(corrections)


def renamed_by(corrections: Iterable[Revision]) -> dict[str, str]:
    """Each earlier name with the one that it has after all these, which are in their order."""
    names: dict[str, str] = {}
    for correction in corrections:
        names = correction.renamed | {old: correction.renamed.get(new, new) for old, new in names.items()}
    return names


def name_in(target: Revision, name: str, *, of: Revision) -> str:
    return names_in(target, of=of).get(name, name)


def superseded_note(revision: Revision) -> str:
    """For those who test or sign this revision. Empty while it is the latest."""
    later = list(later_revisions(revision))
    if not later:
        return ""
    opening = f"These tests are of revision {revision.number}, which revision {later[-1].number} has superseded."
    if revision.set_aside:
        return f"{opening} Revision {revision.number} was set aside, so they certify nothing."
    if voiding := [one for one in later if one.voids_tests]:
        return f"{opening} Revision {voiding[-1].number} needs tests of its own, and these do not count for it."
    if corrections := [one for one in later if one.is_correction]:
        corrects = f"Revision {corrections[-1].number} corrects a mistake in the design."
        return f"{opening} {corrects} Any new revision of their report is judged by it."
    if any(one.needs_tests for one in later):
        return f"{opening} They do not count for the sizes that were added."
    return f"{opening} They count for it if a reviewer confirms that the change needs no tests."
