from typing import Any

from django import forms

from certification.common.forms import ReasonForm
from certification.designs.models import Design
from certification.register.actions.standing import possible_holders


class TransferForm(ReasonForm):
    field_order = ["to", "reason"]

    def __init__(self, *, design: Design, **options: Any) -> None:
        super().__init__(**options)
        self.fields["to"] = forms.ModelChoiceField(possible_holders(design), label="New holder", empty_label="Choose…")
        self.order_fields(self.field_order)
