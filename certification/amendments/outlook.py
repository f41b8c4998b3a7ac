"""What an amendment would do if it took effect now, and whom it would wait for."""

import hashlib
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from django.db.models import Model

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.amendments.forms import Entered, read_values
from certification.amendments.kind import Change, Consenter, Kind, Values
from certification.amendments.models import Amendment
from certification.common.doubts import resting_on
from certification.common.errors import Conflict
from certification.organizations.models import Organization


@dataclass(frozen=True)
class Outlook:
    entered: Entered
    values: Values
    changes: list[Change]
    consequences: list[str]
    parties: list[Organization]
    consenters: list[Consenter]
    needs_reviewer: bool
    undermined: list[Model]

    @property
    def stored_changes(self) -> list[dict[str, str]]:
        return [asdict(change) for change in self.changes]

    @property
    def digest(self) -> str:
        """Of the consequences, to tell whether they are still those that a page showed."""
        return hashlib.sha256("\n".join(sorted(self.consequences)).encode()).hexdigest()

    def awaited(self, proposer: User) -> list[str]:
        """Whom it would wait for, in order, if this user proposed it."""
        roles = [one.role for one in self.consenters if proposer not in one.people]
        return [*roles, "a reviewer"] if self.needs_reviewer else roles


def outlook_of(kind: Kind[Any], record: Model, given: Mapping[str, Any]) -> Outlook:
    """Refuses what could not take effect."""
    if obstacle := kind.obstacle(record):
        raise Conflict(obstacle)
    entered, values = read_values(kind, record, given)
    changes = [Change(one.label, str(one.old), str(one.new)) for one in kind.changes(record, values)]
    changes = [one for one in changes if one.old != one.new]
    if not changes:
        raise Refusal("Nothing was changed.")
    kind.check(record, values)
    undermined = list(kind.undermines(record, values))
    resting = [resting_on(one) for one in undermined]
    in_doubt = dict.fromkeys(line for one in resting for line in one.in_words)
    return Outlook(
        entered=entered,
        values=values,
        changes=changes,
        consequences=[*kind.consequences(record, values), *(f"This comes into doubt: {one}." for one in in_doubt)],
        parties=_companies(kind, record, values),
        consenters=[Consenter(one.role, list(one.people)) for one in kind.consenters(record, values)],
        needs_reviewer=kind.signed_depends(record, values) or any(resting),
        undermined=undermined,
    )


def outlook_now(amendment: Amendment, record: Model) -> Outlook:
    """Of an open amendment. Nobody may confirm anything other than what was proposed."""
    again = "Decline or withdraw this amendment, and propose it again if it is still needed."
    try:
        outlook = outlook_of(amendment.rules, record, amendment.entered)
    except Refusal as refusal:
        raise Conflict(*refusal.problems, again) from refusal
    if outlook.stored_changes != amendment.changes:
        raise Conflict("The record has changed since this was proposed.", again)
    if gone := [one for one in amendment.parties.all() if one not in outlook.parties]:
        raise Conflict(f"The record has passed out of the hands of {gone[0]} since this was proposed.", again)
    return outlook


def _companies(kind: Kind[Any], record: Model, values: Values) -> list[Organization]:
    """The body is no party, or none of its reviewers would be impartial."""
    parties = dict.fromkeys(kind.parties(record, values))
    return [one for one in parties if one and one.kind != Organization.Kind.BODY]
