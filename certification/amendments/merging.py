"""Make one company of two records, and part them again. The caller holds the transaction and both locks."""

from collections.abc import Iterator
from copy import copy
from datetime import date
from typing import Any

from django.apps import apps
from django.db.models import QuerySet
from django.utils import timezone

from certification.accounts.models import User
from certification.audit import trail
from certification.designs.models import AssemblerAuthorization, Design
from certification.organizations.actions import names
from certification.organizations.actions.departures import look_for_stalls
from certification.organizations.models import FormerName, Merger, Organization
from certification.register.actions.listings import refresh_search
from certification.register.actions.renaming import certificates_naming, reissue
from certification.register.models import Certification, Listing, Permission
from certification.register.queries import with_history
from certification.register.status import Standing, Status
from certification.testruns.actions.state import outdate_unsigned
from certification.testruns.models import Order, Series

MOVED: dict[str, str] = {
    "organizations.Membership.organization": "",
    "organizations.Authorization.organization": "",
    "designs.Design.manufacturer": "",
    "designs.AssemblerAuthorization.assembler": "",
    "register.Certification.holder": "",
    "register.Listing.holder": "",
    "register.Permission.holder": "",
    "testruns.Order.owner": "",
    "testruns.Series.owner": "",
    "testruns.Series.partner": "",
    "testruns.Run.entered_for": "",
    "testruns.Correction.corrected_for": "",
    "intake.RememberedAnswers.given_by": "laboratory",
    "amendments.Amendment_parties.organization": "amendment",
}
"""The keys to a company that a merge points at the survivor. Where a field is named, a company has one row for each
of its values, and a row that the survivor has already stays behind."""

_LABORATORY = "Only manufacturers and assemblers are merged."
LEFT: dict[str, str] = {
    "organizations.Application.organization": "It tells how that record came to be.",
    "organizations.Invitation.organization": "Open ones are closed: nobody was invited to the survivor.",
    "organizations.FormerName.organization": "The survivor gets them as spellings, since it never bore them.",
    "organizations.Closure.organization": "The survivor was in business then. The check of permissions covers this.",
    "organizations.Merger.duplicate": "The record of a merge.",
    "organizations.Merger.survivor": "The record of a merge.",
    "organizations.LaboratoryAcceptance.laboratory": _LABORATORY,
    "organizations.ObserverAcceptance.laboratory": _LABORATORY,
    "organizations.Instrument.laboratory": _LABORATORY,
    "testruns.Order.laboratory": _LABORATORY,
    "testruns.Series.laboratory": _LABORATORY,
    "intake.RememberedAnswers.laboratory": _LABORATORY,
}
"""The keys that stay with the duplicate, and why. A test fails if a key is in neither table."""
_SPELLINGS = "spellings"


def clashes(duplicate: Organization, survivor: Organization) -> Iterator[str]:
    def types(company: Organization) -> dict[tuple[str, ...], Design]:
        designs = company.designs.filter(holds_type_number=True)
        return {(one.type_number.casefold(), one.section, one.service): one for one in designs}

    theirs = types(survivor)
    for key, design in types(duplicate).items():
        if key in theirs:
            yield (
                f"Both have a type {design} for Section {design.section}. "
                "Correct the type number of one of the two, or archive the one that is untested."
            )
    for permission in duplicate.permissions.filter(certification__in=survivor.permissions.values("certification")):
        yield (
            f"Both have or had a permission under {permission.certification}, and their terms cannot be made "
            f"one. Record that {duplicate} has closed instead."
        )


def revived(
    duplicate: Organization, survivor: Organization, *, share_authorizations: bool
) -> Iterator[tuple[Permission, date]]:
    """The permissions that would be current on a day on which they are not now, each with the first such day.

    ``share_authorizations`` lets a day pass that wanted only the other record's Certificate of Authorization.
    """
    pair = (duplicate, survivor)
    held = Permission.objects.filter(holder__in=pair, terms__isnull=False).values("certification")
    authorizations = [one for company in pair for one in company.authorizations.all()]
    closures = list(survivor.closures.all())
    for certification in with_history(Certification.objects.filter(pk__in=held)):
        design = certification.design
        for permission in certification.permissions.all():
            if permission.holder not in pair or not permission.terms.all():
                continue
            before = Standing(certification, permission.holder)
            after = copy(before)
            after.authorizations = [one for one in authorizations if one.designator == design.designator]
            after.assemblies = [
                one for one in design.assembler_authorizations.all() if one.assembler_id in (duplicate.pk, survivor.pk)
            ]
            after.closures = closures
            if share_authorizations:
                before.authorizations = after.authorizations
            if day := _first_gain(before, after):
                yield permission, day


def _first_gain(before: Standing, after: Standing) -> date | None:
    first, last = min(term.starts_on for term in after.terms), max(term.expires_on for term in after.terms)
    for period in after.between(first, last):
        if period.status == Status.CURRENT:
            for earlier in before.between(period.first, period.last):
                if earlier.status != Status.CURRENT:
                    return earlier.first
    return None


def merge(duplicate: Organization, survivor: Organization, *, by: User) -> None:
    # Nobody adds to a design while it changes hands.
    list(duplicate.designs.order_by("pk").select_for_update(no_key=True))
    outdated = list(certificates_naming(duplicate).values_list("pk", flat=True))
    _end_doubles(duplicate, survivor)
    moved = {key: _move(key, _rows(key, duplicate), survivor) for key in MOVED}
    spellings = dict.fromkeys([duplicate.name, *(one.name for one in duplicate.former_names.all())])
    as_spelling = {"cause": FormerName.Cause.MERGED, "ended_on": timezone.localdate(), "recorded_by": by}
    moved[_SPELLINGS] = [survivor.former_names.create(name=name, **as_spelling).pk for name in spellings]
    Merger.objects.create(duplicate=duplicate, survivor=survivor, moved=moved)
    duplicate.status = Organization.Status.MERGED
    duplicate.save(update_fields=["status"])
    trail.record("organization.merged", duplicate, by=by, duplicate=duplicate.name, into=survivor.name)
    _follow(moved, outdated, [survivor], by)


def work_since(merger: Merger) -> Iterator[str]:
    """What has been done with the moved records since, and could not be given to either company with certainty."""
    survivor, moved = merger.survivor, merger.moved
    designs = Design.objects.filter(pk__in=moved["designs.Design.manufacturer"])
    transfers = Listing.objects.filter(
        cause=Listing.Cause.TRANSFERRED,
        certification__design__in=designs,
        starts_on__gte=timezone.localdate(merger.merged_at),
    )
    if transfer := transfers.exclude(pk__in=moved["register.Listing.holder"]).first():
        yield f"{transfer.certification} has been transferred"
    assembled = AssemblerAuthorization.objects.filter(pk__in=moved["designs.AssemblerAuthorization.assembler"])
    theirs = [*designs.values_list("pk", flat=True), *assembled.values_list("design", flat=True)]
    if series := Series.objects.filter(
        owner=survivor, revision__design__in=theirs, opened_at__gt=merger.merged_at
    ).first():
        yield f"{str(series).lower()} has been opened"
    if order := Order.objects.filter(
        owner=survivor, revision__design__in=designs, created_at__gt=merger.merged_at, ended_at=None
    ).first():
        yield f"tests of {order.revision} have been ordered"


def undo(merger: Merger, *, by: User) -> None:
    duplicate, survivor, moved = merger.duplicate, merger.survivor, merger.moved
    for key in MOVED.keys() & moved.keys():
        _move(key, _rows(key, survivor).filter(pk__in=moved[key]), duplicate)
    # Listings have been added since, and an open series may have been accepted.
    certifications = Certification.objects.filter(design__in=moved["designs.Design.manufacturer"])
    certifications.filter(holder=survivor).update(holder=duplicate)
    for model in (Listing, Permission):
        model.objects.filter(certification__in=certifications, holder=survivor).update(holder=duplicate)
    # These only said that the two are one. The merger and the trail keep that they were thought so.
    survivor.former_names.filter(pk__in=moved[_SPELLINGS]).delete()
    merger.undone_at = timezone.now()
    merger.save(update_fields=["undone_at"])
    duplicate.status = Organization.Status.APPROVED
    names.lock_names()
    names.require_new_name(duplicate)
    duplicate.save(update_fields=["status"])
    for company in (duplicate, survivor):
        trail.record("merger.undone", company, by=by, parted=duplicate.name, parted_from=survivor.name)
    _follow(moved, list(certificates_naming(duplicate).values_list("pk", flat=True)), [duplicate, survivor], by)


def _end_doubles(duplicate: Organization, survivor: Organization) -> None:
    """Of what both have open, the survivor's goes on."""
    now = timezone.now()
    in_both = survivor.memberships.filter(ended_at=None).values("user")
    duplicate.memberships.filter(ended_at=None, user__in=in_both).update(ended_at=now)
    assembled = survivor.assembled_designs.filter(ended_on=None).values("design")
    duplicate.assembled_designs.filter(ended_on=None, design__in=assembled).update(ended_on=timezone.localdate())
    duplicate.invitations.filter(closed_at=None).update(closed_at=now)


def _rows(key: str, company: Organization) -> QuerySet[Any]:
    label, _, field = key.rpartition(".")
    return apps.get_model(label)._base_manager.filter(**{field: company})


def _move(key: str, rows: QuerySet[Any], to: Organization) -> list[int]:
    if one_for_each := MOVED[key]:
        rows = rows.exclude(**{f"{one_for_each}__in": _rows(key, to).values(one_for_each)})
    ids = list(rows.values_list("pk", flat=True))
    rows.update(**{key.rpartition(".")[2]: to})
    return ids


def _follow(moved: dict[str, list[int]], certifications: list[int], companies: list[Organization], by: User) -> None:
    """What prints or indexes the company's name."""
    outdate_unsigned(Series.objects.filter(pk__in=[*moved["testruns.Series.owner"], *moved["testruns.Series.partner"]]))
    reissue(Certification.objects.filter(pk__in=certifications), cause=Listing.Cause.MERGED, by=by)
    look_for_stalls()
    refresh_search(Certification.objects.filter(holder__in=companies))
