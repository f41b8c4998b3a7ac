"""Two records are one company, as when an import has added it again under another spelling."""

from collections.abc import Iterator

from django import forms
from django.db.models import QuerySet

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.amendments import merging
from certification.amendments.kind import Change, Consenter, Values
from certification.amendments.kinds.company import CompanyKind, counted, unless_in_business
from certification.amendments.models import Amendment
from certification.amendments.queries import own_or_body
from certification.amendments.registry import register
from certification.common.errors import Conflict
from certification.common.records import lock
from certification.organizations.actions import names
from certification.organizations.models import Merger, Organization
from certification.organizations.queries import approved
from certification.organizations.roles import STAMPING_KINDS, people_of
from certification.register.search import name_stem, stems_alike

_SHARE = "The Certificates of Authorization of each record hold for the other's types too"


class OfTwoCompanies(CompanyKind):
    """The form names other companies, so only the body proposes it. A reviewer always confirms it."""

    proposers = "a member of the designated organization"

    def records(self, user: User) -> QuerySet[Organization]:
        return own_or_body(user, Organization)

    def signed_depends(self, record: Organization, values: Values) -> bool:
        return True


@register
class MergeCompanies(OfTwoCompanies):
    key = "company-merge"
    label = "Merge into another company"
    title = "Merger of two records of a company"
    help = "Use it on the record that should go. If another company has bought the designs, transfer them instead."

    def obstacle(self, record: Organization) -> str:
        if obstacle := unless_in_business(record):
            return obstacle
        if record.kind not in STAMPING_KINDS:
            return "Each laboratory's tests rest on its own acceptance, so laboratories are not merged. Close one."
        return ""

    def fields(self, record: Organization) -> dict[str, forms.Field]:
        others = approved(record.kind).exclude(pk=record.pk)
        return {
            "into": forms.ModelChoiceField(others, label="The record that stays", empty_label="Choose…"),
            "share_authorizations": forms.BooleanField(
                label=_SHARE,
                required=False,
                help_text="Tick it only if they are for the same plant. A term that wanted only such a certificate "
                "then counts. Without it, a merge that would make any permission current is refused.",
            ),
        }

    def parties(self, record: Organization, values: Values) -> list[Organization]:
        return [record, values["into"]]

    def changes(self, record: Organization, values: Values) -> list[Change]:
        return [Change("Company", record.name, f"Merged into {values['into']}")]

    def check(self, record: Organization, values: Values) -> None:
        survivor = values["into"]
        if problems := list(merging.clashes(record, survivor)) or list(_revivals(record, values)):
            raise Refusal(*problems[:20])

    def consenters(self, record: Organization, values: Values) -> list[Consenter]:
        """Where people would get to see another record's designs and tests, that record's administrator agrees."""
        pairs = ((record, values["into"]), (values["into"], record))
        shown = [own for own, other in pairs if people_of(other).exclude(pk__in=people_of(own)).exists()]
        asked = [(company, people_of(company, is_administrator=True)) for company in shown]
        return [Consenter(f"an administrator of {company}", people) for company, people in asked if people]

    def consequences(self, record: Organization, values: Values) -> Iterator[str]:
        survivor = values["into"]
        if not stems_alike(name_stem(record.name), name_stem(survivor.name)):
            yield "The two names are not alike. Make sure that this is one company, and no sale of designs."
        held = [
            counted(record.designs.count(), "design"),
            counted(record.certifications.count(), "certification"),
            f"{counted(record.permissions.count(), 'permission')} to stamp",
            counted(record.authorizations.count(), "Certificate of Authorization", "Certificates of Authorization"),
        ]
        yield f"{survivor} gets {', '.join(held[:-1])} and {held[-1]}, for past days too. Each term keeps its dates."
        for permission, day in merging.revived(record, survivor, share_authorizations=False):
            yield f"Under {permission.certification} it may stamp from {day}, by the other record's authorization."
        for person in people_of(record).exclude(pk__in=people_of(survivor)).order_by("name"):
            yield f"{person} joins {survivor} with the same roles, and sees all its records."
        yield f"Searches and nameplate checks still know the name “{record}”. Its certificates are issued again."
        yield "The merge can be undone until the designs that move are tested or transferred."

    def apply(self, record: Organization, values: Values, amendment: Amendment, by: User) -> None:
        survivor = lock(Organization.objects.all(), values["into"].pk)
        if obstacle := unless_in_business(survivor):
            raise Conflict(obstacle)
        merging.merge(record, survivor, by=by)


@register
class UndoMerger(OfTwoCompanies):
    key = "company-unmerge"
    label = "Undo the merge"
    title = "Undoing of a merger"
    help = "For two companies that were merged by mistake."

    def obstacle(self, record: Organization) -> str:
        if record.status != Organization.Status.MERGED:
            return f"{record} has not been merged into another company."
        merger = _merger(record)
        if work := next(merging.work_since(merger), ""):
            return f"Since the merge, {work}. Add the company again, and transfer its designs to it."
        return unless_in_business(merger.survivor)

    def parties(self, record: Organization, values: Values) -> list[Organization]:
        return [record, _merger(record).survivor]

    def changes(self, record: Organization, values: Values) -> list[Change]:
        return [Change("Company", f"Merged into {_merger(record).survivor}", record.name)]

    def check(self, record: Organization, values: Values) -> None:
        names.require_new_name(record)

    def consequences(self, record: Organization, values: Values) -> Iterator[str]:
        yield f"{record} gets back the designs, certifications, permissions, authorizations and people that it had."
        yield "Someone who belonged to both stays with the other company, and must be invited again."
        yield "Its certificates are issued again."

    def apply(self, record: Organization, values: Values, amendment: Amendment, by: User) -> None:
        merger = _merger(record)
        lock(Organization.objects.all(), merger.survivor_id)
        merging.undo(merger, by=by)


def _merger(duplicate: Organization) -> Merger:
    return duplicate.merged_as_duplicate.get(undone_at=None)


def _revivals(duplicate: Organization, values: Values) -> Iterator[str]:
    survivor = values["into"]
    anyway = dict(merging.revived(duplicate, survivor, share_authorizations=True))
    found = (
        anyway
        if values["share_authorizations"]
        else dict(merging.revived(duplicate, survivor, share_authorizations=False))
    )
    for permission, day in found.items():
        problem = f"{permission} is not current on {day}, and the merge would make it so."
        if permission in anyway:
            yield f"{problem} It had ended, and only new production tests bring it back."
        else:
            yield f"{problem} If the other record's Certificate of Authorization is for the same plant, tick that box."
