from django import forms
from django.http import HttpResponse

from certification.audit import trail
from certification.common.pages import Request, bound, form_page
from certification.organizations.actions.profile import update_profile
from certification.organizations.logins.middleware import has_two_factor, must_have_two_factor
from certification.organizations.roles import memberships, memberships_set_aside


class ProfileForm(forms.Form):
    name = forms.CharField(max_length=200, help_text="What you have already signed keeps the name it was signed with.")
    units = forms.ChoiceField(
        label="Show figures in",
        choices=[("us", "US units (psig, in², lb/hr)"), ("metric", "Metric units (barg, mm², kg/h)")],
    )


def profile(request: Request) -> HttpResponse:
    user = request.user
    return form_page(
        request,
        bound(ProfileForm, request, initial={"name": user.name, "units": "metric" if user.metric else "us"}),
        lambda data: update_profile(by=user, name=data["name"], metric=data["units"] == "metric"),
        title="Your account",
        submit="Save",
        done="Saved.",
        back=request.path,
        template="accounts/profile.html",
        two_factor=has_two_factor(user),
        two_factor_required=must_have_two_factor(user),
        memberships=memberships(user=user).select_related("organization").order_by("organization__name"),
        set_aside=memberships_set_aside(user=user).select_related("organization"),
        entries=trail.history(user),
    )
