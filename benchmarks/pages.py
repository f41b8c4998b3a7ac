"""The pages whose cost must not grow with the register."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from benchmarks.register import Cast
from benchmarks.visiting import WrongAnswerError, credentials
from certification.accounts.models import User
from certification.api.core.paging import Limit
from certification.api.urls import OPERATIONS
from certification.register.models import Certification

_NOT_FOR_REVIEWERS = ("imports/", "assemblers/")
_FOR_REVIEWERS_ONLY = ("rules-checks/", "review-queue/", "design-review-queue/")


@dataclass(frozen=True)
class Page:
    name: str
    address: str
    user: User | None = None

    def count_queries(self) -> int:
        client = Client(headers=credentials(self.user, api=self.address.startswith("/api/")), SERVER_NAME="localhost")
        with CaptureQueriesContext(connection) as queries:
            if (status := client.get(self.address).status_code) != 200:
                raise WrongAnswerError(f"{self.address} gave {status}.")
        return len(queries)


def pages(cast: Cast, limit: int) -> dict[str, list[Page]]:
    """By the row of the table. ``limit`` is the length of the API's pages."""
    reviewer = cast.reviewers[0]
    searches = [Page(name, f"/directory/?q={words}") for name, words in search_words(cast).items()]
    people = {"manufacturer": cast.makers[0].signer, "assembler": cast.assemblers[0].signer, "reviewer": reviewer}
    people |= {"observer": cast.laboratories[0].signer, "administrator": cast.administrator}
    return {
        "Directory search": [
            *searches,
            Page("no words", "/directory/"),
            Page("in order of makers", "/directory/?sort=maker"),
            Page("filters", "/directory/?section=VIII&fluid=air&size=J&pressure=400&status=current"),
            Page("rare status", "/directory/?status=revoked"),
            Page("past date", "/directory/?q=controls&as_of=2019-06-30"),
        ],
        "Directory filter that nothing passes": [Page("no such size", "/directory/?size=Z")],
        "Find a device": [
            Page("steam", "/find/?section=VIII&fluid=steam&set_pressure=150&capacity=4000"),
            Page("air, with pending", "/find/?section=VIII&fluid=air&set_pressure=700&capacity=9000&with_pending=on"),
            Page("none suffices", "/find/?section=VIII&fluid=steam&set_pressure=150&capacity=900000"),
        ],
        "Review queue": [Page("all", "/reviews/", reviewer), Page("unassigned", "/reviews/?assignee=nobody", reviewer)],
        "Home pages": [Page("public", "/"), *(Page(role, "/", user) for role, user in people.items())],
        "API lists": list(_api_lists(reviewer, cast.makers[0].signer, limit)),
    }


def search_words(cast: Cast) -> dict[str, str]:
    """Each finds as many at any size, or more than a page of them."""
    maker = cast.makers[0].organization
    one = Certification.objects.filter(holder=maker).latest("pk")
    named = {"maker": maker.name.split()[0], "type": one.design.type_number, "number": one.number}
    return named | {"common word": "controls", "no match": "nonesuch"}


def _api_lists(reviewer: User, manufacturer: User, limit: int) -> Iterator[Page]:
    """Every list that is not that of one record: for someone who sees all rows, and for someone who sees few."""
    for path in (one.path for one in OPERATIONS if issubclass(one.query, Limit) and "<" not in one.path):
        address = f"/api/v1/{path}?limit={limit}"
        if path not in _NOT_FOR_REVIEWERS:
            yield Page(f"{path} for a reviewer", address, reviewer)
        if path not in (*_FOR_REVIEWERS_ONLY, "imports/"):
            yield Page(f"{path} for a manufacturer", address, manufacturer)
