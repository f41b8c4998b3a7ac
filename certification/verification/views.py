from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_http_methods, require_safe

from calculations.errors import Refusal
from calculations.evaluation.records import figure_from_json
from certification.common.pages import bound
from certification.register import figures
from certification.signing import authority
from certification.signing.models import Certificate
from certification.verification import since
from certification.verification.forms import VerifyForm
from certification.verification.uploads import check_upload


@login_not_required
@require_http_methods(["GET", "HEAD", "POST"])
def verify(request: HttpRequest) -> HttpResponse:
    form, answer = bound(VerifyForm, request), {}
    if form.is_valid():
        try:
            answer = _answer(form.cleaned_data["file"])
        except Refusal as refusal:
            form.add_error("file", str(refusal))
    roots = Certificate.objects.filter(kind=Certificate.Kind.ROOT)
    return render(request, "verification/verify.html", {"form": form, "roots": roots, **answer})


@login_not_required
@require_safe
def roots(request: HttpRequest) -> HttpResponse:
    headers = {"Content-Disposition": 'attachment; filename="reliefcert-root.pem"'}
    return HttpResponse(authority.roots_pem(), content_type="application/x-pem-file", headers=headers)


def _answer(upload: UploadedFile) -> dict[str, Any]:
    check = check_upload(upload)
    notices = since.notices(check)
    return {
        "file_name": upload.name,
        "check": check,
        "notices": notices,
        "alarms": [notice for notice in notices if notice.alarming],
        "figures": figures.rows(map(figure_from_json, check.data.get("figures", ()))),
    }
