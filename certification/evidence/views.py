from django.db.models import Q
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from certification.audit import trail
from certification.common.listing import Column, Filter, list_page
from certification.common.pages import Request, bound, form_page
from certification.evidence import actions, queries
from certification.evidence.basis import basis_of
from certification.evidence.changes import changes_since
from certification.evidence.forms import CloseForm, TakeBackForm
from certification.evidence.models import OPEN, Doubt, RulesCheck
from certification.evidence.wording import causes_for_holder, kinds_of
from certification.organizations.actions.withdrawals import find
from certification.organizations.queries import open_organizations
from certification.organizations.roles import is_body, is_reviewer, require, require_impartial_reviewer
from certification.reports.queries import visible_reports

COLUMNS = [
    Column("Doubt", str, "pk"),
    Column("Certification", lambda row: row.certification.number, "certification__number"),
    Column("Type", lambda row: row.certification.design.type_number, "certification__design__type_number"),
    Column("Company", lambda row: row.holder.name),
    Column("On", lambda row: "Its permission" if row.permission_id else "The figures"),
    Column("Opened", lambda row: row.opened_at, "opened_at"),
    Column("State", lambda row: row.state, "decision", badge=True),
]
STATES = {"open": ("In doubt", OPEN), **{key: (str(label), Q(decision=key)) for key, label in Doubt.Decision.choices}}


def doubt_list(request: Request) -> HttpResponseBase:
    of_body = is_body(request.user)
    return list_page(
        request,
        queries.in_full(queries.visible_doubts(request.user)).order_by("-pk"),
        [*COLUMNS[:5], Column("Cause", kinds_of), *COLUMNS[5:]] if of_body else COLUMNS,
        title="Doubts",
        lead="A doubt is opened when something on which a certification or a term rests gives way. "
        "It changes no status. A reviewer closes it.",
        empty="Nothing is in doubt, and nothing has been.",
        search=["certification__number", "certification__search_text", "permission__holder__name"],
        filters=[Filter("state", "State", STATES)],
        template="evidence/list.html",
        check=RulesCheck.objects.exclude(total=0).last() if of_body else None,
    )


@require_safe
def detail(request: Request, pk: int) -> HttpResponse:
    return render(request, "evidence/detail.html", _context(request, _visible(request, pk)))


def close(request: Request, pk: int) -> HttpResponse:
    doubt = _visible(request, pk)
    require(is_reviewer(request.user), "a reviewer")
    require(queries.may_close(doubt, request.user), "a reviewer who had no part in the tests or the companies")
    context = _context(request, doubt)
    form = bound(CloseForm, request, doubt=doubt)
    return form_page(
        request,
        form,
        lambda data: actions.close_doubt(pk, by=request.user, **data),
        title=f"Decide the doubt on {doubt.subject}",
        submit="Close the doubt",
        done="The doubt is closed. The holder has been told.",
        back=doubt,
        template="evidence/detail.html",
        **{name: value for name, value in context.items() if name != "form"},
    )


def take_back(request: Request, kind: str, pk: int) -> HttpResponse:
    record, organization = find(kind, pk)
    get_object_or_404(open_organizations(request.user), pk=organization.pk)
    require_impartial_reviewer(request.user, organization)
    return form_page(
        request,
        bound(TakeBackForm, request),
        lambda data: actions.take_back_withdrawal(kind, pk, by=request.user, **data),
        title=f"Take back the withdrawal: {record}",
        lead="For a withdrawal that was a mistake. It then holds again, on past days too. "
        "Any doubt that the withdrawal opened stays open until you close it.",
        submit="Take it back",
        done="The withdrawal is taken back.",
        back=organization,
    )


def _visible(request: Request, pk: int) -> Doubt:
    return get_object_or_404(queries.in_full(queries.visible_doubts(request.user)), pk=pk)


def _context(request: Request, doubt: Doubt) -> dict[str, object]:
    user = request.user
    context: dict[str, object] = {"doubt": doubt}
    if not queries.sees_causes(doubt, user):
        return context
    reports = queries.reports_in_question(doubt).filter(pk__in=visible_reports(user))
    context |= {
        "causes": causes_for_holder(doubt),
        "reports": [(report, basis_of(report)) for report in reports],
        "entries": trail.history(doubt),
    }
    if is_body(user):
        context["grounds"] = doubt.grounds.select_related("raised_by")
    if doubt.is_open and queries.may_close(doubt, user):
        context |= {
            "form": CloseForm(doubt=doubt),
            "changes": changes_since(doubt),
            "followers": queries.closed_along(doubt, Doubt.Decision.STANDS, user),
        }
    return context
