"""A design's type number, and all else that was entered of it."""

import copy
from collections.abc import Iterable, Iterator

from django import forms
from django.db.models import Q, QuerySet

from certification.accounts.models import User
from certification.amendments.kind import Change, Kind, Values
from certification.amendments.models import Amendment
from certification.amendments.queries import own_or_body
from certification.amendments.registry import register
from certification.common.errors import Conflict
from certification.designs import correction_form
from certification.designs.models import Design, Revision
from certification.designs.queries import same_type, visible_designs
from certification.evidence.tracing import combinations_with
from certification.organizations.models import Organization
from certification.supplements.corrections import applying, wording
from certification.supplements.corrections.plan import Plan, is_relied_on, obstacle_to_correcting, plan_correction

_PROPOSERS = "the manufacturer or a reviewer"


@register
class TypeNumber(Kind[Design]):
    key = "type-number"
    label = "Correct the type number"
    title = "Correction of a type number"
    help = "For a type number that was mistyped. Tests and certifications stay, and nothing is tested again."
    model = Design
    proposers = _PROPOSERS

    def records(self, user: User) -> QuerySet[Design]:
        return own_or_body(user, Design, "manufacturer", reviewers_only=True)

    def parties(self, record: Design, values: Values) -> Iterable[Organization]:
        return [record.manufacturer]

    def may_open(self, record: Design, user: User) -> bool:
        return visible_designs(user).contains(record)

    def lock(self, pk: int) -> Design:
        return applying.lock_design(pk)

    def fields(self, record: Design) -> dict[str, forms.Field]:
        return {"type_number": forms.CharField(max_length=100, initial=record.type_number)}

    def changes(self, record: Design, values: Values) -> Iterable[Change]:
        return [Change("Type number", record.type_number, _type_number(values))]

    def check(self, record: Design, values: Values) -> None:
        renamed = copy.copy(record)
        renamed.type_number = _type_number(values)
        if record.holds_type_number and same_type(renamed).exists():
            raise Conflict(f"Type number: another design is registered as {renamed} for this section and service.")

    def consequences(self, record: Design, values: Values) -> Iterator[str]:
        yield "No verdict, figure or capacity changes. A report that nobody has signed must be prepared again."
        if is_relied_on(record):
            yield f"Reports and certificates that are signed keep the number {record}, and still count."
        for certification in record.certifications.all():
            yield f"{certification} gets a new certificate. Earlier plates with {record} are still recognised."
        if any(map(combinations_with, record.certifications.all())):
            yield "Each combination that names it gets a new certificate too."

    def signed_depends(self, record: Design, values: Values) -> bool:
        return is_relied_on(record)

    def apply(self, record: Design, values: Values, amendment: Amendment, by: User) -> None:
        applying.correct_type_number(record, _type_number(values), reason=amendment.reason, by=by)


@register
class DesignMistake(Kind[Revision]):
    key = "design"
    label = "Correct a mistake in the design"
    title = "Correction of a design"
    help = (
        "Use this when the entry is wrong, or to remove a size or narrow a range. "
        "The runs carry over and are judged again. If the device itself has changed, revise the design instead."
    )
    model = Revision
    within = "design"
    offered = Q(set_aside=False, corrections=None, design__archived_at=None)
    proposers = _PROPOSERS
    form_template = "designs/correction_form.html"

    def records(self, user: User) -> QuerySet[Revision]:
        return own_or_body(user, Revision, "design__manufacturer", reviewers_only=True)

    def parties(self, record: Revision, values: Values) -> Iterable[Organization]:
        return [record.design.manufacturer]

    def may_open(self, record: Revision, user: User) -> bool:
        return visible_designs(user).contains(record.design)

    def lock(self, pk: int) -> Revision:
        applying.lock_design(Revision.objects.get(pk=pk).design_id)
        return Revision.objects.get(pk=pk)

    def obstacle(self, record: Revision) -> str:
        return obstacle_to_correcting(record)

    def fields(self, record: Revision) -> dict[str, forms.Field]:
        return correction_form.fields(record)

    def changes(self, record: Revision, values: Values) -> Iterable[Change]:
        return [Change(*one) for one in correction_form.changes(self._plan(record, values).correction)]

    def consequences(self, record: Revision, values: Values) -> Iterable[str]:
        return wording.consequences(self._plan(record, values))

    def signed_depends(self, record: Revision, values: Values) -> bool:
        return self._plan(record, values).needs_reviewer

    def apply(self, record: Revision, values: Values, amendment: Amendment, by: User) -> None:
        changes = [f"{one['label']}: {one['old']} → {one['new']}." for one in amendment.changes]
        description = "\n".join([*changes, f"Reason: {amendment.reason}"])
        plan = self._plan(record, values)
        applying.apply_correction(plan, description=description, proposer=amendment.proposed_by, by=by)

    def _plan(self, record: Revision, values: Values) -> Plan:
        """Refuses wrong values. Judging is slow, so the plan is kept with the values, which each step reads afresh."""
        if "plan" not in values:
            values["plan"] = plan_correction(correction_form.read(record, values))
        plan: Plan = values["plan"]
        return plan


def _type_number(values: Values) -> str:
    return " ".join(values["type_number"].split())
