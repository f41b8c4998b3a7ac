from datetime import timedelta

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from certification.accounts.models import User
from certification.common.pages import Request
from certification.home.needs import topics_for
from certification.home.search import find
from certification.jobs.models import Job
from certification.organizations.logins.middleware import lacks_two_factor, to_set_up
from certification.organizations.models import Organization
from certification.organizations.roles import Roles, roles_of
from certification.reminders.queries import REMEMBERED, dues_for
from certification.reminders.sweep import SWEEP

TIMELINE = 8


@login_not_required
def index(request: HttpRequest) -> HttpResponse:
    user = request.user
    if not isinstance(user, User):
        return render(request, "home/landing.html")
    if lacks_two_factor(user):
        return to_set_up(request)
    roles, today = roles_of(user), timezone.localdate()
    if roles == Roles():
        applications = Organization.objects.filter(memberships__user=user, memberships__ended_at=None)
        return render(request, "home/newcomer.html", {"applications": applications})
    context: dict[str, object] = {
        "topics": topics_for(user, roles),
        "timeline": [(due, due.when(today)) for due in dues_for(user, today, today, today + REMEMBERED, TIMELINE)],
    }
    if roles.is_body_administrator:
        swept = Job.objects.filter(name=SWEEP, subject="", status=Job.Status.DONE).order_by("-pk").first()
        swept_at = swept and swept.finished_at
        context |= {
            "swept_at": swept_at,
            "sweep_overdue": not swept_at or timezone.now() - swept_at > timedelta(hours=26),
        }
    return render(request, "home/index.html", context)


def search(request: Request) -> HttpResponse:
    text = request.GET.get("q", "").strip()
    return render(request, "home/search.html", {"searched": text, "groups": find(request.user, text)})
