"""A company has a new name, or its name was misspelt."""

from collections.abc import Iterator
from copy import copy
from datetime import date

from django import forms
from django.utils import timezone

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.amendments import actions
from certification.amendments.kind import Change, Values
from certification.amendments.kinds.company import CompanyKind, counted, series_of
from certification.amendments.models import Amendment
from certification.amendments.registry import register
from certification.common.forms import DateField
from certification.organizations.actions import names
from certification.organizations.actions.periods import plausible
from certification.organizations.models import Organization
from certification.register.actions.renaming import certificates_naming, follow_name
from certification.register.search import name_stem, normalize, stems_alike
from certification.testruns.actions.state import outdate_unsigned

CHANGED, MISSPELT = "changed", "misspelt"


@register
class CompanyName(CompanyKind):
    key = "company-name"
    label = "Change or correct the name"
    title = "New name of a company"
    help = "The company stays the same. If another company has taken its designs over, transfer them instead."

    def obstacle(self, record: Organization) -> str:
        return f"{record} was merged into another company." if record.status == Organization.Status.MERGED else ""

    def fields(self, record: Organization) -> dict[str, forms.Field]:
        causes = [
            (CHANGED, "The company has changed its name. Past days keep the old one."),
            (MISSPELT, "The name was misspelt here. Past days show the right spelling too."),
        ]
        return {
            "name": forms.CharField(label="Company name", max_length=200, initial=record.name),
            "cause": forms.ChoiceField(
                label="What happened", choices=causes, initial=CHANGED, widget=forms.RadioSelect
            ),
            "since": DateField(
                label="First day of the new name",
                required=False,
                help_text="For a change of name. If it is empty, the new name begins when the amendment takes effect.",
            ),
        }

    def changes(self, record: Organization, values: Values) -> list[Change]:
        if values["cause"] == MISSPELT:
            return [Change("Spelling of the name", record.name, _name(values))]
        return [Change(f"Name from {values['since']}" if values["since"] else "Name", record.name, _name(values))]

    def check(self, record: Organization, values: Values) -> None:
        renamed = copy(record)
        renamed.name = _name(values)
        if not normalize(renamed.name):
            raise Refusal("Company name: it needs at least one letter or digit.")
        names.require_new_name(renamed)
        if values["cause"] == CHANGED:
            _check_day(record, values["since"])
        elif values["since"]:
            raise Refusal("First day of the new name: leave it empty, since a right spelling holds for all days.")
        elif self.signed_depends(record, values) and not stems_alike(name_stem(record.name), name_stem(renamed.name)):
            raise Refusal(
                f"“{renamed.name}” differs from “{record.name}” by more than a slip of the keys. "
                "Propose it as a change of name, with the day from which the company has had that name."
            )

    def consequences(self, record: Organization, values: Values) -> Iterator[str]:
        if values["cause"] == MISSPELT:
            yield "The directory shows the right spelling, for past days too."
        else:
            yield f"The directory keeps “{record.name}” for the days before {values['since'] or 'the change'}."
        yield "Searches find the company by either name, and plates that were stamped with the old one stay true."
        if count := certificates_naming(record).count():
            yield f"{counted(count, 'certificate')} will be issued again with the new name and the same figures."
        if series_of(record).filter(frozen=False, abandoned_at=None, reports__isnull=False).exists():
            yield "An unsigned report that names the company must be prepared again."
        if self.signed_depends(record, values):
            yield "Signed reports and earlier certificates keep what they say. No term or status changes."

    def apply(self, record: Organization, values: Values, amendment: Amendment, by: User) -> None:
        since = None if values["cause"] == MISSPELT else values["since"] or timezone.localdate()
        names.rename(record, _name(values), since=since, by=by)
        outdate_unsigned(series_of(record))
        follow_name(record, by=by)


def _name(values: Values) -> str:
    return " ".join(values["name"].split())


def _check_day(company: Organization, since: date | None) -> None:
    if since is None:
        return
    label = "First day of the new name"
    if plausible(since, label) > timezone.localdate():
        raise Refusal(f"{label}: {since} is still to come. Propose it on that day.")
    if (earlier := company.earlier_names) and since < earlier[-1].ended_on:
        raise Refusal(f"{label}: the present name began on {earlier[-1].ended_on}, so choose no earlier day.")


def _propose(organization: Organization, name: str, *, misspelt: bool, reason: str, by: User) -> None:
    values = {"name": name, "cause": MISSPELT if misspelt else CHANGED}
    # A new spelling changes past days, so only that waits for a reviewer.
    amend = actions.propose if misspelt else actions.make_at_once
    amend(CompanyName.key, organization.pk, values, reason=reason, by=by)


names.set_proposer(_propose)
