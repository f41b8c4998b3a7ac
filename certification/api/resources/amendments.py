"""Putting mistakes right. The same operations serve every kind of amendment."""

from typing import Any

from django import forms
from django.shortcuts import get_object_or_404
from rest_framework import serializers

from certification.amendments import actions, queries
from certification.amendments.forms import ValuesForm, as_typed, takes_several
from certification.amendments.kind import Change
from certification.amendments.models import Amendment, Consent
from certification.amendments.registry import kind_for, kinds
from certification.amendments.steps import Step, next_step
from certification.api.core.inputs import Choice, Id, Input, Reason, Text, optional_text
from certification.api.core.operations import Call
from certification.api.core.outputs import Named, Output, Record, of_dataclass, texts
from certification.api.core.routes import Routes
from certification.api.models import Scope

routes = Routes("Amendments", Scope.AMENDMENTS)


class AmendmentKindOut(Output):
    key = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    help = serializers.CharField()
    record_type = serializers.CharField(source="model._meta.model_name", help_text="What `record_id` is the id of.")
    proposers = serializers.CharField()


class AmendmentKindsOut(Output):
    kinds = AmendmentKindOut(many=True)


class AmendmentChoiceOut(Output):
    value = serializers.CharField()
    meaning = serializers.CharField()


class AmendmentFieldOut(Output):
    name = serializers.CharField()
    title = serializers.CharField()
    help = serializers.CharField()
    is_list = serializers.BooleanField()
    present_value = serializers.JSONField(help_text="It is kept if you leave the field out.")
    choices = AmendmentChoiceOut(many=True)


class AmendmentFormOut(Output):
    record_name = serializers.CharField()
    obstacle = serializers.CharField(help_text="Why it cannot be proposed now, or empty.")
    inputs = AmendmentFieldOut(many=True, help_text="What `values` may hold.")


class OutlookOut(Output):
    changes = of_dataclass(Change)(many=True)
    consequences = texts()
    waits_for = texts(help_text="Empty if it would take effect at once.")


class ConsentOut(Record):
    given_by = Named()

    class Meta:
        model = Consent
        fields = ["role", "given_by", "given_at"]


class AmendmentOut(Record):
    record_id = serializers.IntegerField()
    title = serializers.CharField()
    changes = of_dataclass(Change)(many=True)
    consequences = texts()
    consents = ConsentOut(many=True)
    proposed_by = Named()
    decided_by = Named(allow_null=True)

    class Meta:
        model = Amendment
        fields = [
            *("id", "kind", "title", "record_id", "record_name", "changes", "consequences", "reason", "status"),
            *("proposed_by", "proposed_at", "consents", "needs_reviewer", "decided_by", "decided_at", "decision_note"),
        ]


class AmendmentStepOut(Output):
    step = Choice(Step, help_text="`close`: it cannot take effect, and must be declined or withdrawn.")
    who = serializers.CharField()
    problems = texts()


class AmendmentInFullOut(AmendmentOut):
    next_step = AmendmentStepOut(allow_null=True)

    class Meta:
        model = Amendment
        fields = [*AmendmentOut.Meta.fields, "next_step"]


class AmendmentDraft(Input):
    kind = Choice(sorted(kind.key for kind in kinds()))
    record_id = Id()
    values = serializers.DictField(required=False, help_text="By the names that `get_amendment_form` gives.")


class NewAmendment(AmendmentDraft, Reason):
    pass


class Confirmation(Input):
    note = optional_text()


@routes.get("amendment-kinds/", AmendmentKindsOut)
def list_amendment_kinds(call: Call) -> dict[str, Any]:
    """Every kind of mistake that an amendment puts right."""
    return {"kinds": kinds()}


@routes.get("amendment-kinds/<slug:kind>/<int:pk>/", AmendmentFormOut)
def get_amendment_form(call: Call, kind: str, pk: int) -> dict[str, Any]:
    """The values that this kind takes for one record, and what they are now."""
    rules = kind_for(kind)
    record = get_object_or_404(rules.records(call.user), pk=pk)
    inputs = [_described(field) for field in ValuesForm(rules, record)]
    return {"record_name": rules.name(record), "obstacle": rules.obstacle(record), "inputs": inputs}


@routes.post("amendments/preview/", OutlookOut, AmendmentDraft)
def preview_amendment(call: Call) -> dict[str, Any]:
    """What would follow from an amendment. Nothing is stored."""
    outlook = actions.preview(by=call.user, **call.data)
    return {"changes": outlook.changes, "consequences": outlook.consequences, "waits_for": outlook.awaited(call.user)}


@routes.rows(
    "amendments/",
    AmendmentOut,
    {"kind": Text(40), "record_id": Id(), "status": Choice(Amendment.Status)},
    search=["record_name", "reason"],
)
def list_amendments(call: Call) -> Any:
    """The amendments that concern your companies. A reviewer sees all."""
    found = queries.visible_amendments(call.user)
    return found.select_related("proposed_by", "decided_by").prefetch_related("consents__given_by")


@routes.post("amendments/", AmendmentInFullOut, NewAmendment, status=201)
def propose_amendment(call: Call) -> Amendment:
    """Propose an amendment. It takes effect at once if it needs no reviewer and no consent but yours."""
    return get_amendment(call, actions.propose(by=call.user, **call.data).pk)


@routes.get("amendments/<int:pk>/", AmendmentInFullOut)
def get_amendment(call: Call, pk: int) -> Amendment:
    """An amendment. While it is open, its consequences are those that it would have now."""
    amendment = get_object_or_404(list_amendments(call), pk=pk)
    amendment.next_step = next_step(amendment) if amendment.is_open else None
    if amendment.next_step and amendment.next_step.outlook:
        amendment.consequences = amendment.next_step.outlook.consequences
    return amendment


@routes.history("amendments/<int:pk>/history/")
def amendment_history(call: Call, pk: int) -> list[Amendment]:
    """What has happened to an amendment."""
    return [get_object_or_404(queries.visible_amendments(call.user), pk=pk)]


@routes.post("amendments/<int:pk>/consent/", AmendmentInFullOut)
def consent_to_amendment(call: Call, pk: int) -> Amendment:
    """Give the consent that an amendment waits for."""
    return get_amendment(call, actions.consent(pk, by=call.user).pk)


@routes.post("amendments/<int:pk>/confirm/", AmendmentInFullOut, Confirmation)
def confirm_amendment(call: Call, pk: int) -> Amendment:
    """Put an amendment into effect, as a reviewer other than its proposer. It is checked again first."""
    return get_amendment(call, actions.confirm(pk, by=call.user, **call.data).pk)


@routes.post("amendments/<int:pk>/decline/", AmendmentInFullOut, Reason)
def decline_amendment(call: Call, pk: int) -> Amendment:
    """Decline an amendment, as a reviewer or as someone whose consent it needs."""
    return get_amendment(call, actions.decline(pk, by=call.user, **call.data).pk)


@routes.post("amendments/<int:pk>/withdraw/", AmendmentInFullOut, Reason)
def withdraw_amendment(call: Call, pk: int) -> Amendment:
    """Withdraw an amendment that you proposed."""
    return get_amendment(call, actions.withdraw(pk, by=call.user, **call.data).pk)


def _described(field: forms.BoundField) -> dict[str, Any]:
    choices = getattr(field.field, "choices", ())
    return {
        "name": field.name,
        "title": field.label,
        "help": field.help_text,
        "is_list": takes_several(field.field),
        "present_value": as_typed(field, field.initial),
        "choices": [{"value": str(value), "meaning": meaning} for value, meaning in choices if value != ""],
    }
