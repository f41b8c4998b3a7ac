"""Put away a design that will not be tested, and bring it back."""

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from certification.accounts.models import User
from certification.audit import trail
from certification.common.errors import Conflict, required
from certification.common.records import lock
from certification.designs.actions import refuse_archived
from certification.designs.models import Design, Pairing
from certification.designs.queries import same_type, visible_designs
from certification.organizations.models import Organization
from certification.organizations.roles import belongs_to, require
from certification.reviews.objections import standing_objection
from certification.testruns.models import Order, Run, Series


@transaction.atomic
def archive_design(design_id: int, *, reason: str, by: User) -> Design:
    """It stays on record. Its type number becomes free, unless ``why_number_is_kept`` has a cause."""
    design = _lock_own(design_id, by)
    refuse_archived(design)
    if problems := archiving_obstacles(design):
        raise Conflict(*problems)
    reason = required(reason)
    design.archived_at = timezone.now()
    design.holds_type_number = bool(why_number_is_kept(design))
    design.save()
    trail.record("design.archived", design, by=by, reason=reason, type_number_freed=not design.holds_type_number)
    return design


@transaction.atomic
def restore_design(design_id: int, *, by: User) -> Design:
    design = _lock_own(design_id, by)
    lock(Organization.objects.all(), design.manufacturer_id)  # as when a design is registered
    if not design.archived_at:
        raise Conflict(f"Type {design} is not archived.")
    if same_type(design).exists():
        raise Conflict(f"Another design now has the type number {design}. Archive that one, or correct its number.")
    design.archived_at = None
    design.holds_type_number = True
    design.save()
    trail.record("design.restored", design, by=by)
    return design


def archiving_obstacles(design: Design) -> list[str]:
    if design.certifications.exists():
        return [f"Type {design} has been certified, so it stays. A reviewer can withdraw its certification."]
    under_test = Series.objects.filter(revision__design=design, abandoned_at=None, rejected=False)
    orders = Order.objects.filter(revision__design=design, ended_at=None)
    named = Pairing.objects.filter(Q(valve__design=design) | Q(disk__design=design), ended_at=None)
    return [
        *(f"{series} tests this design. Abandon that series first." for series in under_test),
        *(f"{order.laboratory} has an order to test it. End the order first, under Tests." for order in orders),
        *(
            f"The combination {pairing.revision.design} names it. Take those names back first."
            for pairing in named.filter(revision__design__archived_at=None)
        ),
    ]


def why_number_is_kept(design: Design) -> str:
    """A new design under the old number must not begin with a clean record. Empty if the number can be freed."""
    if Run.objects.filter(series__revision__design=design).exists():
        return "runs of it are on record"
    if standing_objection(design.revisions.latest("number")):
        return "a reviewer has required changes to it"
    return ""


def _lock_own(design_id: int, by: User) -> Design:
    design = lock(visible_designs(by), design_id)
    require(belongs_to(by, design.manufacturer), "the design's manufacturer")
    return design
