"""5. Directory, API, nameplate check and verification agree."""

from functools import cache

from django.test import Client
from django.urls import reverse
from django.utils import timezone

from certification.register.models import Certification
from certification.register.status import Status
from certification.verification import since
from certification.verification.checking import Check, Outcome
from tests.factories.pairings import embedded
from tests.lifetime.invariants.invariant import Invariant

_UNPINNED = {"audit": {"number": 0, "digest": ""}}
"""A walk's documents are stand-ins, so it asks only what verification says once a file has proved genuine."""


class PublicAnswersAgree(Invariant):
    def check(self, taken):
        for certification in self.some(Certification.objects.order_by("pk"), 0.5):
            entry = api(f"directory/{certification.number}/")
            for check in self.some([self._page, self._search, self._past_day, self._plate, self._documents]):
                check(certification, entry)

    def _page(self, certification, entry):
        page = _visitor().get(reverse("directory:detail", args=[certification.number]))
        shown = page.context["entry"].as_json()
        for fact in ("status", "holder", "type_number", "in_doubt"):
            self.require(shown[fact] == entry[fact], f"The page of {certification} has another {fact} than the API.")
        self.require(entry["status_label"] in page.text, f"The page of {certification} does not say {entry['status']}.")
        last = entry["periods"][0]["status"]
        self.require(last == entry["status"], f"{certification} is {entry['status']}, but its history ends in {last}.")

    def _search(self, certification, entry):
        found = api("directory/", q=entry["type_number"], status=entry["status"])["results"]
        self.require(certification.number in [one["number"] for one in found], f"A search misses {certification}.")

    def _past_day(self, certification, entry):
        period = self.walk.random.choice(entry["periods"])
        day = period[self.walk.random.choice(["first", "last"])]
        then = api(f"directory/{certification.number}/", as_of=day)["status"]
        self.require(then == period["status"], f"On {day}, {certification} was {then}; its history says {period}.")

    def _plate(self, certification, entry):
        """A plate gives its month, so its permission is certain only if it was the same on all those days."""
        today = timezone.localdate()
        first = today.replace(day=1)
        size = certification.listings.first().sizes.first()
        plate = {"size": size.name, "set_pressure": size.min_pressure_psig, "fluid": certification.fluid}
        (check,) = api("check/", number=certification.number, year=today.year, month=today.month, **plate)["results"]
        statuses = {one["status"] for one in entry["periods"] if one["last"] >= str(first)}
        if entry["periods"][-1]["first"] > str(first):
            statuses.add(None)
        answer = check["answers"][0]
        said = f"{certification} was {statuses} this month, and a plate gets {answer}."
        holders = {one["holder"] for one in entry["listings"] if (one["ended_on"] or "9") > str(first)}
        if len(holders) == 1:
            self.require((answer["outcome"] == "passed") == (statuses == {"current"}), said)
            if statuses <= {"lapsed", "revoked", "suspended", "withdrawn"}:
                self.require(answer["outcome"] == "failed", said)
        self.require(check["in_doubt"] == entry["in_doubt"], f"The plate of {certification} differs on its doubt.")

    def _documents(self, certification, entry):
        listing = certification.current
        reports = listing.reports.filter(status="accepted")
        in_order = entry["status"] in ("current", "pending") and not entry["in_doubt"]
        for file in filter(None, [listing.certificate, *(report.file for report in reports)]):
            notices = since.notices(Check(Outcome.VALID, data=embedded(file) | _UNPINNED))
            texts = " ".join(notice.text for notice in notices)
            said = f"{certification} is {entry['status']}, in doubt: {entry['in_doubt']}. Of {file.name}: {texts}"
            self.require(f"today: {Status(entry['status']).label.lower()}." in texts, said)
            self.require(any(notice.alarming for notice in notices) != in_order, said)


@cache
def _visitor():
    return Client()


def api(path, **query):
    answer = _visitor().get(f"/api/v1/{path}", query)
    assert answer.status_code == 200, (path, query, answer.text)
    return answer.json()
