from datetime import date
from typing import Any

from django import template

from certification.common.listing import PAGE_SIZE
from certification.designs.models import Pairing, Revision
from certification.designs.pairings import Part, pairings_of, parts_of
from certification.register.combinations import is_combination, public_parts
from certification.register.pairing_checks import pairing_problems
from certification.supplements import queries
from certification.supplements.actions.figures import is_signed_for
from certification.supplements.corrections.plan import carried_series
from certification.testruns.models import Series

register = template.Library()


@register.inclusion_tag("supplements/fill_ins.html", takes_context=True)
def fill_ins(context: template.Context, revision: Revision, own: bool) -> dict[str, Any]:
    """The figures that were given after the design was entered. ``own`` offers the manufacturer's steps."""
    rows = [(one, own and not one.taken_back_at and not is_signed_for(one)) for one in queries.fill_ins_of(revision)]
    can_fill_in = own and bool(queries.empty_figures(revision))
    return {"revision": revision, "rows": rows, "can_fill_in": can_fill_in, "metric": context.get("metric")}


@register.inclusion_tag("supplements/parts.html")
def combination_parts(revision: Revision, day: date | None = None) -> dict[str, Any]:
    """Rows for a list of facts, on any page or document. They are public. Nothing unless it is a combination."""
    if not is_combination(revision.design):
        return {}
    return {"is_combination": True, "parts": public_parts(revision, day)}


@register.inclusion_tag("supplements/unnamed.html")
def unnamed_warning(revision: Revision, own: bool) -> dict[str, Any]:
    """Beside a verdict, which may be acceptable although its factor rates nothing."""
    is_unnamed = is_combination(revision.design) and not public_parts(revision)
    return {"is_unnamed": is_unnamed, "revision": revision, "own": own}


@register.inclusion_tag("supplements/pairing.html")
def pairing_panel(revision: Revision, own: bool) -> dict[str, Any]:
    """For the manufacturer and the reviewers."""
    if not is_combination(revision.design):
        return {}
    pairings = list(pairings_of(revision))
    present = next((one for one in pairings if not one.ended_at), None)
    return {
        "revision": revision,
        "own": own,
        "present": present,
        "problems": pairing_problems(present) if present else [],
        "earlier": [one for one in pairings if one.ended_at],
    }


@register.simple_tag
def series_left_behind(revision: Revision) -> list[Series]:
    """The manufacturer's accepted series that go over to this correction once their report is revised."""
    if not revision.is_correction:
        return []
    own = revision.design.manufacturer_id
    return [one for one in carried_series(revision) if one.revision_id != revision.pk and one.owner_id == own]


@register.filter
def parts(pairing: Pairing) -> dict[str, Part]:
    return parts_of(pairing)


@register.simple_tag
def waiting_pairings() -> list[Pairing]:
    return list(queries.waiting_pairings()[:PAGE_SIZE])
