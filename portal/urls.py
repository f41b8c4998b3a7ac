from django.urls import include, path

handler400 = "certification.operations.failures.bad_request"
handler500 = "certification.operations.failures.server_error"

urlpatterns = [
    path("", include("certification.home.urls")),
    path("", include("certification.operations.urls")),
    path("accounts/", include("certification.organizations.logins.urls")),
    path("organizations/", include("certification.organizations.urls")),
    path("designs/", include("certification.designs.urls")),
    path("designs/", include("certification.supplements.urls")),
    path("signing/", include("certification.signing.urls")),
    path("", include("certification.testruns.urls")),
    path("", include("certification.intake.urls")),
    path("", include("certification.directory.urls")),
    path("calculators/", include("certification.calculators.urls")),
    path("reports/", include("certification.reports.urls")),
    path("certifications/", include("certification.register.urls")),
    path("doubts/", include("certification.evidence.urls")),
    path("production-tests/", include("certification.renewals.urls")),
    path("reviews/", include("certification.reviews.urls")),
    path("amendments/", include("certification.amendments.urls")),
    path("moving-in/", include("certification.moving_in.urls")),
    path("", include("certification.reminders.urls")),
    path("verify/", include("certification.verification.urls")),
    path("api/v1/", include("certification.api.urls")),
    path("tokens/", include("certification.api.tokens.urls")),
]
