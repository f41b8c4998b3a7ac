"""A date of an imported entry is wrong or missing."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from django import forms
from django.db.models import Min

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.amendments.kind import Change, Values
from certification.amendments.kinds import imported
from certification.amendments.models import Amendment
from certification.amendments.registry import register
from certification.audit import trail
from certification.common.doubts import Cause, open_doubts
from certification.common.forms import DateField
from certification.evidence.tracing import running_terms
from certification.moving_in import checks
from certification.moving_in.entries import Company, Grant
from certification.moving_in.stored import as_entry, imported_on
from certification.moving_in.writing import EARLIER_REASON
from certification.organizations.actions.periods import plausible
from certification.register.models import Certification, Interruption, Listing, Permission, Term
from certification.renewals.actions.failures import settle_revocation

_STOPS = {"suspended_on": Interruption.Kind.SUSPENSION, "withdrawn_on": Interruption.Kind.WITHDRAWAL}
Days = tuple[date, date]


@dataclass(frozen=True)
class Slot:
    """An imported term, or the place for the one that the holder's entry lacks."""

    name: str
    permission: Permission
    term: Term | None

    @property
    def days(self) -> Days | None:
        term = self.term
        return (term.starts_on, term.expires_on) if term and term.void_from != term.starts_on else None

    def given(self, values: Values) -> Days | None:
        first, last = values[f"{self.name}_granted_on"], values[f"{self.name}_expires_on"]
        if bool(first) != bool(last):
            raise Refusal(f"Term of {self.permission.holder}: give both days, or neither if it never had this term.")
        return (first, last) if first else None


@register
class ImportedDates(imported.ImportedKind):
    key = "imported-dates"
    label = "Correct imported dates"
    title = "Correction of an imported entry's dates"
    help = "Give the days that the earlier register really had. Empty the days of a term that was never granted."

    def fields(self, record: Certification) -> dict[str, forms.Field]:
        fields: dict[str, forms.Field] = {"certified_on": DateField(label="Certified on", initial=record.certified_on)}
        for name in _STOPS:
            fields[name] = DateField(label=_label(name), required=False, initial=_stopped_on(record, name))
        for slot in _slots(record):
            for name, day in zip(("granted_on", "expires_on"), slot.days or (None, None), strict=True):
                label = f"Term of {slot.permission.holder}: {_label(name).lower()}"
                fields[f"{slot.name}_{name}"] = DateField(label=label, required=False, initial=day)
        return fields

    def changes(self, record: Certification, values: Values) -> Iterator[Change]:
        yield Change("Certified on", str(record.certified_on), str(values["certified_on"]))
        for name in _STOPS:
            yield Change(_label(name), str(_stopped_on(record, name) or "Never"), str(values[name] or "Never"))
        for slot in _slots(record):
            yield Change(f"Term of {slot.permission.holder}", _span(slot.days), _span(slot.given(values)))

    def check(self, record: Certification, values: Values) -> None:
        entry = as_entry(record)
        entry.certified_on = plausible(values["certified_on"], "Certified on")
        entry.suspended_on = values["suspended_on"]
        entry.withdrawn_on = values["withdrawn_on"]
        for slot in _slots(record):
            if days := slot.given(values):
                entry.grants.append(Grant(Company(slot.permission.holder.kind, slot.permission.holder.name), *days))
        problems = [*checks.date_problems(entry), *checks.term_problems(entry)]
        day = imported_on(record)
        begun = [entry.certified_on, entry.suspended_on, entry.withdrawn_on, *(one.starts_on for one in entry.grants)]
        if (latest := max(filter(None, begun))) > day:
            problems.append(
                f"{latest} is after the import, on {day}, so the earlier register cannot have had that day."
            )
        if problems:
            raise Refusal(*problems)

    def consequences(self, record: Certification, values: Values) -> Iterator[str]:
        yield "The status of past days follows the corrected dates, and so does the nameplate check."
        for slot in _changed(record, values):
            old, new = slot.days, slot.given(values)
            if new and (old is None or new[0] < old[0] or new[1] > old[1]):
                yield f"{slot.permission.holder} gains days to stamp on. Check them against the earlier register."
        if _renewals(record, values):
            yield "A doubt opens on each term that was earned here after a corrected one."
        yield "A new listing marks the correction, and a certificate is issued."

    def apply(self, record: Certification, values: Values, amendment: Amendment, by: User) -> None:
        imported.doubt([*_renewals(record, values)], record, amendment, by)
        for slot in _changed(record, values):
            _write_term(slot, slot.given(values), by)
        for name in _STOPS:
            _write_stop(record, name, values[name], by)
        record.certified_on = values["certified_on"]
        record.save(update_fields=["certified_on"])
        record.listings.filter(cause=Listing.Cause.IMPORTED).update(starts_on=record.certified_on)
        imported.list_corrected(record, amendment, by)


def _label(name: str) -> str:
    return name.replace("_", " ").capitalize()


def _span(days: Days | None) -> str:
    return f"{days[0]} to {days[1]}" if days else "None"


def _slots(certification: Certification) -> list[Slot]:
    terms = Term.objects.filter(permission__certification=certification, report=None).order_by("pk")
    found: list[tuple[Permission, Term | None]] = [(term.permission, term) for term in terms]
    first_holder = certification.permissions.get(holder=certification.listings.earliest("pk").holder)
    if all(permission != first_holder for permission, _ in found):
        found.append((first_holder, None))
    return [Slot(f"term_{number}", *one) for number, one in enumerate(found, start=1)]


def _changed(certification: Certification, values: Values) -> list[Slot]:
    return [slot for slot in _slots(certification) if slot.given(values) != slot.days]


def _renewals(certification: Certification, values: Values) -> list[Term]:
    permissions = [slot.permission for slot in _changed(certification, values)]
    return list(running_terms().filter(permission__in=permissions, report__isnull=False, void_from=None))


def _write_term(slot: Slot, days: Days | None, by: User) -> None:
    permission, certification = slot.permission, slot.permission.certification
    trail.record("permission.imported_term_corrected", permission, by=by, was=_span(slot.days), term=_span(days))
    term = slot.term or Term(permission=permission, edition=certification.listings.earliest("pk").edition)
    if days is None:
        term.void_from = term.starts_on
    else:
        term.starts_on, term.expires_on = days
        if slot.days is None:  # it ends with a transfer, as it would have if it had been imported
            transfers = certification.listings.filter(cause=Listing.Cause.TRANSFERRED)
            term.void_from = transfers.aggregate(day=Min("starts_on"))["day"]
        # The import dated an assembler's authorization by its first term.
        first = certification.design.assembler_authorizations.filter(assembler=permission.holder).order_by("pk").first()
        if first and term.starts_on < first.granted_on:
            first.granted_on = term.starts_on
            first.save(update_fields=["granted_on"])
    term.save()
    settle_revocation(permission, by=by)


def _stop(certification: Certification, name: str) -> Interruption | None:
    """The imported one, unless a correction has ended it on its first day."""
    found = certification.interruptions.filter(kind=_STOPS[name], reason=EARLIER_REASON)
    return next((one for one in found if one.ended_on != one.starts_on), None)


def _stopped_on(certification: Certification, name: str) -> date | None:
    stop = _stop(certification, name)
    return stop.starts_on if stop else None


def _write_stop(certification: Certification, name: str, day: date | None, by: User) -> None:
    stop = _stop(certification, name)
    if stop and day:
        stop.starts_on = day
        stop.save(update_fields=["starts_on"])
    elif stop:
        stop.ended_on = stop.starts_on
        stop.end_reason = "It was imported by mistake."
        stop.save(update_fields=["ended_on", "end_reason"])
    elif day:
        stop = certification.interruptions.create(kind=_STOPS[name], starts_on=day, reason=EARLIER_REASON)
        summary = (
            f"Certification {certification}, of its valve or disk, has been {name.removesuffix('_on')} since {day}."
        )
        open_doubts(stop, cause=Cause.PART, by=by, summary=summary)
