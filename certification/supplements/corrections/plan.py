"""All that a correction of a design would lead to. Nothing is written here."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.db.models import Q, QuerySet

from calculations.errors import Refusal
from certification.designs.corrections import DesignCorrection, correction_problems
from certification.designs.lineage import later_revisions, names_in
from certification.designs.models import Design, Pairing, Revision
from certification.designs.pairings import pairing_in_force
from certification.designs.queries import revisions_that_stand_for
from certification.register.pairing_checks import misfit_sizes
from certification.renewals.models import Outcome, Sample
from certification.reports.models import Signature
from certification.reviews.models import DesignReview
from certification.supplements.corrections.judging import Comparison, compare
from certification.supplements.corrections.listings import ListingPlan, plan_listing
from certification.testruns.models import Run, Series


@dataclass(frozen=True)
class Plan:
    correction: DesignCorrection
    comparisons: list[Comparison]
    listings: list[ListingPlan]
    set_aside: list[Revision]
    replaces_design: bool
    """A certification is of one section, service and kind. If its tests cannot bear another, a new design is made."""

    @property
    def needs_reviewer(self) -> bool:
        lifts = any(one.lifts_a_failure for one in self.comparisons)
        return lifts or is_relied_on(self.correction.revision.design)


def plan_correction(correction: DesignCorrection) -> Plan:
    """Refuses a correction that cannot be made."""
    if problems := list(correction_problems(correction)):
        raise Refusal(*problems)
    revision = correction.revision
    comparisons = {series.pk: compare(series, correction) for series in carried_series(revision)}
    if problems := [*_lost_failures(correction, list(comparisons.values())), *_wrong_names(correction)]:
        raise Refusal(*problems)
    certifications = [one for one in revision.design.certifications.all() if one.current.entries]
    same_device = revisions_that_stand_for(revision)
    listings = [
        plan_listing(one, correction, comparisons)
        for one in certifications
        if same_device.contains(one.current.revision)
    ]
    all_follow = sum(one.follows for one in listings) == len(certifications)
    other_mark = correction.changes_code or correction.design.designator != revision.design.designator
    replaces = revision.design.certifications.exists() and (other_mark or (correction.changes_kind and not all_follow))
    return Plan(correction, list(comparisons.values()), listings, list(later_revisions(revision)), replaces)


def obstacle_to_correcting(revision: Revision) -> str:
    """Empty if there is none. A correction becomes the latest revision, and must not push aside one in use."""
    if revision.design.archived_at:
        return "The design is archived."
    if revision.set_aside:
        return "It was set aside."
    for later in later_revisions(revision).order_by("-number"):
        if later.is_correction or later.listings.exists() or live_series().filter(revision=later).exists():
            return (
                f"Revision {later.number} has taken its place, and is tested, listed or a correction. Correct that one."
            )
        if Pairing.objects.filter(Q(revision=later) | Q(valve=later) | Q(disk=later), ended_at=None).exists():
            return f"A combination names revision {later.number}, which has taken its place. Correct that one."
    if undecided := _undecided_change(revision):
        return (
            f"A reviewer has not confirmed that revision {undecided.number} needs no tests. "
            f"Wait for that, or correct revision {undecided.number - 1}."
        )
    return ""


def is_relied_on(design: Design) -> bool:
    """Whether anything signed or listed names it, as its own subject or as the part of a combination."""
    naming = Pairing.objects.filter(Q(valve__design=design) | Q(disk__design=design), status=Pairing.State.IN_FORCE)
    designs = Design.objects.filter(Q(pk=design.pk) | Q(pk__in=naming.values("revision__design")))
    signatures = Signature.objects.filter(report__series__revision__design__in=designs)
    return designs.filter(certifications__isnull=False).exists() or signatures.exists()


def live_series() -> QuerySet[Series]:
    return Series.objects.filter(abandoned_at=None, rejected=False).order_by("pk")


def carried_series(revision: Revision) -> list[Series]:
    """Production samples are left out: they were held against what was listed when they were picked."""
    series = live_series().filter(revision__in=revisions_that_stand_for(revision)).select_related("revision__design")
    return [one for one in series if one.procedure.certifies]


def _undecided_change(revision: Revision) -> Revision | None:
    """Earlier tests and figures must not reach a correction over a change that may need tests of its own."""
    earlier = revisions_that_stand_for(revision)
    last = earlier.filter(change__in=Revision.CHANGES_WITHOUT_TESTS).last()
    if last is None:
        return None
    before = earlier.filter(number__lt=last.number)
    if not (live_series().filter(revision__in=before).exists() or before.filter(listings__isnull=False).exists()):
        return None
    declared = earlier.filter(change__in=Revision.CHANGES_WITHOUT_TESTS, tests_required=False)
    settled = DesignReview.objects.filter(
        Q(status=DesignReview.State.CONFIRMED) | (Q(objected=True) & ~Q(revision=last))
    )
    return declared.exclude(pk__in=settled.values("revision")).first()


def _lost_failures(correction: DesignCorrection, comparisons: list[Comparison]) -> Iterator[str]:
    revision = correction.revision
    if not (correction.changes_code or correction.changes_kind):
        for one in comparisons:
            if one.dropped_failures:
                yield f"A run that failed in {one.series} would no longer count. A correction cannot take it away."
    left = {size.name for size in correction.table.sizes}
    altered = {size.name for size in revision.sizes.all() if size.name not in left}
    undecided = Sample.objects.filter(test__outcome=Outcome.OPEN, test__series__revision__design=revision.design_id)
    for sample in undecided.select_related("test__series__revision"):
        name = names_in(revision, of=sample.test.series.revision).get(sample.size, sample.size)
        if name in altered and Run.objects.filter(series=sample.test.series_id).exists():
            yield f"Size {name}: production samples of it are under test. Rename or remove it once they are decided."
            altered.remove(name)


def _wrong_names(correction: DesignCorrection) -> Iterator[str]:
    """A combination's size is rated as the valve's size of the same name, so a new name must be that of its like."""
    if pairing := pairing_in_force(correction.revision):
        yield from misfit_sizes(
            pairing, [one for one in correction.table.sizes if one.name in correction.renamed.values()]
        )
