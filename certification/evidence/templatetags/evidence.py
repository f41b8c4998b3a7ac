"""Doubts on the pages of apps that stand below this one."""

from typing import Any

from django import template

from certification.evidence import queries
from certification.evidence.basis import basis_of
from certification.evidence.public import Doubted
from certification.evidence.wording import causes_for_holder
from certification.organizations.roles import is_body, organization_ids
from certification.register.models import Certification
from certification.reports.models import Report

register = template.Library()


@register.inclusion_tag("evidence/on_certification.html", takes_context=True)
def open_doubts_of(context: template.Context, certification: Certification) -> dict[str, Any]:
    user = context["user"]
    visible = queries.visible_doubts(user).filter(certification=certification)
    doubts = list(queries.in_full(visible.filter(closed_at=None)))
    if not doubts:
        return {"certification": certification, "had_doubts": visible.exists()}
    of_body, own = is_body(user), organization_ids(user)
    leading = [doubt for doubt in doubts if doubt.follows not in doubts]
    return {
        "doubts": [(doubt, causes_for_holder(doubt) if of_body or doubt.holder.pk in own else []) for doubt in leading],
    }


@register.inclusion_tag("evidence/on_report.html", takes_context=True)
def doubts_of_report(context: template.Context, report: Report) -> dict[str, Any]:
    """Whoever may read the report may know what has become of its evidence."""
    standing = report.grounds.filter(taken_back_at=None)
    earlier = Report.objects.filter(series=report.series_id, pk__lte=report.pk)
    doubts = queries.visible_doubts(context["user"]).filter(closed_at=None, own_grounds__reports__in=earlier)
    of_design = doubts.filter(certification__design=report.series.revision.design_id).distinct()
    return {
        "report": report,
        "summaries": list(dict.fromkeys(standing.values_list("summary", flat=True))),
        "doubts": of_design.select_related("certification", "permission__holder"),
    }


@register.simple_tag
def rests_on(report: Report) -> list[tuple[str, str]]:
    return basis_of(report)


@register.simple_tag
def doubt_note(certification_id: int, company_id: int) -> str:
    return Doubted([certification_id]).note(certification_id, company_id)
