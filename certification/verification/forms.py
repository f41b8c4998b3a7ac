from django import forms

from certification.signing.verifying import MAX_BYTES


class VerifyForm(forms.Form):
    file = forms.FileField(
        label="Report or certificate",
        help_text=f"Choose the PDF as you received it, or drop it on the box. Up to {MAX_BYTES // 2**20} MB.",
        widget=forms.FileInput(attrs={"accept": ".pdf,application/pdf", "class": "py-5 px-4"}),
    )
