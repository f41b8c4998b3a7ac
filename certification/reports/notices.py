"""What each signer is shown before signing, and what the signature keeps of it."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass

from calculations.errors import Refusal
from calculations.evaluation import results
from calculations.vocabulary import Severity, Term
from certification.accounts.models import User
from certification.organizations.roles import belongs_to, is_reviewer
from certification.reports.match_wording import worded_matches
from certification.reports.models import Report, Signature
from certification.reports.readiness import judged_today
from certification.testruns.explanations import excluded_runs
from certification.testruns.models import Series
from certification.testruns.queries import observes


class Topic(Term):
    MATCH = "match", "Also on record"
    ERROR = "error"
    WARNING = "warning"
    ASSUMPTION = "assumption"
    EXPLANATION = "explanation"


@dataclass(frozen=True)
class Notice:
    """Signatures store these, so the fields keep their names and meanings."""

    topic: Topic
    text: str
    link: str = ""
    unnamed: str = ""
    """Of a match: its text without the other record, for a reader who may not see that."""


def notices_for(report: Report, user: User) -> list[Notice]:
    """By today's rules, which may warn of more than those that the report was made under."""
    try:
        outcome = judged_today(report.evaluation)
    except Refusal:
        outcome = report.evaluation.outcome
    matches = match_notices(report.series, user) if _signs_or_reviews(user, report.series) else []
    explained = () if report.is_stale else _explanations(report.series, outcome)
    return [*matches, *_revision(report.series), *_findings(outcome), *_assumptions(outcome), *explained]


def match_notices(series: Series, user: User) -> list[Notice]:
    return [Notice(Topic.MATCH, one.text, one.link, one.unnamed) for one in worded_matches(series, user)]


def to_json(notices: Sequence[Notice]) -> list[dict[str, str]]:
    return [{name: str(value) for name, value in asdict(notice).items() if value} for notice in notices]


def digest(report: Report, notices: Sequence[Notice]) -> str:
    """Changes with any word that the signing page would show."""
    return hashlib.sha256(json.dumps([str(report.uid), to_json(notices)], sort_keys=True).encode()).hexdigest()


def recorded(signature: Signature, reader: User) -> list[Notice] | None:
    """Only the signer and the reviewers read which records matched. The other signers read that something did."""
    if signature.notices is None:
        return None
    kept = [Notice(**one | {"topic": Topic(one["topic"])}) for one in signature.notices]
    if reader.pk == signature.signer_id or is_reviewer(reader):
        return kept
    matches = dict.fromkeys(one.unnamed for one in kept if one.topic == Topic.MATCH)
    told = [Notice(Topic.MATCH, text) for text in matches if _signs_or_reviews(reader, signature.report.series)]
    return [*told, *(one for one in kept if one.topic != Topic.MATCH)]


def _signs_or_reviews(user: User, series: Series) -> bool:
    return is_reviewer(user) or observes(user, series) or belongs_to(user, series.owner, is_signer=True)


def _revision(series: Series) -> Iterator[Notice]:
    revision = series.revision
    is_own = series.owner_id == revision.design.manufacturer_id
    if revision.is_correction and is_own and revision.created_at >= series.opened_at:
        text = f"The design was corrected after this series was opened: “{revision.change_description}”"
        yield Notice(Topic.WARNING, text)
    if series.superseded:
        yield Notice(Topic.WARNING, series.superseded)


def _findings(outcome: results.Evaluation) -> Iterator[Notice]:
    for finding in outcome.findings:
        if finding.severity != Severity.NOTE:
            about = f"{finding.serial}: " if finding.serial else ""
            yield Notice(Topic(finding.severity.value), _cited(about + finding.message, finding.clause))


def _assumptions(outcome: results.Evaluation) -> Iterator[Notice]:
    for assumption in outcome.assumptions:
        yield Notice(Topic.ASSUMPTION, _cited(assumption.message, assumption.clause))


def _explanations(series: Series, outcome: results.Evaluation) -> Iterator[Notice]:
    for run in excluded_runs(series, outcome):
        if said := run.explanation:
            yield Notice(Topic.EXPLANATION, f"{run.record} does not count. {said.given_by} explains: “{said.text}”")


def _cited(message: str, clause: str) -> str:
    return f"{message} ({clause})" if clause and clause not in message else message
