from django.urls import path

from certification.organizations.views import admission, grants, instruments, pages, people

app_name = "organizations"
urlpatterns = [
    path("", pages.organization_list, name="list"),
    path("<int:pk>/", pages.detail, name="detail"),
    path("apply/", admission.apply, name="apply"),
    path("apply/<slug:token>/", admission.confirm, name="confirm"),
    path("new/", admission.add, name="add"),
    path("<int:pk>/approve/", admission.approve, name="approve"),
    path("<int:pk>/decline/", admission.decline, name="decline"),
    path("<int:pk>/edit/", admission.edit, name="edit"),
    path("<int:pk>/invite/", people.invite, name="invite"),
    path("invitations/<int:pk>/revoke/", people.revoke, name="revoke_invitation"),
    path("join/<slug:token>/", people.join, name="join"),
    path("people/<int:pk>/roles/", people.set_roles, name="roles"),
    path("people/<int:pk>/remove/", people.remove, name="remove"),
    path("<int:pk>/authorizations/new/", grants.authorize, name="authorize"),
    path("<int:pk>/acceptances/new/", grants.accept_laboratory, name="accept_laboratory"),
    path("<int:pk>/observers/new/", grants.accept_observer, name="accept_observer"),
    path("withdraw/<slug:kind>/<int:pk>/", grants.withdraw, name="withdraw"),
    path("<int:pk>/instruments/new/", instruments.add, name="add_instrument"),
    path("instruments/<int:pk>/calibrate/", instruments.calibrate, name="calibrate"),
    path("instruments/<int:pk>/retire/", instruments.retire, name="retire_instrument"),
    path("calibrations/<int:pk>/certificate/", instruments.certificate, name="calibration_certificate"),
]
