"""What a file proves by itself. Needs no Django and no database."""

from dataclasses import dataclass, field, replace
from typing import Any

from calculations.editions import RULES_VERSION
from calculations.errors import Refusal
from calculations.evaluation import evaluate, records
from calculations.evaluation.basis import rules_for
from calculations.vocabulary import Term, Verdict
from certification.signing.formats import REPORT, signatures_of
from certification.signing.isolation import inspect_apart
from certification.signing.verifying import Signature
from certification.verification import reading


class Outcome(Term):
    """From worst to best. The values are those of the command's JSON."""

    INVALID = "invalid", "Not verified. Do not rely on this file."
    UNKNOWN_FORMAT = "unknown_format", "The signatures hold, but this version of the portal cannot read the data."
    FIGURES_DIFFER = "figures_differ", "The signatures hold, but the figures do not follow from the data."
    RULES_CORRECTED = "rules_corrected", "Untouched, but the rules have since been corrected and give another result."
    INCOMPLETE = "incomplete", "Untouched, but not fully signed. It certifies nothing."
    RECORD_ONLY = "record_only", "A genuine record of tests that were not acceptable. It certifies nothing."
    VALID = "valid", "Genuine, fully signed and untouched."


@dataclass(frozen=True)
class Check:
    outcome: Outcome
    problems: tuple[str, ...] = ()
    signatures: tuple[Signature, ...] = ()
    """Empty for an invalid file, whose names could be anyone's invention."""
    missing: tuple[str, ...] = ()
    recomputes: bool | None = None
    """None for a document that holds no test data."""
    data: dict[str, Any] = field(default_factory=dict)
    cautions: tuple[str, ...] = ()
    """Of a report under earlier rules whose result stands: what would stop its signatures today."""

    @property
    def holds(self) -> bool:
        return self.outcome in (Outcome.VALID, Outcome.RECORD_ONLY)

    @property
    def is_report(self) -> bool:
        return self.data.get("format") == REPORT

    @property
    def verdict(self) -> Verdict | None:
        return Verdict(self.data["result"]["verdict"]) if self.is_report else None

    @property
    def title(self) -> str:
        data = self.data
        if self.is_report:
            return f"Report {data['number']}: {data['design']['type_number']}, tested for {data['tested_for']}"
        if data:
            return f"Certificate {data['number']}, issue {data['issue']}: {data['type_number']} of {data['holder']}"
        return ""


def check(pdf: bytes, roots: bytes) -> Check:
    found = inspect_apart(pdf, roots)
    if found.problems:
        return Check(Outcome.INVALID, found.problems)
    try:
        return _judged(found.signatures, found.data or {})
    except records.Unreadable as unreadable:
        return Check(Outcome.UNKNOWN_FORMAT, unreadable.problems, found.signatures)


def _judged(signatures: tuple[Signature, ...], data: dict[str, Any]) -> Check:
    """Of a file whose signatures hold."""
    needed = signatures_of(data)
    if needed is None:
        raise records.Unreadable("The data is of a format or version that is not known here.")
    given = tuple(one.field for one in signatures)
    known = tuple(name for name in given if name in needed)
    if known != needed[: len(known)] or len({one.fingerprint for one in signatures}) < len(given):
        return Check(Outcome.INVALID, ("The signatures are out of order, or one person has given two of them.",))
    if known != given:
        raise records.Unreadable("The file has a kind of signature that is not known here.")
    missing = needed[len(given) :]
    signed = Check(Outcome.INCOMPLETE if missing else Outcome.VALID, (), signatures, missing, data=data)
    if signed.is_report:
        return _recomputed(signed, reading.read_report(data))
    reading.require_readable_certificate(data)
    return signed


def _recomputed(report: Check, stored: reading.ReportData) -> Check:
    version = stored.result.rules_version
    if version >= RULES_VERSION:
        _require_rules(stored)
    compare = records.unconfirmed if version < RULES_VERSION else records.differences
    try:
        today = evaluate(stored.runs, stored.basis)
        differences = tuple(compare(report.data["result"], today))
    except Refusal as refusal:
        differences = refusal.problems
    if differences:
        if version > RULES_VERSION:
            raise records.Unreadable(f"It was judged by version {version} of the rules, and this is {RULES_VERSION}.")
        outcome = Outcome.RULES_CORRECTED if version < RULES_VERSION else Outcome.FIGURES_DIFFER
        return replace(report, outcome=outcome, problems=differences, recomputes=False)
    is_record = not report.missing and report.verdict != Verdict.ACCEPTABLE
    outcome = Outcome.RECORD_ONLY if is_record else report.outcome
    return replace(report, outcome=outcome, recomputes=True, cautions=() if is_record else today.blockers)


def _require_rules(stored: reading.ReportData) -> None:
    """A later version may open a method to another Section or device. That corrects no rule, so it keeps the number."""
    try:
        rules_for(stored.basis)
    except Refusal as refusal:
        raise records.Unreadable(*refusal.problems) from refusal
