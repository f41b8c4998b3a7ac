from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.core.paginator import Paginator
from django.db import Error
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from certification.audit import trail
from certification.common.listing import PAGE_SIZE
from certification.common.pages import Request, attempt
from certification.files import store
from certification.jobs import broker
from certification.jobs.models import Heartbeat, Mail
from certification.operations import actions, queries
from certification.operations.secrets import notices


@login_not_required
@never_cache
@require_safe
def health(request: HttpRequest) -> HttpResponse:
    """Ready as long as the database answers: without workers or broker, work only waits."""
    try:
        alive = {role: any(beat.alive for beat in queries.heartbeats(role)) for role in Heartbeat.Role.values}
    except Error:
        return JsonResponse({"database": False}, status=503)
    return JsonResponse({"database": True, **alive})


@require_safe
def status(request: Request) -> HttpResponse:
    actions.require_operator(request.user)
    page = Paginator(queries.failed_jobs(), PAGE_SIZE).get_page(request.GET.get("page"))
    workers, schedulers = queries.heartbeats(Heartbeat.Role.WORKER), queries.heartbeats(Heartbeat.Role.SCHEDULER)
    services = [
        ("Workers", any(one.alive for one in workers), "No worker is running, so evaluations, reports and mail wait."),
        ("Scheduler", any(one.alive for one in schedulers), "No sweep has run lately, so reminders and retries wait."),
        ("Broker", broker.is_reachable(), "The broker cannot be reached. Work is kept, and starts when it is back."),
        ("File store", store.is_writable(), "The file store cannot be written, so uploads and reports fail."),
        ("Mail server", settings.DEMO or settings.MAIL_DELIVERY_BACKEND, "EMAIL_URL is not set, so mail waits."),
    ]
    troubles = [(name, trouble) for name, works, trouble in services if not works]
    troubles += [("Secrets", notice) for notice in notices(settings.SECRET_SOURCES)]
    context = {
        "troubles": troubles,
        "heartbeats": workers + schedulers,
        "queue": queries.queue_by_name(),
        "daily": queries.last_daily_jobs(),
        "unsent": Mail.objects.filter(sent_at=None).count(),
        "head": trail.head(),
        "page": page,
        "failed": queries.with_mail(list(page)),
    }
    return render(request, "operations/status.html", context)


@require_POST
def retry(request: Request, pk: int) -> HttpResponse:
    done = "The job is queued again."
    return attempt(request, lambda: actions.retry_job(pk, by=request.user), back="operations:status", done=done)


@require_POST
def retry_all(request: Request) -> HttpResponse:
    done = "The failed jobs are queued again."
    return attempt(request, lambda: actions.retry_all(by=request.user), back="operations:status", done=done)


@require_safe
def outbox(request: Request) -> HttpResponse:
    if not settings.DEMO:
        raise Http404
    newcomers = request.GET.get("to") == "newcomers"
    mail = queries.mail_to_newcomers() if newcomers else queries.mail_of(request.user)
    page = Paginator(mail, PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "operations/outbox.html", {"page": page, "newcomers": newcomers})
