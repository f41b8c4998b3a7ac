"""One search over every kind of record, each through the query that says who may see it."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Q, QuerySet

from certification.accounts.models import User
from certification.common.listing import matching
from certification.designs.queries import visible_designs
from certification.organizations.models import Instrument, Membership
from certification.organizations.queries import open_organizations, visible_organizations, with_former_name
from certification.register import search as register_search
from certification.register.queries import visible_certifications
from certification.renewals.queries import SEARCHED, in_full, visible_tests
from certification.reports.queries import visible_reports
from certification.testruns.queries import visible_runs, visible_series

SHOWN = 10
LONGEST = 200
_NUMBERED = re.compile(r"(series|report|production test|test)?\s*(\d{1,9})(?:-(\d{1,4}))?", re.IGNORECASE | re.ASCII)
_OF_SERIES = ("revision__design__type_number", "owner__name", "laboratory__name")


@dataclass(frozen=True)
class Hit:
    title: str
    detail: str
    link: str


@dataclass(frozen=True)
class Group:
    title: str
    hits: list[Hit]
    more: bool


def find(user: User, text: str) -> list[Group]:
    """Records are found by their names, and by their numbers as the pages write them: “Series 12”, “Report 12-1”."""
    text = " ".join(text.replace("\x00", " ").split())[:LONGEST]
    if not register_search.normalize(text):
        return []
    numbers, organizations = _numbers(text), with_former_name(visible_organizations(user), text)

    def among(rows: QuerySet[Any], fields: Sequence[str], kind: str = "") -> QuerySet[Any]:
        named = matching(rows, text, fields)
        return named | rows.filter(numbers[kind]) if kind in numbers else named

    certifications = register_search.matching(visible_certifications(user), text).select_related("design", "holder")
    designs = among(visible_designs(user), ["type_number", "manufacturer__name"]).select_related("manufacturer")
    series = among(visible_series(user), _OF_SERIES, "series").select_related("revision__design", "owner")
    reports = among(visible_reports(user), [f"series__{field}" for field in _OF_SERIES], "report")
    tests = in_full(among(visible_tests(user), [*SEARCHED, "samples__serial"], "test")).distinct()
    runs = among(visible_runs(user), ["data__serial"]).select_related("series__revision__design")
    inside = open_organizations(user)
    instruments = among(Instrument.objects.filter(laboratory__in=inside), ["name", "serial"])
    people = among(Membership.objects.filter(organization__in=inside, ended_at=None), ["user__name", "user__email"])
    groups = [
        _group("Certifications", certifications, lambda one: _hit(one, f"{one.design} of {one.holder}")),
        _group("Designs", designs, lambda one: _hit(one, f"{one.get_device_kind_display()} of {one.manufacturer}")),
        _group("Test series", series, lambda one: _hit(one, f"{one.revision}, for {one.owner}")),
        _group("Reports", reports.select_related("series__revision__design"), _report),
        _group("Production tests", tests, _test),
        _group("Runs", runs, lambda one: _hit(one, f"{one.series}, {one.series.revision}")),
        _group(
            "Organizations",
            among(organizations, ["name", "former_name"]),
            lambda one: _hit(one, one.get_kind_display()),
        ),
        _group("People", people.select_related("user", "organization").order_by("user__name"), _person),
        _group("Instruments", instruments.select_related("laboratory"), _instrument),
    ]
    return [group for group in groups if group.hits]


def _numbers(text: str) -> dict[str, Q]:
    if not (match := _NUMBERED.fullmatch(text)):
        return {}
    kind, number, revision = match.groups()
    if revision:
        return {"report": Q(series=number, revision=revision)}
    found = {"series": Q(pk=number), "report": Q(series=number), "test": Q(pk=number)}
    return {name: condition for name, condition in found.items() if not kind or kind.lower().endswith(name)}


def _group(title: str, rows: QuerySet[Any], describe: Callable[[Any], Hit]) -> Group:
    found = list(rows[: SHOWN + 1])
    return Group(title, [describe(row) for row in found[:SHOWN]], len(found) > SHOWN)


def _hit(record: Any, detail: str) -> Hit:
    return Hit(str(record), detail, record.get_absolute_url())


def _report(report: Any) -> Hit:
    return _hit(report, f"{report.series.revision}; {report.state.label.lower()}")


def _test(test: Any) -> Hit:
    return _hit(test, f"{test.permission.certification.design} of {test.permission.holder}; {test.outcome}")


def _person(membership: Membership) -> Hit:
    return Hit(membership.user.name, membership.organization.name, membership.organization.get_absolute_url())


def _instrument(instrument: Instrument) -> Hit:
    return Hit(str(instrument), instrument.laboratory.name, instrument.laboratory.get_absolute_url())
