"""Open doubts, for the reviewers who decide them and the companies that they concern."""

from collections.abc import Iterator

from django.urls import reverse
from django.utils import timezone

from certification.accounts.models import User
from certification.evidence.models import Doubt
from certification.evidence.queries import in_full, own_doubts, running_check, to_decide, unclosed
from certification.evidence.wording import causes_for_holder, kinds_of
from certification.home.needs.topic import Need, Topic, topic

_OPEN = ("evidence:list", "?state=open")


def for_reviewer() -> Iterator[Topic]:
    yield topic("Doubts to decide", in_full(to_decide()), _to_decide, *_OPEN)


def for_body() -> Iterator[Topic]:
    if check := running_check():
        detail = f"{check.done:,} of {check.total:,} accepted reports and listed designs have been judged again."
        need = Need(f"Version {check.rules_version} of the rules", detail, "See the doubts", reverse("evidence:list"))
        yield Topic("Corrected rules", [need], "")


def for_holder(user: User) -> Iterator[Topic]:
    own = own_doubts(user) & unclosed()
    yield topic("In doubt", in_full(own.exclude(follows__in=own)), _own, *_OPEN)


def _to_decide(doubt: Doubt) -> Need:
    detail = f"{kinds_of(doubt)}. Open since {timezone.localdate(doubt.opened_at)}."
    return Need(_named(doubt), detail, "Decide", doubt.get_absolute_url())


def _own(doubt: Doubt) -> Need:
    detail = f"{causes_for_holder(doubt)[0][:300]} A reviewer decides next."
    return Need(_named(doubt), detail, "See the doubt", doubt.get_absolute_url())


def _named(doubt: Doubt) -> str:
    certification = doubt.certification
    whose = f": the permission of {doubt.holder}" if doubt.permission_id else f" of {certification.holder}"
    return f"{certification.design} ({certification}){whose}"
