from django import forms

from certification.api.models import Scope
from certification.api.tokens.actions import LONGEST_DAYS


class TokenForm(forms.Form):
    name = forms.CharField(max_length=100, help_text="The program that will use it, such as “Test stand 2”.")
    scopes = forms.MultipleChoiceField(
        label="It may change",
        choices=Scope.choices,
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="With none ticked it only reads. It can never do more than you may yourself, and it never signs.",
    )
    days = forms.IntegerField(label="Days until it expires", min_value=1, max_value=LONGEST_DAYS, initial=90)
