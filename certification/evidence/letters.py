"""Tell holders and reviewers of doubts."""

from collections import defaultdict
from collections.abc import Sequence

from django.urls import reverse

from certification.evidence.models import OPEN, Doubt
from certification.evidence.queries import in_full
from certification.evidence.wording import causes_for_holder
from certification.jobs.mail import Letter, Recipients, send_many
from certification.organizations.models import Organization
from certification.organizations.roles import people_of, reviewers

_MOST_LINES = 30


def tell_opened(doubts: Sequence[Doubt]) -> None:
    """One message for each company and one for the reviewers, however many doubts a cause has opened."""
    if not doubts:
        return
    meaning = (
        "A reviewer will decide whether it stands, is suspended or is amended. Until then its status does not change, "
        "and the public sees that it is in doubt, but not why."
    )
    letters = [_letter(people_of(holder), its_doubts, meaning) for holder, its_doubts in _by_holder(doubts).items()]
    task = "Decide whether it stands, is suspended or is amended."
    send_many([*letters, _letter(reviewers(), _leading(doubts), task)])
    Doubt.objects.filter(pk__in=[doubt.pk for doubt in doubts]).update(told=True)


def tell_untold() -> None:
    """The caller holds a transaction."""
    untold = Doubt.objects.filter(OPEN, told=False).select_for_update(no_key=True).values_list("pk", flat=True)
    tell_opened(list(in_full(Doubt.objects.filter(pk__in=list(untold)))))


def tell_closed(doubts: Sequence[Doubt]) -> None:
    letters = []
    for holder, its_doubts in _by_holder(doubts).items():
        first = its_doubts[0]
        lines = [
            f"The doubt on {doubt.subject} is closed. {doubt.get_decision_display()}. {doubt.change}".strip()
            for doubt in its_doubts
        ]
        body = "\n\n".join([*dict.fromkeys(lines), f"Reason: {first.reason}"])
        subject = f"The doubt on {first.subject} is closed"
        letters.append(Letter(people_of(holder), subject, body, first.get_absolute_url()))
    send_many(letters)


def _letter(to: Recipients, doubts: Sequence[Doubt], last_words: str) -> Letter:
    first, *others = _leading(doubts)
    lines = list(dict.fromkeys(f"In doubt: {one.subject}. {' '.join(causes_for_holder(one))}" for one in doubts))
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES:] = [f"There are {len(lines) - _MOST_LINES:,} more."]
    subject = f"In doubt: {first.subject}{', and more' if others else ''}"
    link = reverse("evidence:list") if others else first.get_absolute_url()
    return Letter(to, subject, "\n\n".join([*lines, last_words]), link)


def _leading(doubts: Sequence[Doubt]) -> list[Doubt]:
    """Without those that only follow another of them."""
    ids = {doubt.pk for doubt in doubts}
    return [doubt for doubt in doubts if doubt.follows_id not in ids]


def _by_holder(doubts: Sequence[Doubt]) -> dict[Organization, list[Doubt]]:
    found = defaultdict(list)
    for doubt in doubts:
        found[doubt.holder].append(doubt)
    return found
