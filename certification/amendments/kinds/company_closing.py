"""A company has closed, or is back."""

from collections.abc import Iterator
from datetime import date

from django import forms
from django.db.models import Max
from django.utils import timezone

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.amendments import closing
from certification.amendments.kind import Change, Values
from certification.amendments.kinds.company import CompanyKind, counted, is_relied_on, unless_in_business
from certification.amendments.models import Amendment
from certification.amendments.registry import register
from certification.common.forms import DateField
from certification.organizations.actions.periods import plausible
from certification.organizations.models import Organization
from certification.organizations.roles import people_of
from certification.testruns.models import Run

_DAY = "Closed from"
MISTAKE, RESUMED = "mistake", "resumed"


@register
class CloseCompany(CompanyKind):
    key = "company-close"
    label = "Record that the company has closed"
    title = "Closing of a company"
    help = "Its records stay, and plates from before the closing stay true. A successor gets its designs by transfer."

    def obstacle(self, record: Organization) -> str:
        return unless_in_business(record)

    def fields(self, record: Organization) -> dict[str, forms.Field]:
        advice = "The first day on which it was out of business. It may lie in the past."
        return {"since": DateField(label=_DAY, initial=timezone.localdate(), help_text=advice)}

    def changes(self, record: Organization, values: Values) -> list[Change]:
        return [Change("Status", "In business", f"Closed from {values['since']}")]

    def check(self, record: Organization, values: Values) -> None:
        _check_day(record, values["since"])
        if tests := list(closing.undecided_failures(record)):
            raise Refusal(
                *(f"A sample has failed in {str(one).lower()}. A reviewer must record that first." for one in tests)
            )

    def signed_depends(self, record: Organization, values: Values) -> bool:
        return (
            is_relied_on(record)
            or bool(closing.stranded_series(record))
            or closing.authorized_assemblers(record).exists()
        )

    def consequences(self, record: Organization, values: Values) -> Iterator[str]:
        if people := people_of(record).count():
            yield f"{counted(people, 'person loses', 'people lose')} access at once."
        if permissions := record.permissions.count():
            yield (
                f"From {values['since']} the directory shows “Company closed” for {counted(permissions, 'permission')} "
                "to stamp, and a plate of a later day fails the check. The figures stay listed for devices in service."
            )
        if assemblers := closing.authorized_assemblers(record).count():
            yield f"{counted(assemblers, 'authorization')} to assemble its types will end on the day this takes effect."
        series = closing.stranded_series(record)
        if tests := closing.open_tests(series).count():
            yield f"{counted(tests, 'production test')} will be cancelled."
        if len(series) > tests:
            yield f"{len(series) - tests:,} open series will be abandoned, with any undecided report."
        if orders := closing.open_orders(record).count():
            yield f"{counted(orders, 'order')} for tests will end."
        yield "Nothing is deleted, and the designated organization can reopen the company."

    def apply(self, record: Organization, values: Values, amendment: Amendment, by: User) -> None:
        closing.close(record, since=values["since"], reason=amendment.reason, by=by)


@register
class ReopenCompany(CompanyKind):
    key = "company-reopen"
    label = "Reopen the company"
    title = "Reopening of a company"
    help = "To correct the day of a closing, reopen the company as closed by mistake, and close it again."
    proposers = "a member of the designated organization"

    def obstacle(self, record: Organization) -> str:
        return "" if record.status == Organization.Status.CLOSED else f"{record} is not closed."

    def fields(self, record: Organization) -> dict[str, forms.Field]:
        causes = [
            (RESUMED, "It is back in business. The days in between stay closed."),
            (MISTAKE, "It was closed by mistake. No day stays closed."),
        ]
        return {
            "cause": forms.ChoiceField(label="What happened", choices=causes, initial=RESUMED, widget=forms.RadioSelect)
        }

    def changes(self, record: Organization, values: Values) -> list[Change]:
        since = record.closures.get(ended_on=None).starts_on
        return [
            Change(
                "Status", f"Closed from {since}", "Never closed" if values["cause"] == MISTAKE else "In business again"
            )
        ]

    def consequences(self, record: Organization, values: Values) -> Iterator[str]:
        yield "Its people have access again."
        for membership in closing.gone_to_the_body(record):
            yield f"{membership.user} has joined the designated organization since, and so leaves the company."
        if record.permissions.exists():
            yield "Its terms went on running, so each permission to stamp stands as its own term says."
        if values["cause"] == MISTAKE:
            yield "The series that were abandoned are open again, and its assemblers are authorized without a gap."
        else:
            yield "Series that were abandoned stay so, and assemblers must be authorized anew."
        yield "Orders and production tests must be arranged anew."

    def apply(self, record: Organization, values: Values, amendment: Amendment, by: User) -> None:
        closing.reopen(record, by_mistake=values["cause"] == MISTAKE, reason=amendment.reason, by=by)


def _check_day(company: Organization, since: date) -> None:
    if plausible(since, _DAY) > timezone.localdate():
        raise Refusal(f"{_DAY}: {since} is still to come. Propose it on that day.")
    real = [one.ended_on for one in company.closures.all() if one.ended_on and one.ended_on > one.starts_on]
    if real and since < max(real):
        raise Refusal(f"{_DAY}: it was reopened on {max(real)}, so choose no earlier day.")
    last_test = Run.objects.filter(series__laboratory=company).aggregate(day=Max("test_date"))["day"]
    if last_test and since < last_test:
        raise Refusal(
            f"{_DAY}: runs were tested there on {last_test}, so choose no earlier day. If those tests should not "
            "count, withdraw the laboratory's acceptance too."
        )
