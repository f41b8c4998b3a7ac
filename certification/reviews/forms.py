from typing import Any

from django import forms
from django.utils.text import Truncator

from certification.common.forms import TextField
from certification.designs.models import Revision
from certification.reports.models import Report
from certification.reviews.actions.designs import decisions_for
from certification.reviews.queries import impartial_reviewers
from certification.reviews.topics import topics


class CommentForm(forms.Form):
    text = TextField(label="Comment", help_text="The reviewers, the company and the laboratory all see it.")

    def __init__(self, *, report: Report, **options: Any) -> None:
        super().__init__(**options)
        choices = [(topic, Truncator(title).chars(90)) for topic, title in topics(report).items()]
        self.fields["topic"] = forms.ChoiceField(label="About", required=False, choices=choices)
        self.order_fields(["topic"])


class AssignForm(forms.Form):
    def __init__(self, *, report: Report, **options: Any) -> None:
        super().__init__(**options)
        self.fields["assignee"] = forms.ModelChoiceField(
            impartial_reviewers(report), required=False, empty_label="Nobody"
        )


class RequestForm(forms.Form):
    note = TextField(label="What the reviewer should know", required=False)


class DesignDecisionForm(forms.Form):
    reason = TextField(required=False, help_text="Needed unless you confirm. The manufacturer sees it.")

    def __init__(self, *, revision: Revision, **options: Any) -> None:
        super().__init__(**options)
        self.fields["decision"] = forms.ChoiceField(choices=decisions_for(revision).items(), widget=forms.RadioSelect)
        self.order_fields(["decision"])
