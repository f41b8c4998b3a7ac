"""Until someone who needs two-factor login has set it up, their session opens nothing else."""

from collections.abc import Callable
from typing import Any

from allauth.mfa.models import Authenticator
from allauth.mfa.utils import is_mfa_enabled
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.deprecation import MiddlewareMixin
from django_htmx.http import HttpResponseClientRedirect

from certification.accounts.models import User
from certification.organizations.queries import needs_two_factor


def has_two_factor(user: User) -> bool:
    return bool(is_mfa_enabled(user, [Authenticator.Type.TOTP]))


def must_have_two_factor(user: User) -> bool:
    return settings.TWO_FACTOR_REQUIRED and needs_two_factor(user)


def lacks_two_factor(user: User) -> bool:
    return must_have_two_factor(user) and not has_two_factor(user)


def to_set_up(request: HttpRequest) -> HttpResponse:
    address = reverse("mfa_activate_totp")
    return HttpResponseClientRedirect(address) if "HX-Request" in request.headers else redirect(address)


class TwoFactorMiddleware(MiddlewareMixin):
    def process_view(self, request: HttpRequest, view: Callable[..., Any], *arguments: Any) -> HttpResponse | None:
        """Public views pass. One that knows people all the same, by session, token or key, asks for itself."""
        if not getattr(view, "login_required", True) or view.__module__.startswith("allauth."):
            return None
        user = request.user
        return to_set_up(request) if isinstance(user, User) and lacks_two_factor(user) else None
