"""Status and expiry in SQL, so that a list of any length takes one query. ``status`` says the same in Python."""

from datetime import date
from typing import Any

from django.db.models import Case, CharField, Exists, F, OuterRef, Q, QuerySet, Subquery, Value, When
from django.utils import timezone

from certification.common.compiled import Compiled
from certification.common.conditions import common
from certification.designs.models import AssemblerAuthorization
from certification.organizations.models import Authorization, Closure, valid_on
from certification.register.models import (
    Certification,
    Interruption,
    Listing,
    Permission,
    RenewalReview,
    Revocation,
    Term,
    in_force,
)
from certification.register.status import Status

_STANDING = ("status", "expires_on")


def certifications_on(day: date | None = None, among: QuerySet[Certification] | None = None) -> QuerySet[Any]:
    """Those certified by that day, with ``status``, ``expires_on`` and the ids ``listing_then`` and ``holder_then``."""
    day = day or timezone.localdate()
    rows = (Certification.objects.all() if among is None else among).filter(certified_on__lte=day)
    past = day < timezone.localdate()
    standing = {name: Compiled(name, _certifications, day, past) for name in _STANDING}
    return _as_listed(rows, day, past).annotate(**standing)


def permissions_on(day: date | None = None, among: QuerySet[Permission] | None = None) -> QuerySet[Any]:
    """Those of certifications that existed on that day, with ``status`` and ``expires_on``."""
    day = day or timezone.localdate()
    rows = (Permission.objects.all() if among is None else among).filter(certification__certified_on__lte=day)
    return rows.annotate(**{name: Compiled(name, _permissions, day) for name in _STANDING})


def with_status(certifications: QuerySet[Any], status: str) -> QuerySet[Any]:
    """Of rows from ``certifications_on``. A rare status is looked for only where its cause is on record."""
    interrupted = Interruption.objects.values("certification")
    ever_reviewed = Permission.objects.filter(
        Q(renewal_under_review_since__isnull=False) | Q(pk__in=RenewalReview.objects.values("permission"))
    )
    causes: dict[str, QuerySet[Any]] = {
        Status.WITHDRAWN: interrupted.exclude(kind=Interruption.Kind.SUSPENSION),
        Status.SUSPENDED: interrupted,
        Status.REVOKED: Revocation.objects.values("permission__certification"),
        Status.CLOSED: Listing.objects.filter(holder__in=Closure.objects.values("organization")).values(
            "certification"
        ),
        Status.RENEWAL_UNDER_REVIEW: ever_reviewed.values("certification"),
    }
    rows = certifications.filter(pk__in=causes[status]) if status in causes else certifications
    return rows.filter(common(Q(status=status)))


def _as_listed(rows: QuerySet[Certification], day: date, past: bool) -> QuerySet[Any]:
    if not past:
        return rows.annotate(listing_then=F("listing"), holder_then=F("holder"))
    listing = Listing.objects.filter(in_force(day), certification=OuterRef("pk")).order_by()
    return rows.annotate(
        listing_then=Subquery(listing.values("pk")[:1]),
        holder_then=Subquery(listing.values("holder")[:1]),
        past_day=Value(day),
    )


def _certifications(day: date, past: bool) -> QuerySet[Any]:
    own = {"permission__certification": OuterRef("pk"), "permission__holder": OuterRef("holder_then")}
    under_review = Permission.objects.filter(
        certification=OuterRef("pk"), holder=OuterRef("holder_then"), renewal_under_review_since__lte=day
    )
    authorized = _has_authorization(day, "holder_then", "design")
    status = _status(
        day, "pk", "holder_then", own, _not_void(day), authorized=authorized, under_review=Exists(under_review)
    )
    expiry = _expiry(day, own, _not_void(day))
    return _as_listed(Certification.objects.all(), day, past).annotate(status=status, expires_on=expiry)


def _permissions(day: date) -> QuerySet[Any]:
    own = {"permission": OuterRef("pk")}
    authorized = _has_authorization(day, "holder", "certification__design") & _may_build(day)
    under_review = Q(renewal_under_review_since__lte=day)
    counted = _not_void(day) | ~_may_build(day, "permission__")
    status = _status(day, "certification", "holder", own, counted, authorized=authorized, under_review=under_review)
    return Permission.objects.annotate(status=status, expires_on=_expiry(day, own, counted))


def _not_void(day: date) -> Q:
    return Q(void_from=None) | Q(void_from__gt=day)


def _may_build(day: date, prefix: str = "") -> Q:
    """``prefix`` is the path to the permission."""
    certification, holder = f"{prefix}certification", f"{prefix}holder"
    holds = Listing.objects.filter(in_force(day), certification=OuterRef(certification), holder=OuterRef(holder))
    assembles = AssemblerAuthorization.objects.filter(
        Q(ended_on=None) | Q(ended_on__gt=day),
        granted_on__lte=day,
        design=OuterRef(f"{certification}__design"),
        assembler=OuterRef(holder),
    )
    return Q(Exists(holds)) | Q(Exists(assembles))


def _has_authorization(day: date, company: str, design: str) -> Exists:
    held = Authorization.objects.filter(organization=OuterRef(company), designator=OuterRef(f"{design}__designator"))
    return Exists(held.filter(valid_on(day)))


def _status(
    day: date,
    certification: str,
    company: str,
    own: dict[str, OuterRef],
    counted: Q,
    *,
    authorized: Any,
    under_review: Any,
) -> Case:
    """``counted`` picks the terms that ``Standing.terms_on`` gives."""
    interruptions = Interruption.objects.filter(in_force(day), certification=OuterRef(certification))
    begun = Term.objects.filter(counted, starts_on__lte=day, **own)
    under_review |= Exists(RenewalReview.objects.filter(in_force(day), **own))
    closures = Closure.objects.filter(in_force(day), organization=OuterRef(company))
    return Case(
        When(Exists(interruptions.exclude(kind=Interruption.Kind.SUSPENSION)), then=Value(Status.WITHDRAWN.value)),
        When(Exists(interruptions), then=Value(Status.SUSPENDED.value)),
        When(Exists(Revocation.objects.filter(in_force(day), **own)), then=Value(Status.REVOKED.value)),
        When(Exists(closures), then=Value(Status.CLOSED.value)),
        When(Exists(begun.filter(expires_on__gte=day)), then=_either(authorized, Status.CURRENT, Status.UNAUTHORIZED)),
        When(Exists(begun), then=_either(under_review, Status.RENEWAL_UNDER_REVIEW, Status.LAPSED)),
        default=Value(Status.PENDING.value),
        output_field=CharField(),
    )


def _either(condition: Any, yes: Status, no: Status) -> Case:
    return Case(When(condition, then=Value(yes.value)), default=Value(no.value))


def _expiry(day: date, own: dict[str, OuterRef], counted: Q) -> Subquery:
    """The last day of the last term, an extension that has not yet begun included. None before the first grant."""
    begun = Term.objects.filter(counted, permission=OuterRef("permission"), starts_on__lte=day)
    return Subquery(Term.objects.filter(counted, Exists(begun), **own).order_by("-expires_on").values("expires_on")[:1])
