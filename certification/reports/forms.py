from collections.abc import Sequence
from typing import Any

from django import forms

from certification.common.forms import TextField
from certification.testruns.explanations import ExcludedRun


class ExplanationsForm(forms.Form):
    """A field for each run that does not count. Those left empty can be explained later."""

    def __init__(self, *, runs: Sequence[ExcludedRun], **options: Any) -> None:
        super().__init__(**options)
        self._numbers = {f"run_{run.record.number}": run.record.number for run in runs}
        for name, run in zip(self._numbers, runs, strict=True):
            last = run.explanation or next(reversed(run.earlier), None)
            self.fields[name] = TextField(
                label=str(run.record),
                help_text=" ".join(run.causes),
                required=len(runs) == 1 or run.explanation is not None,
                initial=last.text if last else "",
            )

    def clean(self) -> dict[str, Any] | None:
        if not self.errors and not self.texts():
            raise forms.ValidationError("Explain at least one of the runs.")
        return super().clean()

    def texts(self) -> dict[int, str]:
        return {self._numbers[name]: text for name, text in self.cleaned_data.items() if text}
