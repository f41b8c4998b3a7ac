"""What differs between a report and the last one of its series that reached the reviewers."""

from collections.abc import Iterator
from typing import Any

from certification.audit import trail
from certification.register import figures
from certification.register.effects import earned
from certification.reports.models import Report
from certification.testruns.labels import describe_change


def last_submitted(report: Report) -> Report | None:
    earlier = report.series.reports.filter(revision__lt=report.revision).exclude(submitted_at=None)
    return earlier.order_by("revision").last()


def since(earlier: Report, report: Report) -> list[str]:
    return [*_result(earlier, report), *_runs(earlier, report), *_setup(earlier, report)]


def _result(earlier: Report, report: Report) -> Iterator[str]:
    old, new = earlier.evaluation.outcome.verdict, report.evaluation.outcome.verdict
    if old != new:
        yield f"The verdict was “{old.label}” and is now “{new.label}”."
    before, after = (_figures(one) for one in (earlier, report))
    if before != after:
        yield f"The result was {before} and is now {after}."


def _figures(report: Report) -> str:
    return "; ".join(f"{figure} ({scope})" for scope, figure in figures.rows(earned(report))) or "no figure"


def _runs(earlier: Report, report: Report) -> Iterator[str]:
    old, new = (dict(zip(one.evaluation.run_numbers, one.evaluation.runs, strict=True)) for one in (earlier, report))
    for number, run in sorted((old | new).items()):
        name = f"Run {number} ({run['serial']})"
        if number not in old:
            yield f"{name} was added."
        elif number not in new:
            yield f"{name} was voided as misfiled."
        else:
            yield from (f"{name}: {change}." for change in _fields(old[number], run))


def _fields(old: dict[str, Any], new: dict[str, Any]) -> Iterator[str]:
    for name in sorted((old.keys() | new.keys()) - {"place"}):
        if old.get(name) != new.get(name):
            change = describe_change(name, old, {}, new, {})
            yield f"{change['label']} went from {change['old_text']} to {change['new_text']}"


def _setup(earlier: Report, report: Report) -> Iterator[str]:
    between = {"at__gte": earlier.submitted_at, "at__lte": report.requested_at}
    for entry in trail.history(report.series).filter(action="series.setup_changed", **between):
        yield " ".join([entry.sentence, *(f"{name}: {text}." for name, text in entry.facts)])
