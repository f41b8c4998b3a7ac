"""Carry out a correction that has been confirmed. The caller has locked the design with ``lock_design``."""

from django.db.models import Model
from django.utils import timezone

from certification.accounts.models import User
from certification.audit import trail
from certification.common.doubts import Cause, open_doubts
from certification.common.records import lock, save_valid
from certification.designs.corrections import DesignCorrection, save_correction
from certification.designs.doubting import in_short
from certification.designs.lineage import names_in
from certification.designs.models import Design, Revision
from certification.designs.queries import revisions_that_stand_for
from certification.jobs.mail import send_mail
from certification.organizations.models import Organization
from certification.register.actions.listings import publish
from certification.register.actions.renaming import follow_part
from certification.register.letters import tell_holders
from certification.register.models import Certification, Listing
from certification.register.search import normalize
from certification.reports.actions.revising import supersede
from certification.reports.models import UNDECIDED, Status
from certification.reports.queries import parties
from certification.reviews.models import DesignReview
from certification.reviews.objections import standing_objection
from certification.supplements.corrections.listings import ListingPlan
from certification.supplements.corrections.plan import Plan, live_series
from certification.testruns.actions.carrying import carry_series
from certification.testruns.actions.state import changed, outdate_unsigned
from certification.testruns.models import Order, Series


def lock_design(design_id: int) -> Design:
    """With its series and certifications, so that nothing is signed or listed meanwhile."""
    design = lock(Design.objects.all(), design_id)
    lock(Organization.objects.all(), design.manufacturer_id)  # It guards the company's type numbers.
    list(live_series().filter(revision__in=design.revisions.all()).select_for_update(no_key=True))
    list(design.certifications.select_for_update(no_key=True))
    return design


def correct_type_number(design: Design, type_number: str, *, reason: str, by: User) -> None:
    old = design.type_number
    _keep_identity(design)
    design.type_number = type_number
    save_valid(design)
    trail.record("design.type_number_corrected", design, by=by, old=old, new=type_number, reason=reason)
    outdate_unsigned(Series.objects.filter(revision__design=design))
    for certification in design.certifications.all():
        _relist(certification, by)
        tell_holders(certification, "has a corrected type number", f"From today, stamp {type_number} and not {old}.")
    follow_part(design, by=by)


def apply_correction(plan: Plan, *, description: str, proposer: User, by: User) -> Revision:
    correction = plan.correction
    old = correction.revision
    design = _successor(correction) if plan.replaces_design else _with_identity(correction)
    if not plan.replaces_design:
        Revision.objects.filter(pk__in=[one.pk for one in plan.set_aside]).update(set_aside=True)
    revision = save_correction(correction, design, description=description, by=proposer)
    trail.record("design.corrected", old.design, by=by, revision=str(revision), description=description)
    _pass_on(plan, revision)
    if plan.replaces_design:
        trail.record("design.registered", design, by=by, type_number=design.type_number, description=description)
        summary = f"Type {design} was registered with the wrong section, service or kind."
        for certification in old.design.certifications.all():
            for record in _bases(certification):
                open_doubts(record, cause=Cause.AMENDED, by=by, summary=summary, reason=description)
    else:
        for listing in plan.listings:
            _settle(listing, revision, by)
        if correction.changes_kind:
            for certification in design.certifications.filter(listing__entries=[]):
                _relist(certification, by)
    _carry_tests(plan, revision, by)
    return revision


def _with_identity(correction: DesignCorrection) -> Design:
    if not (correction.changes_kind or correction.changes_code):
        return correction.revision.design
    _keep_identity(correction.revision.design)
    return save_valid(correction.design)


def _keep_identity(design: Design) -> None:
    """For the listings and plates of the days before."""
    if design.certifications.exists():
        design.former_identities.create(
            type_number=design.type_number,
            search_word=normalize(design.type_number),
            device_kind=design.device_kind,
            ended_on=timezone.localdate(),
        )


def _successor(correction: DesignCorrection) -> Design:
    Design.objects.filter(pk=correction.revision.design_id).update(archived_at=timezone.now(), holds_type_number=False)
    same = ("manufacturer", "type_number", "device_kind", "section", "service", "designator")
    return save_valid(Design(**{name: getattr(correction.design, name) for name in same}))


def _pass_on(plan: Plan, revision: Revision) -> None:
    """What was said of the old revision holds for the new: its orders, and on a new design its objections too."""
    old = plan.correction.revision
    of_design = Order.objects.filter(revision__design=old.design_id, ended_at=None)
    orders = of_design.filter(revision__in=revisions_that_stand_for(old))
    for laboratory_id, owner_id in set(orders.values_list("laboratory", "owner")):
        if owner_id == revision.design.manufacturer_id:
            revision.orders.create(laboratory_id=laboratory_id, owner_id=owner_id)
    orders.update(ended_at=timezone.now())
    of_design.filter(revision__set_aside=True).update(ended_at=timezone.now())
    if plan.replaces_design and (objection := standing_objection(old.design.revisions.latest("number"))):
        decision = {name: getattr(objection, name) for name in ("decided_by", "decided_at", "reason")}
        DesignReview.objects.create(
            revision=revision, status=DesignReview.State.CHANGES_REQUIRED, objected=True, **decision
        )


def _settle(plan: ListingPlan, revision: Revision, by: User) -> None:
    certification = Certification.objects.get(pk=plan.certification.pk)
    if plan.follows:
        cause = Listing.Cause.AREA_CORRECTED if plan.lowers_area else Listing.Cause.DESIGN_CORRECTED
        publish(certification, revision, plan.entries, cause=cause, by=by)
        body = "From today, take sizes, ranges and capacities for nameplates from the new listing."
        tell_holders(certification, "lists a corrected design", body)
    if plan.is_wrong or (plan.follows and plan.unjudged):
        said = f" It says that {in_short(plan.contradicted)}." if plan.contradicted else ""
        summary = " ".join([f"Revision {revision.number} corrects the design.{said}", *plan.unsupported])
        for record in [certification] if plan.follows else _bases(certification):
            open_doubts(record, cause=Cause.GEOMETRY, by=by, summary=summary, reason=revision.change_description)


def _bases(certification: Certification) -> list[Model]:
    """Its reports, if it has any: the doubt that reopening them raises then joins the one raised on them here."""
    return [*certification.current.reports.all()] or [certification]


def _relist(certification: Certification, by: User) -> None:
    listing = certification.current
    publish(certification, listing.revision, listing.entries, cause=Listing.Cause.DESIGN_CORRECTED, by=by)


def _carry_tests(plan: Plan, revision: Revision, by: User) -> None:
    """An accepted report that still supports its figures stays as it is. Its series follows once it is reopened."""
    correction = plan.correction
    in_doubt = {report.series_id for one in plan.listings if one.is_wrong for report in one.reports}
    moved = []
    for comparison in plan.comparisons:
        series = Series.objects.get(pk=comparison.series.pk)
        report = series.reports.first()
        is_own = series.owner_id == revision.design.manufacturer_id
        accepted = series.frozen and report is not None and report.status == Status.ACCEPTED
        if accepted and not (is_own and (plan.replaces_design or series.pk in in_doubt)):
            continue
        if plan.replaces_design and not is_own:
            continue
        so_far = names_in(correction.revision, of=series.revision)
        names = {run.data["size"]: so_far.get(run.data["size"], run.data["size"]) for run in series.runs.all()}
        _reopen(series, revision, by)
        carry_series(series, revision, {old: correction.name_of(name) for old, name in names.items()})
        changed(series)
        moved.append(series.pk)
    if correction.changes_kind or correction.changes_code:
        outdate_unsigned(Series.objects.filter(revision__design=revision.design).exclude(pk__in=moved))


def _reopen(series: Series, revision: Revision, by: User) -> None:
    report = series.reports.select_for_update(no_key=True).first()
    if report is None or not series.frozen:
        return
    report.revised_because = f"The design was corrected in revision {revision.number}."
    report.save(update_fields=["revised_because"])
    if report.status in UNDECIDED:
        supersede(report, by=by)
    series.frozen = False
    trail.record("series.reopened", series, by=by, report=str(report), reason=report.revised_because)
    body = f"{report.revised_because} The runs stay, and are judged again. Then prepare a new report from the series."
    send_mail(parties(series), subject=f"{report} needs a new revision", body=body, link=series.get_absolute_url())
