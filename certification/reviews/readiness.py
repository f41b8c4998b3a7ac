"""Whether a report can be accepted, and what accepting it would do to the register."""

from collections.abc import Iterator

from calculations.vocabulary import Verdict
from certification.designs.lineage import last_correction
from certification.designs.models import Revision
from certification.designs.pairings import pairing_in_force
from certification.register import effects
from certification.register.editions import mixing_problem
from certification.register.models import Listing
from certification.register.pairing_checks import pairing_problems
from certification.renewals.actions.concluding import obstacles as sample_obstacles
from certification.renewals.models import ProductionTest
from certification.renewals.samples import passes_with_other_parts
from certification.reports.models import Report
from certification.reports.readiness import obstacles as signing_obstacles
from certification.reviews.models import DesignReview
from certification.reviews.objections import standing_objection
from certification.reviews.queries import newest_equivalent


def is_production(report: Report) -> bool:
    return not report.series.procedure.certifies


def effects_of_acceptance(report: Report) -> list[effects.Effect]:
    return [] if is_production(report) else effects.of_acceptance(report, newest_equivalent(report.series.revision))


def terms_lost_by_acceptance(report: Report) -> list[ProductionTest]:
    """A combination's new revision can name another valve or disk than its production samples had."""
    pairing = pairing_in_force(report.series.revision)
    listed = (pairing_in_force(effect.revision) for effect in effects_of_acceptance(report))
    return passes_with_other_parts(pairing) if pairing and pairing in listed else []


def obstacles(report: Report) -> list[str]:
    """Laboratory, observer and instruments are checked again, since a withdrawal can reach back."""
    of_samples = sample_obstacles(report.series.production_test, report.evaluation) if is_production(report) else []
    return [*signing_obstacles(report), *certifying_obstacles(report), *of_samples]


def certifying_obstacles(report: Report) -> Iterator[str]:
    if is_production(report) or report.evaluation.verdict != Verdict.ACCEPTABLE:
        return
    series, revision = report.series, report.series.revision
    if series.owner != revision.design.manufacturer and not effects.is_correction(report):
        yield f"{revision.design} has been transferred, so tests made for {series.owner} no longer certify it."
    if revision.set_aside or last_correction(revision):
        yield f"{revision} has been corrected since. Return the report: its next revision is judged by the correction."
    if objection := standing_objection(newest_equivalent(revision)):
        yield (
            f"The design review of {objection.revision} requires changes. "
            f"Decide the design review of revision {revision.number} first, or return the report."
        )
    if (pairing := pairing_in_force(revision)) and (problems := pairing_problems(pairing)):
        yield f"{' '.join(problems)} If the names are wrong, take them back on the design's page."
    for effect in effects_of_acceptance(report):
        if effect.certification and (problem := mixing_problem(effect.certification, effect.entries)):
            yield problem
    listed = Listing.objects.filter(certification__design=revision.design, ended_on=None).order_by("revision__number")
    if (newest := listed.last()) and (undecided := _undecided_changes(report, newest.revision.number)):
        yield (
            f"Revision {undecided} is declared as needing no tests. Decide its design review first: "
            "that settles whether the figures now listed stay beside these."
        )


def _undecided_changes(report: Report, listed_number: int) -> str:
    revision = report.series.revision
    between = revision.design.revisions.filter(number__gt=listed_number, number__lte=revision.number, set_aside=False)
    if between.filter(change__in=Revision.CHANGES_THAT_VOID_TESTS).exists():
        return ""
    declared = between.filter(change__in=Revision.CHANGES_WITHOUT_TESTS)
    undecided = declared.filter(review=None) | declared.filter(review__status=DesignReview.State.REQUESTED)
    return ", ".join(str(one.number) for one in undecided)
