from datetime import timedelta

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from certification.common.pages import Request, attempt
from certification.organizations.logins.middleware import lacks_two_factor
from certification.organizations.roles import memberships, require
from certification.reminders import actions
from certification.reminders.feed import calendar_of
from certification.reminders.models import Feed
from certification.reminders.queries import REMEMBERED, dues_for

MOST_LISTED = 1000
_PAGE = 50


def due_list(request: Request) -> HttpResponse:
    today, past = timezone.localdate(), "past" in request.GET
    first, last = (today - REMEMBERED, today - timedelta(days=1)) if past else (today, today + REMEMBERED)
    dues = dues_for(request.user, today, first, last, MOST_LISTED)
    page = Paginator(dues, _PAGE).get_page(request.GET.get("page"))
    timeline = [(due, due.when(today)) for due in page]
    context = {"page": page, "timeline": timeline, "past": past, "cut": len(dues) == MOST_LISTED}
    return render(request, "reminders/list.html", context)


@never_cache
def calendar(request: Request) -> HttpResponse:
    context: dict[str, object] = {}
    if request.method == "POST":
        secret = actions.issue_feed(by=request.user)
        context["address"] = f"{settings.SITE_URL}{reverse('reminders:feed')}?key={secret}"
    return render(
        request, "reminders/calendar.html", context | {"feed": Feed.objects.filter(user=request.user).first()}
    )


@require_POST
def revoke(request: Request) -> HttpResponse:
    done = "The calendar address no longer works."
    return attempt(request, lambda: actions.revoke_feed(by=request.user), back="reminders:calendar", done=done)


@login_not_required
@require_safe
@never_cache
def feed(request: HttpRequest) -> HttpResponse:
    """The secret is in the query, which the request log leaves out."""
    members = Feed.objects.filter(user__in=memberships().values("user"))
    found = get_object_or_404(members, digest=actions.digest(request.GET.get("key", "")))
    require(not lacks_two_factor(found.user), "someone who has set up two-factor login")
    return HttpResponse(calendar_of(found.user), content_type="text/calendar; charset=utf-8")
