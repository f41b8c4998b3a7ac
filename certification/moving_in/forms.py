from collections.abc import Sequence
from typing import Any

from django import forms

from certification.sheets import limits


class UploadForm(forms.Form):
    sheet = forms.FileField(help_text=f"CSV, TSV, xlsx, xls or ods, with up to {limits.MOST_ROWS:,} rows.")


class AnswersForm(forms.Form):
    def __init__(self, *, questions: Sequence[dict[str, Any]], **options: Any) -> None:
        super().__init__(**options)
        self._keys = {f"question_{index}": question["key"] for index, question in enumerate(questions)}
        for name, question in zip(self._keys, questions, strict=True):
            self.fields[name] = forms.ChoiceField(
                label=question["text"], choices=question["choices"], widget=forms.RadioSelect
            )

    def answers(self) -> dict[str, str]:
        return {key: self.cleaned_data[name] for name, key in self._keys.items()}
