from django import forms

from certification.common.forms import DateField, ReasonForm


class PasswordForm(forms.Form):
    password = forms.CharField(
        label="Your password",
        strip=False,
        max_length=1000,
        widget=forms.PasswordInput(attrs={"autocomplete": "current-password"}),
    )


class RevokeForm(ReasonForm):
    doubted_from = DateField(
        label="Signatures are in doubt from",
        required=False,
        help_text="Fill this in only if someone else may have signed with the account, and give the earliest day.",
    )
