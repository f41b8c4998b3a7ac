from django.db import transaction
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import timezone

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.audit import trail
from certification.common.errors import Conflict
from certification.common.records import lock
from certification.designs.actions import refuse_closed
from certification.designs.models import Revision
from certification.designs.queries import own_designs
from certification.jobs.mail import send_mail
from certification.organizations.queries import accepted_laboratories
from certification.organizations.roles import people_of
from certification.testruns.models import Order
from certification.testruns.queries import open_orders


@transaction.atomic
def place_order(revision_id: int, *, laboratory_id: int, by: User) -> Order:
    """Let a laboratory see a revision's sizes and open series of it."""
    revision = get_object_or_404(Revision, pk=revision_id)
    design = lock(own_designs(by), revision.design_id)
    refuse_closed(revision)
    laboratory = accepted_laboratories(timezone.localdate()).filter(pk=laboratory_id).first()
    if laboratory is None:
        raise Refusal("Laboratory: choose one that is accepted today.")
    if revision.orders.filter(laboratory=laboratory, ended_at=None).exists():
        raise Conflict(f"{laboratory} already has an order for this revision.")
    order = Order.objects.create(revision=revision, laboratory=laboratory, owner=design.manufacturer)
    trail.record("design.tests_ordered", design, by=by, laboratory=laboratory.name, revision=revision.number)
    send_mail(
        people_of(laboratory),
        subject=f"Tests ordered: {revision}",
        body=f"{design.manufacturer} asks {laboratory} to test {revision}. You can now open a test series for it.",
        link=reverse("testruns:list"),
    )
    return order


@transaction.atomic
def end_order(order_id: int, *, by: User) -> Order:
    """Either side may. Series already opened go on."""
    order = lock(open_orders(by), order_id)
    order.ended_at = timezone.now()
    order.save()
    trail.record("design.order_ended", order.revision.design, by=by, laboratory=order.laboratory.name)
    return order
