from typing import Any

from django import forms

from certification.common.forms import DateField, TextField
from certification.evidence.changes import changes_since
from certification.evidence.models import Doubt

Decision = Doubt.Decision


class CloseForm(forms.Form):
    decision = forms.ChoiceField(widget=forms.RadioSelect)
    change = forms.ChoiceField(label="If it is amended: what changed", required=False, widget=forms.RadioSelect)
    reason = TextField(help_text="The holder reads it. The public does not.")
    grounds_seen = forms.IntegerField(required=False, widget=forms.HiddenInput)

    def __init__(self, *, doubt: Doubt, **options: Any) -> None:
        super().__init__(initial={"grounds_seen": doubt.grounds.count()}, **options)
        changes = changes_since(doubt)
        stop = "revoke this permission" if doubt.permission else "nobody may stamp under it until it is reinstated"
        decisions = {
            Decision.STANDS.value: "It stands: the evidence that is left is enough",
            Decision.SUSPENDED.value: f"It is suspended: {stop}",
        }
        if changes:
            decisions[Decision.AMENDED.value] = "It is amended: what was doubted has been put right"
            self.fields["change"].choices = list(changes.items())  # type: ignore[attr-defined]
            self.fields["change"].initial = next(iter(changes)) if len(changes) == 1 else None
        else:
            del self.fields["change"]
        self.fields["decision"].choices = list(decisions.items())  # type: ignore[attr-defined]

    def clean(self) -> None:
        """A radio button cannot be cleared, so a change that was picked on the way to another decision is dropped."""
        if self.cleaned_data.get("decision") != Decision.AMENDED:
            self.cleaned_data.pop("change", None)
        elif self.cleaned_data.get("change") == "":
            self.add_error("change", "Choose what changed.")


class TakeBackForm(forms.Form):
    withdrawn_from = DateField(
        required=False, help_text="If only the day was wrong, give the right one. Leave it empty to take back all."
    )
    reason = TextField(help_text="It stays in the record's history, with the withdrawal.")
