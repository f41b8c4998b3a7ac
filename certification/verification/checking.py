"""What a file proves by itself. Needs no Django and no database."""

from dataclasses import dataclass, field, replace
from typing import Any

from calculations.editions import RULES_VERSION
from calculations.errors import Refusal
from calculations.evaluation import evaluate, records
from calculations.vocabulary import Term, Verdict
from certification.signing.formats import CERTIFICATE, REPORT
from certification.signing.isolation import inspect_apart
from certification.signing.verifying import Signature

_SIGNATURES = {(REPORT, 1): ("observer", "manufacturer", "reviewer"), (CERTIFICATE, 1): ("seal",)}
"""For each format and version: its signatures, in their order."""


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
    data = found.data or {}
    needed = _SIGNATURES.get((data.get("format", ""), data.get("version", 0)))
    if needed is None:
        return Check(Outcome.UNKNOWN_FORMAT, signatures=found.signatures)
    given = tuple(one.field for one in found.signatures)
    if given != needed[: len(given)] or len({one.fingerprint for one in found.signatures}) < len(given):
        return Check(Outcome.INVALID, ("The signatures are out of order, or one person has given two of them.",))
    missing = needed[len(given) :]
    signed = Check(Outcome.INCOMPLETE if missing else Outcome.VALID, (), found.signatures, missing, data=data)
    return _recomputed(signed) if signed.is_report else signed


def _recomputed(report: Check) -> Check:
    version = report.data["result"]["rules_version"]
    if differences := _differences(report.data):
        if version > RULES_VERSION:
            return Check(Outcome.UNKNOWN_FORMAT, signatures=report.signatures)
        outcome = Outcome.RULES_CORRECTED if version < RULES_VERSION else Outcome.FIGURES_DIFFER
        return replace(report, outcome=outcome, problems=differences, recomputes=False)
    is_record = not report.missing and report.verdict != Verdict.ACCEPTABLE
    return replace(report, outcome=Outcome.RECORD_ONLY if is_record else report.outcome, recomputes=True)


def _differences(data: dict[str, Any]) -> tuple[str, ...]:
    try:
        runs, basis = [records.run_from_json(run) for run in data["runs"]], records.basis_from_json(data["basis"])
        return tuple(records.differences(data["result"], evaluate(runs, basis)))
    except Refusal as refusal:
        return refusal.problems
