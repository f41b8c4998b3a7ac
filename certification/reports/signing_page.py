"""The page on which an observer, a manufacturer or a reviewer signs. It knows what it last showed that person."""

from collections.abc import Callable
from typing import Any

from django.http import HttpResponse

from certification.common.pages import Request, bound, form_page
from certification.reports.models import Report
from certification.reports.notices import digest, notices_for
from certification.signing.forms import PasswordForm

_LAST_SHOWN = "notices_shown"


def signing_page(request: Request, report: Report, sign: Callable[..., Report], **page: Any) -> HttpResponse:
    """``sign`` is an action that takes ``shown``. ``page`` is for ``form_page``."""
    # The form says which list was on its own tab. A program that posts only the password has its session.
    remembered = request.session.get(_LAST_SHOWN, {})
    shown = request.POST.get("shown") or remembered.get(str(report.pk))
    notices = notices_for(report, request.user)
    showing = digest(report, notices)
    response = form_page(
        request,
        bound(PasswordForm, request),
        lambda data: sign(report.pk, by=request.user, password=data["password"], shown=shown),
        report=report,
        notices=notices,
        showing=showing,
        **page,
    )
    others = {pk: one for pk, one in remembered.items() if pk != str(report.pk)}
    is_shown = response.status_code == 200 and request.method != "HEAD"
    request.session[_LAST_SHOWN] = others | {str(report.pk): showing} if is_shown else others
    return response
