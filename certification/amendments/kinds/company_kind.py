"""A company was added as the wrong kind."""

from collections.abc import Iterator
from copy import copy

from django import forms
from django.utils import timezone

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.amendments.kind import Change, Values
from certification.amendments.kinds.company import CompanyKind, is_relied_on, series_of, unless_in_business
from certification.amendments.models import Amendment
from certification.amendments.registry import register
from certification.audit import trail
from certification.organizations.actions import names
from certification.organizations.actions.grants import designators_of
from certification.organizations.models import Authorization, Organization, Validity
from certification.organizations.roles import STAMPING_KINDS, Kind, memberships_held, people_of


@register
class KindOfCompany(CompanyKind):
    key = "company-kind"
    label = "Correct the kind of company"
    title = "Correction of a company's kind"
    help = (
        "For a manufacturer, assembler or laboratory that was added as one of the others, and has not worked as that."
    )

    def obstacle(self, record: Organization) -> str:
        if obstacle := unless_in_business(record):
            return obstacle
        if is_relied_on(record):
            return (
                f"The register or a signed report names {record} as {_a(record.kind)}, so it stays one. Add it again "
                "as the right kind, and close this record if it is no longer needed."
            )
        return ""

    def fields(self, record: Organization) -> dict[str, forms.Field]:
        kinds = [choice for choice in Kind.choices if choice[0] != Kind.BODY]
        return {"kind_of_company": forms.ChoiceField(label="Kind of company", choices=kinds, initial=record.kind)}

    def changes(self, record: Organization, values: Values) -> list[Change]:
        return [Change("Kind", record.get_kind_display(), Kind(values["kind_of_company"]).label)]

    def check(self, record: Organization, values: Values) -> None:
        corrected = _as(record, values["kind_of_company"])
        names.require_new_name(corrected)
        if problems := list(_in_the_way(record, corrected)):
            raise Refusal(*problems)

    def signed_depends(self, record: Organization, values: Values) -> bool:
        return False

    def consequences(self, record: Organization, values: Values) -> Iterator[str]:
        yield f"{record} keeps its people and its history, and from now on works as {_a(values['kind_of_company'])}."
        for grant in _grants(record):
            if _fits(grant, _as(record, values["kind_of_company"])):
                yield f"It keeps its {grant}."
            else:
                yield f"{grant} is withdrawn from its first day, since {_a(values['kind_of_company'])} cannot hold it."
        if record.kind == Kind.LABORATORY:
            yield "Its administrator must say who signs for it."
        if record.assembled_designs.filter(ended_on=None).exists():
            yield "The manufacturers' authorizations to assemble their types end today."

    def apply(self, record: Organization, values: Values, amendment: Amendment, by: User) -> None:
        former = record.kind
        record.kind = values["kind_of_company"]
        names.lock_names()
        names.require_new_name(record)
        record.save(update_fields=["kind"])
        withdrawn = [grant for grant in _grants(record) if not _fits(grant, record)]
        for grant in withdrawn:
            grant.withdrawn_from = grant.valid_from
            grant.withdrawal_reason = f"The company is {_a(record.kind)}, and was added as the wrong kind."
            grant.save()
        record.assembled_designs.filter(ended_on=None).update(ended_on=timezone.localdate())
        if Kind.LABORATORY in (former, record.kind):
            # A laboratory has no signers, so a flag that was set there was never anyone's choice.
            record.memberships.filter(ended_at=None).update(is_signer=False)
        facts = {"kind": record.kind, "former_kind": former, "withdrawn": list(map(str, withdrawn))}
        trail.record("kind.corrected", record, by=by, amendment=amendment.pk, **facts)


def _as(company: Organization, kind: str) -> Organization:
    corrected = copy(company)
    corrected.kind = kind
    return corrected


def _a(kind: str) -> str:
    return f"an {kind}" if kind == Kind.ASSEMBLER else f"a {kind}"


def _grants(company: Organization) -> list[Validity]:
    held = [*company.authorizations.all(), *company.acceptances.all(), *company.observer_acceptances.all()]
    return [grant for grant in held if grant.withdrawn_from != grant.valid_from]


def _fits(grant: Validity, company: Organization) -> bool:
    if isinstance(grant, Authorization):
        return company.kind in STAMPING_KINDS and grant.designator in designators_of(company)
    return company.kind == Kind.LABORATORY


def _in_the_way(company: Organization, corrected: Organization) -> Iterator[str]:
    for series in series_of(company).filter(abandoned_at=None):
        yield f"{series} is still open. Its owner must abandon it first."
    for design in company.designs.filter(archived_at=None):
        yield f"Only a manufacturer has designs. {company} must archive type {design} first."
    for order in company.orders.filter(ended_at=None):
        yield f"Only a laboratory takes orders. The order for {order.revision} must be ended first."
    if corrected.kind in STAMPING_KINDS:
        for held in memberships_held(user__in=people_of(company), organization__kind=Kind.BODY):
            yield f"{held.user} belongs to the designated organization too, and must leave one of the two first."
