from typing import Any

from django import template
from django.db.models import Model

from certification.amendments.models import Amendment
from certification.amendments.queries import amendments_on, offers_on

register = template.Library()


@register.inclusion_tag("amendments/panel.html", takes_context=True)
def amendments(context: template.Context, *records: Model | None) -> dict[str, Any]:
    """The amendments of these records and of their parts, and the kinds that the reader can propose."""
    user = context["user"]
    shown = [record for record in records if record] if user.is_authenticated else []
    return {
        "amendments": [one for record in shown for one in amendments_on(record, user)],
        "offers": [offer for record in shown for offer in offers_on(record, user)],
    }


@register.inclusion_tag("amendments/waiting.html", takes_context=True)
def waiting_amendments(context: template.Context, *records: Model | None) -> dict[str, Any]:
    """For the top of a page, since its verdict and its next step may be about to change."""
    shown = [record for record in records if record] if context["user"].is_authenticated else []
    found = (amendments_on(record, context["user"]).filter(status=Amendment.Status.PROPOSED) for record in shown)
    return {"amendments": [one for some in found for one in some]}
