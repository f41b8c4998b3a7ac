from typing import Any

from allauth.account import forms
from allauth.account.adapter import get_adapter
from allauth.core import context
from allauth.mfa.base import forms as mfa_forms
from allauth.mfa.models import Authenticator
from django.contrib import messages
from django.db import transaction
from django.forms import BooleanField

from certification.accounts.models import User
from certification.organizations.actions.keys import end_keys, ended_in_words
from certification.organizations.logins.adapters import notify


class ChangePasswordForm(forms.ChangePasswordForm):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["end_keys"] = BooleanField(
            label="Also end my API tokens and calendar address",
            required=False,
            initial=True,
            help_text="Leave this ticked if someone else may have had your password.",
        )

    def clean_oldpassword(self) -> str:
        """A wrong password counts as a failed login, or this form would be a way round the lock."""
        password: str = self.cleaned_data["oldpassword"]
        adapter = get_adapter()
        if not adapter.reauthenticate(self.user, password):
            raise adapter.validation_error("enter_current_password")
        return password

    @transaction.atomic
    def save(self) -> None:
        super().save()
        if self.cleaned_data["end_keys"]:
            _end_keys(self.user)


class ResetPasswordKeyForm(forms.ResetPasswordKeyForm):
    @transaction.atomic
    def save(self) -> None:
        super().save()
        _end_keys(self.user)


class AuthenticateForm(mfa_forms.AuthenticateForm):
    def save(self) -> None:
        """A recovery code is for a lost device, but also for one left at home. So the person decides about the keys."""
        super().save()
        if self.authenticator.type == Authenticator.Type.RECOVERY_CODES:
            advice = (
                "If your device is lost, change your password and set up a new authenticator. "
                "The change of password can end your API tokens and calendar address, which still work."
            )
            notify(self.user, "recovery_code.used", "One of your recovery codes was used", advice)
            messages.warning(context.request, f"You used a recovery code. {advice}")


def _end_keys(user: User) -> None:
    """allauth sends its notice after the form is saved, and the adapter adds this sentence to it."""
    sentence = ended_in_words(end_keys(user, by=user))
    context.request.ended_keys = sentence
    messages.info(context.request, sentence)
