from django.urls import include, path

urlpatterns = [
    path("accounts/", include("allauth.urls")),
    path("signing/", include("certification.signing.urls")),
    path("", include("certification.testruns.urls")),
    path("calculators/", include("certification.calculators.urls")),
]
