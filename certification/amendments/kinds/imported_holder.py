"""An import gave a type, or an assembler's term, to the wrong company."""

from collections.abc import Iterator
from copy import copy

from django import forms
from django.db.models import QuerySet
from django.utils import timezone

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.amendments.kind import Change, Values
from certification.amendments.kinds import imported
from certification.amendments.models import Amendment
from certification.amendments.registry import register
from certification.audit import trail
from certification.designs.models import Design
from certification.designs.queries import same_type
from certification.organizations.models import Organization
from certification.organizations.queries import approved
from certification.register.actions.listings import refresh_search
from certification.register.actions.renaming import follow_part
from certification.register.models import Certification, Listing, Permission
from certification.renewals.models import TestRequest
from certification.testruns.models import Order, Series

Move = tuple[Organization, Organization]


@register
class ImportedHolder(imported.ByTheBody):
    key = "imported-holder"
    label = "Correct the imported holder or assembler"
    title = "Correction of an imported entry's companies"
    help = (
        "For a type that was never this company's. It holds for every certification of the type. If the company is "
        "right and has two records, merge them. If it has sold the type, transfer it."
    )

    def fields(self, record: Certification) -> dict[str, forms.Field]:
        fields: dict[str, forms.Field] = {}
        for name, company in _companies(record).items():
            choices = approved(company.kind) | Organization.objects.filter(pk=company.pk)
            label = "Holder" if name == "holder" else f"Assembler, now {company}"
            fields[name] = forms.ModelChoiceField(choices, label=label, initial=company.pk, empty_label=None)
        return fields

    def parties(self, record: Certification, values: Values) -> list[Organization]:
        return [record.holder, *(company for move in _moves(record, values) for company in move)]

    def changes(self, record: Certification, values: Values) -> list[Change]:
        return [Change(old.get_kind_display(), old.name, new.name) for old, new in _moves(record, values)]

    def check(self, record: Certification, values: Values) -> None:
        moves = _moves(record, values)
        if len({new for _, new in moves}) < len(moves):
            raise Refusal("Two assemblers' terms cannot go to one company.")
        if problems := [problem for move in moves for problem in _problems(record.design, *move)]:
            raise Refusal(*problems)

    def consequences(self, record: Certification, values: Values) -> Iterator[str]:
        numbers = ", ".join(map(str, record.design.certifications.all()))
        for old, new in _moves(record, values):
            yield f"Under {numbers}, {new} takes the place of {old} for all days, with the same terms."
            yield f"Certificates of Authorization do not move. {new} may stamp only while one of its own holds."
        yield "A new listing marks the correction, and a certificate is issued."

    def apply(self, record: Certification, values: Values, amendment: Amendment, by: User) -> None:
        design, holder = record.design, record.holder
        for old, new in _moves(record, values):
            permissions = _permissions(design, old)
            TestRequest.objects.filter(permission__in=permissions, closed_on=None).update(
                closed_on=timezone.localdate()
            )
            permissions.update(holder=new)
            design.assembler_authorizations.filter(assembler=old).update(assembler=new)
            Listing.objects.filter(certification__design=design, holder=old).update(holder=new)
            design.certifications.filter(holder=old).update(holder=new)
            Design.objects.filter(pk=design.pk, manufacturer=old).update(manufacturer=new)
            trail.record(
                "design.company_corrected", design, by=by, was=old.name, company=new.name, amendment=amendment.pk
            )
        certifications = Certification.objects.filter(design=design)
        for certification in certifications.select_for_update(no_key=True):
            if certification.current.entries:
                imported.list_corrected(certification, amendment, by)
        refresh_search(certifications)
        if values["holder"] != holder:
            follow_part(design, by=by)


def _companies(certification: Certification) -> dict[str, Organization]:
    """The holder, and each assembler with an imported term, under the names of their fields."""
    permitted = certification.permissions.filter(
        holder__kind=Organization.Kind.ASSEMBLER, terms__isnull=False, terms__report=None
    )
    assemblers = dict.fromkeys(one.holder for one in permitted)
    return {"holder": certification.holder} | {
        f"assembler_{number}": one for number, one in enumerate(assemblers, start=1)
    }


def _moves(certification: Certification, values: Values) -> list[Move]:
    return [(old, values[name]) for name, old in _companies(certification).items() if values[name] != old]


def _permissions(design: Design, company: Organization) -> QuerySet[Permission]:
    return Permission.objects.filter(certification__design=design, holder=company)


def _problems(design: Design, old: Organization, new: Organization) -> Iterator[str]:
    tested = Series.objects.filter(revision__design=design, owner=old).exists()
    ordered = Order.objects.filter(revision__design=design, owner=old, ended_at=None).exists()
    if old != design.manufacturer:
        if tested:
            yield f"{old} has had samples of this type tested here. End its permission instead."
        if _permissions(design, new).exists() or design.assembler_authorizations.filter(assembler=new).exists():
            yield f"{new} has a record of its own for this type. Empty the imported dates of {old} instead."
        return
    transferred = Listing.objects.filter(certification__design=design, cause=Listing.Cause.TRANSFERRED).exists()
    if tested or ordered or transferred or design.revisions.exclude(drawing=None).exists():
        yield f"{design} has been revised, tested or transferred here since its import. Transfer it instead."
    moved = copy(design)
    moved.manufacturer = new
    if same_type(moved).exists():
        yield f"{new} already has a type {design} for this section and service."
