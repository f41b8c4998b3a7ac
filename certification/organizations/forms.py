from typing import Any

from django import forms
from django.utils import timezone

from calculations.flow import USUAL_UNIT
from calculations.units import METRIC, to_us
from certification.accounts.models import User
from certification.common.forms import DateField, ReasonForm, TextField
from certification.files.documents import DOCUMENT_HELP
from certification.organizations.actions.grants import Limits, designators_of
from certification.organizations.designators import known_designators
from certification.organizations.models import Organization
from certification.organizations.roles import Kind, people_of

_COMPANY_KINDS = [("", "Choose…"), *(choice for choice in Kind.choices if choice[0] != Kind.BODY)]


class DetailsForm(forms.Form):
    name = forms.CharField(label="Company name", max_length=200)
    address = TextField(label="Postal address", max_length=500)


class NewNameForm(DetailsForm):
    """For the designated organization, which can change the name too."""

    field_order = ["name", "misspelt", "reason"]

    misspelt = forms.BooleanField(
        label="The old name was only misspelt",
        required=False,
        help_text="The right spelling then shows for past days too. Otherwise past days keep the old name.",
    )
    reason = forms.CharField(label="Reason for a new name", max_length=500, required=False)


class OrganizationForm(DetailsForm):
    kind = forms.ChoiceField(label="Kind of company", choices=_COMPANY_KINDS)


class ApplicationForm(OrganizationForm):
    contact_name = forms.CharField(label="Your name", max_length=200)
    email = forms.EmailField(label="Your mail address", help_text="You will be the company's first administrator.")


class RolesForm(forms.Form):
    is_administrator = forms.BooleanField(
        label="Administrator", required=False, help_text="Invites and removes people."
    )
    is_signer = forms.BooleanField(label="Signer", required=False, help_text="Signs reports for the company.")

    def __init__(self, *, organization: Organization, **options: Any) -> None:
        super().__init__(**options)
        signer = self.fields["is_signer"]
        if organization.kind == Kind.BODY:
            signer.label, signer.help_text = "Reviewer", "Sees every design and test, and decides on reports."
        if organization.kind == Kind.LABORATORY:
            del self.fields["is_signer"]


class InvitationForm(RolesForm):
    field_order = ["name", "email"]

    name = forms.CharField(max_length=200)
    email = forms.EmailField(label="Mail address")


class NewcomerForm(forms.Form):
    name = forms.CharField(label="Your name", max_length=200, help_text="As it should appear in signatures.")
    password = forms.CharField(
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
        help_text="At least 12 characters, not a common password and not like your name or address.",
    )
    again = forms.CharField(
        label="Password again", strip=False, widget=forms.PasswordInput({"autocomplete": "new-password"})
    )

    def clean_again(self) -> str:
        if self.cleaned_data["again"] != self.cleaned_data.get("password"):
            raise forms.ValidationError("The two passwords differ.")
        return self.cleaned_data["again"]


class TermForm(forms.Form):
    valid_from = DateField(label="First day", initial=timezone.localdate)
    valid_until = DateField(label="Last day", required=False, help_text="Leave it empty for the full term.")


class AuthorizationForm(TermForm):
    field_order = ["designator", "number", "plant"]

    number = forms.CharField(label="Certificate number", max_length=50)
    plant = forms.CharField(max_length=300, help_text="Its name and address. Each plant has a certificate of its own.")

    def __init__(self, *, holder: Organization, **options: Any) -> None:
        super().__init__(**options)
        uses = [(name, f"{name}: {known_designators()[name]}") for name in designators_of(holder)]
        self.fields["designator"] = forms.ChoiceField(choices=[("", "Choose…"), *uses])
        self.order_fields(self.field_order)


class AcceptanceForm(TermForm):
    """The units go with the form, so that figures are read in the units that their labels showed."""

    metric = forms.BooleanField(required=False, widget=forms.HiddenInput)

    def __init__(self, *, metric: bool, **options: Any) -> None:
        super().__init__(initial={"metric": metric}, **options)
        self.reads_metric = self.data.get("metric") == "True" if self.is_bound else metric
        for fluid, flow_unit in USUAL_UNIT.items():
            for limit, unit in (("pressure", "psig"), ("flow", flow_unit)):
                label = f"{fluid.label}: highest {limit} ({self._shown(unit)})"
                self.fields[f"{fluid}_{limit}"] = forms.FloatField(label=label, required=False)

    def scope(self) -> dict[str, Limits]:
        """A fluid whose two figures are empty is outside the scope."""
        return {
            fluid: Limits(self._read(f"{fluid}_pressure", "psig"), self._read(f"{fluid}_flow", flow_unit))
            for fluid, flow_unit in USUAL_UNIT.items()
            if any(self.cleaned_data[f"{fluid}_{limit}"] is not None for limit in ("pressure", "flow"))
        }

    def _shown(self, unit: str) -> str:
        return METRIC[unit] if self.reads_metric else unit

    def _read(self, name: str, unit: str) -> float:
        return to_us(self.cleaned_data[name] or 0, self._shown(unit), unit)


class PersonField(forms.ModelChoiceField):
    def label_from_instance(self, obj: Any) -> str:
        return f"{obj.name} ({obj.email})"


class ObserverForm(forms.Form):
    user = PersonField(User.objects.none(), label="Person", empty_label="Choose…")
    valid_from = DateField(label="First day", initial=timezone.localdate)
    valid_until = DateField(label="Last day")

    def __init__(self, *, laboratory: Organization, **options: Any) -> None:
        super().__init__(**options)
        self.fields["user"] = PersonField(people_of(laboratory).order_by("name"), label="Person", empty_label="Choose…")


class InstrumentForm(forms.Form):
    name = forms.CharField(max_length=200, help_text="What it is, such as “Inlet pressure gauge”.")
    serial = forms.CharField(max_length=100)


class CalibrationForm(forms.Form):
    valid_from = DateField(label="Calibrated on")
    valid_until = DateField(label="Last day", help_text="The last day on which the calibration holds.")
    certificate = forms.FileField(label="Calibration certificate", help_text=DOCUMENT_HELP)


class WithdrawalForm(ReasonForm):
    field_order = ["withdrawn_from"]

    withdrawn_from = DateField(help_text="The first day on which it did not hold. It may lie in the past.")
