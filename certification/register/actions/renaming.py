"""Bring the register in line with a new name of a company or a part. The caller holds the transaction."""

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet

from certification.accounts.models import User
from certification.common.records import lock
from certification.designs.models import Design, Pairing
from certification.organizations.models import FormerName, Organization
from certification.register.actions.listings import publish, refresh_search
from certification.register.models import Certification, Listing


def certificates_naming(company: Organization) -> QuerySet[Certification]:
    """Its own, and the combinations with its valve or disk. An entry that is as it was imported has no certificate."""
    own_part = Q(valve__design__manufacturer=company) | Q(disk__design__manufacturer=company)
    combinations = Pairing.objects.filter(own_part, status=Pairing.State.IN_FORCE).values("revision__design")
    naming = Certification.objects.filter(Q(holder=company) | Q(design__in=combinations))
    return naming.exclude(listing__cause=Listing.Cause.IMPORTED).exclude(listing__entries=[])


def reissue(certifications: QuerySet[Certification], *, cause: str, by: User) -> None:
    """A new listing from today with the same figures, and so a new certificate."""
    for design_id, pk in list(certifications.order_by("design_id", "pk").values_list("design", "pk")):
        lock(Design.objects.all(), design_id)
        certification = lock(Certification.objects.all(), pk)
        if (listing := certification.current).entries:
            publish(certification, listing.revision, listing.entries, cause=cause, by=by)


def follow_name(company: Organization, *, by: User) -> None:
    reissue(certificates_naming(company), cause=Listing.Cause.RENAMED, by=by)
    refresh_search(company.certifications.all())


def follow_part(design: Design, *, by: User) -> None:
    """A combination's certificate gives the type number and the maker of its valve and its disk."""
    naming = Pairing.objects.filter(Q(valve__design=design) | Q(disk__design=design), status=Pairing.State.IN_FORCE)
    combinations = Certification.objects.filter(design__in=naming.values("revision__design"))
    reissue(combinations, cause=Listing.Cause.PART_RENAMED, by=by)


def reissue_outdated() -> None:
    """For the companies that an earlier release renamed, which left their certificates with the old name."""
    later = FormerName.objects.filter(organization=OuterRef("organization"), recorded_at__gt=OuterRef("recorded_at"))
    for change in FormerName.objects.exclude(Exists(later)).select_related("recorded_by"):
        if change.recorded_by is None:
            continue
        with transaction.atomic():
            company = lock(Organization.objects.all(), change.organization_id)
            outdated = certificates_naming(company).filter(listing__certificate__created_at__lt=change.recorded_at)
            reissue(outdated, cause=Listing.Cause.RENAMED, by=change.recorded_by)
