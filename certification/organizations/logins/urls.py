"""Only the part of allauth that the portal offers: nobody signs up, or changes the address they were invited at."""

from allauth.account.urls import urlpatterns as account_patterns
from django.urls import include, path

from certification.organizations.logins import views

_OFFERED = {
    "account_login",
    "account_logout",
    "account_inactive",
    "account_reauthenticate",
    "account_change_password",
    "account_set_password",
    "account_reset_password",
    "account_reset_password_done",
    "account_reset_password_from_key",
    "account_reset_password_from_key_done",
}
urlpatterns = [
    *(pattern for pattern in account_patterns if pattern.name in _OFFERED),
    path("2fa/", include("allauth.mfa.urls")),
    path("", include(([path("profile/", views.profile, name="profile")], "accounts"))),
]
