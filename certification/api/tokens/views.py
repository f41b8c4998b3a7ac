from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from calculations.errors import Refusal
from certification.api.tokens import actions
from certification.api.tokens.forms import TokenForm
from certification.api.tokens.queries import own_tokens, with_access
from certification.audit import trail
from certification.common.pages import Request, attempt, bound


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def token_list(request: Request) -> HttpResponse:
    """A new secret is shown in the answer to the form itself, so that it is stored nowhere, not even in the session."""
    form, secret = bound(TokenForm, request), ""
    if form.is_valid():
        try:
            _, secret = actions.create_token(by=request.user, **form.cleaned_data)
            form = TokenForm()
        except Refusal as refusal:
            form.add_error(None, str(refusal))
    tokens = list(with_access(own_tokens(request.user)))
    context = {"form": form, "secret": secret, "tokens": tokens, "entries": trail.history(*tokens)}
    return render(request, "api/tokens.html", context)


@require_POST
def revoke(request: Request, pk: int) -> HttpResponse:
    done = "The token is revoked."
    return attempt(request, lambda: actions.revoke_token(pk, by=request.user), back="api_tokens:list", done=done)
