"""What a kind of amendment must say. Pages, API, mail and the home page ask this object and nothing else."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from django import forms
from django.db.models import Model, Q, QuerySet

from certification.accounts.models import User
from certification.common.records import lock
from certification.organizations.models import Organization

if TYPE_CHECKING:
    from certification.amendments.models import Amendment

R = TypeVar("R", bound=Model)
Values = dict[str, Any]
"""The cleaned data of a kind's fields."""


@dataclass(frozen=True)
class Change:
    """One value, before and after, as people read it."""

    label: str
    old: str
    new: str


@dataclass(frozen=True)
class Consenter:
    """A role whose consent is needed. Any one of ``people`` can give it."""

    role: str
    """As in "It waits for the Authorized Observer". It is stored with the consent."""
    people: Iterable[User]


class Kind(ABC, Generic[R]):
    """Every method but ``apply`` only reads. All are asked again, under the lock, when the amendment takes effect."""

    key: str
    """Stored, and part of addresses. At most 40 characters."""
    label: str
    """On the button: "Correct an instrument's name or serial"."""
    title: str
    """Of an amendment of this kind: "Correction of an instrument"."""
    help: str
    """When to use it, in a sentence or two."""
    model: type[R]
    within: str = ""
    """For a record with no page of its own: the path to the record whose page shows it, such as ``"laboratory"``."""
    offered: Q = Q()
    """Hides the button for the records that fail it. This is no check: ``obstacle`` is."""
    proposers: str
    """Who may propose it, in words: "the laboratory or the designated organization"."""
    form_template: str = ""
    """Lays out a form that is too wide for one column. It gets ``form``."""
    body_reads: bool = False
    """Whether all members of the designated organization may read it. Reviewers and the proposer always may."""

    @abstractmethod
    def records(self, user: User) -> QuerySet[R]:
        """Those for which this user may propose it. For any other the answer is 404.

        Include someone besides the reviewers, since a body with one reviewer could else never confirm it.
        """

    @abstractmethod
    def parties(self, record: R, values: Values) -> Iterable[Organization | None]:
        """The companies concerned. Their people read the amendment and get its mail, and cannot confirm it."""

    def obstacle(self, record: R) -> str:
        """Why the record cannot be amended in this way now, whatever the values. Empty if it can."""
        return ""

    def fields(self, record: R) -> dict[str, forms.Field]:
        """What the proposer is asked, besides the reason. Give each the present value as ``initial``. No files."""
        return {}

    @abstractmethod
    def changes(self, record: R, values: Values) -> Iterable[Change]:
        """Those whose old and new are the same are dropped. If the rest differ later, it can no longer take effect."""

    def check(self, record: R, values: Values) -> None:
        """Raise ``Refusal`` if these values will not do."""

    @abstractmethod
    def consequences(self, record: R, values: Values) -> Iterable[str]:
        """What would follow, in sentences. All parties read them."""

    @abstractmethod
    def signed_depends(self, record: R, values: Values) -> bool:
        """Whether anything signed or public depends on the record. If so, a reviewer must confirm."""

    def consenters(self, record: R, values: Values) -> Iterable[Consenter]:
        """Whose consent it needs, apart from the reviewer's. A proposer who is one of them consents by proposing."""
        return ()

    def undermines(self, record: R, values: Values) -> Iterable[Model]:
        """The records that count as changed for what rests on them. A doubt opens on all that does."""
        return ()

    @abstractmethod
    def apply(self, record: R, values: Values, amendment: "Amendment", by: User) -> None:
        """Make the change, and write it in the record's own history. ``by`` took the last step."""

    def lock(self, pk: int) -> R:
        """Where other actions lock a parent before they change this record, lock that parent here."""
        return lock(self.model._default_manager.all(), pk)

    def name(self, record: R) -> str:
        return str(record)

    def page_record(self, record: R) -> Any:
        """The record whose page shows the amendment."""
        return reduce(getattr, self.within.split("__"), record) if self.within else record

    def may_open(self, record: R, user: User) -> bool:
        """Whether someone who reads the amendment can open that page too. A former holder cannot."""
        return True

    @property
    def page_model(self) -> type[Model]:
        model: Any = self.model
        for step in filter(None, self.within.split("__")):
            model = model._meta.get_field(step).related_model
        return model
