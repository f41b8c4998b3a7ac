"""What a comment can be about, and the comments under each."""

from dataclasses import dataclass

from certification.reports.models import Report
from certification.reviews.models import Comment


@dataclass(frozen=True)
class Thread:
    topic: str
    title: str
    comments: list[Comment]


def topics(report: Report) -> dict[str, str]:
    outcome = report.evaluation.outcome
    runs = {f"run-{number}": f"Run {number} ({run.serial})" for number, run in report.evaluation.numbered_results}
    findings = {
        f"finding-{number}": f"Finding {number}{f' ({one.serial})' if one.serial else ''}: {one.message}"
        for number, one in enumerate(outcome.findings, start=1)
    }
    return {"": "The report as a whole", **runs, **findings}


def threads(report: Report) -> list[Thread]:
    titles, found = topics(report), dict[str, Thread]()
    for comment in report.comments.select_related("author"):
        found.setdefault(comment.topic, Thread(comment.topic, titles[comment.topic], [])).comments.append(comment)
    return list(found.values())
