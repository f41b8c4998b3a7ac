from typing import Any

from django import template

from certification.designs.models import Revision
from certification.supplements import queries
from certification.supplements.actions.figures import is_signed_for

register = template.Library()


@register.inclusion_tag("supplements/fill_ins.html", takes_context=True)
def fill_ins(context: template.Context, revision: Revision, own: bool) -> dict[str, Any]:
    """The figures that were given after the design was entered. ``own`` offers the manufacturer's steps."""
    rows = [(one, own and not one.taken_back_at and not is_signed_for(one)) for one in queries.fill_ins_of(revision)]
    can_fill_in = own and bool(queries.empty_figures(revision))
    return {"revision": revision, "rows": rows, "can_fill_in": can_fill_in, "metric": context.get("metric")}
