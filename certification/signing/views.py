from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_POST, require_safe

from certification.audit import trail
from certification.common.listing import Column, list_page
from certification.common.pages import Request, attempt, bound, form_page
from certification.signing import certificates
from certification.signing.forms import RevokeForm

COLUMNS = [
    Column("Holder", lambda row: row.name, "name"),
    Column("Certificate", lambda row: row.fingerprint[:16]),
    Column("State", lambda row: row.state, badge=True),
    Column("Valid from", lambda row: row.valid_from, "valid_from"),
    Column("Valid until", lambda row: row.valid_until, "valid_until"),
]
REVOCATION = (
    "The key is destroyed, and its holder cannot sign until an administrator of the certifying body issues a new "
    "certificate. Earlier signatures stand. If you give a day below, the verification page warns of every signature "
    "made with this certificate from that day on. A revocation cannot be undone."
)


@require_safe
def certificate_list(request: Request) -> HttpResponseBase:
    return list_page(
        request,
        certificates.visible_certificates(request.user),
        COLUMNS,
        title="Signing certificates",
        lead="Each signer has one certificate. It is renewed by itself when it runs out or its holder's name changes.",
        empty="There is no certificate yet. Yours is made when you first sign a report.",
        search=["name", "fingerprint"],
    )


@require_safe
def detail(request: Request, pk: int) -> HttpResponse:
    certificate = get_object_or_404(certificates.visible_certificates(request.user), pk=pk)
    context = {
        "certificate": certificate,
        "is_latest": certificate == certificates.latest_of(certificate.user),
        "entries": trail.history(certificate),
    }
    return render(request, "signing/certificate.html", context)


@require_POST
def renew(request: Request, pk: int) -> HttpResponse:
    done = "A new certificate was issued. Earlier signatures are not affected."
    return attempt(request, lambda: certificates.renew(pk, by=request.user), back="signing:certificates", done=done)


def revoke(request: Request, pk: int) -> HttpResponse:
    certificate = get_object_or_404(certificates.visible_certificates(request.user), pk=pk)
    return form_page(
        request,
        bound(RevokeForm, request),
        lambda data: certificates.revoke(pk, by=request.user, **data),
        title=f"Revoke the certificate of {certificate.name}",
        lead=REVOCATION,
        submit="Revoke",
        done="The certificate is revoked.",
        back=certificate,
    )
