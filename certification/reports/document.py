"""The report as a PDF, and the data that it carries."""

from dataclasses import asdict
from typing import Any

from calculations.editions import get_edition
from calculations.evaluation import records
from certification.designs.pairings import pairing_in_force, parts_of
from certification.organizations.models import Calibration, Organization
from certification.reports.meanings import meaning, role_title
from certification.reports.models import Report, Signature
from certification.reports.queries import who_entered
from certification.signing.formats import REPORT
from certification.signing.rendering import render_pdf
from certification.testruns.explanations import excluded_runs, unexplained
from certification.testruns.misfiled import shown_misfilings
from certification.testruns.models import Correction, Series
from certification.testruns.presentation import shown_groups, shown_runs


def render(report: Report) -> bytes:
    series, evaluation = report.series, report.evaluation
    data = _data(report)
    context = {
        "report": report,
        "series": series,
        "revision": series.revision,
        "design": series.revision.design,
        "evaluation": evaluation,
        "edition": get_edition(evaluation.outcome.edition),
        "body": Organization.objects.filter(kind=Organization.Kind.BODY).first(),
        "metric": report.metric,
        "groups": shown_groups(evaluation, metric=report.metric),
        "runs": shown_runs(series, evaluation),
        "provisional": report.provisional,
        "unexplained": unexplained(series, evaluation.outcome) if report.provisional else [],
        "excluded": excluded_runs(series, evaluation.outcome),
        "days": sorted({run.test_date for run in series.runs.all()}),
        "calibrations": _calibrations(series),
        "held_against": series.as_basis().certified,
        "entered": who_entered(series),
        "uploads": series.uploads.select_related("file", "uploaded_by"),
        "misfilings": shown_misfilings(series),
        "corrected": bool(data["corrections"]),
        "earlier": series.reports.filter(revision__lt=report.revision).order_by("revision"),
        "places": [(role.value, role_title(report, role), meaning(report, role)) for role in Signature.Role],
    }
    return render_pdf("reports/pdf/report.html", context, data)


def file_name(report: Report) -> str:
    return f"report-{report.series_id}-{report.revision}.pdf"


def _data(report: Report) -> dict[str, Any]:
    """Version 1 of the stored format. Keys may be added; none may change its meaning."""
    series, evaluation = report.series, report.evaluation
    return {
        "format": REPORT,
        "version": 1,
        "uid": str(report.uid),
        "number": f"{series.pk}-{report.revision}",
        "revision": report.revision,
        "design": _design(series),
        "tested_for": series.owner.name,
        "laboratory": series.laboratory.name,
        "observer": series.observer.name,
        "calibrations": [_calibration(one) for one in _calibrations(series)],
        "uploads": [{"name": one.file.name, "sha256": one.file.sha256} for one in series.uploads.all()],
        "corrections": [_correction(one) for one in Correction.objects.filter(run__series=series)],
        "basis": records.to_json(records.basis_from_json(evaluation.basis), embedded=True),
        "runs": records.to_json([records.run_from_json(run) for run in evaluation.runs], embedded=True),
        "result": records.to_json(evaluation.outcome, embedded=True),
        **_explanations(report),
        **_misfiled(series),
    }


def _misfiled(series: Series) -> dict[str, Any]:
    """No key is written while there are none."""
    listed = [one.as_data() for one in shown_misfilings(series)]
    return {"misfiled": listed} if listed else {}


def _explanations(report: Report) -> dict[str, Any]:
    """No key is written while there are none."""
    given = [run.explanation for run in excluded_runs(report.series, report.evaluation.outcome) if run.explanation]
    listed = [
        {"run": one.run.number, "text": one.text, "by": one.given_by.name, "at": one.given_at.isoformat()}
        for one in given
    ]
    return {"explanations": listed} if listed else {}


def _design(series: Series) -> dict[str, Any]:
    revision = series.revision
    pairing = pairing_in_force(revision)
    parts = parts_of(pairing) if pairing else {}
    return {
        **{role: asdict(part) for role, part in parts.items()},
        "manufacturer": revision.design.manufacturer.name,
        "type_number": revision.design.type_number,
        "revision": revision.number,
        "drawing_number": revision.drawing_number,
        "drawing_revision": revision.drawing_revision,
        "drawing_sha256": revision.drawing.sha256 if revision.drawing else None,
    }


def _calibrations(series: Series) -> list[Calibration]:
    """Those that cover a run, in this series or in the one-size series that it came from."""
    used = {((run.origin or run).series_id, run.test_date) for run in series.runs.select_related("origin")}
    found = {
        calibration
        for series_id, day in used
        for calibration in Calibration.objects.filter(instrument__series=series_id).select_related("instrument")
        if calibration.covers(day)
    }
    return sorted(found, key=lambda one: (str(one.instrument), one.valid_from))


def _calibration(calibration: Calibration) -> dict[str, Any]:
    return {
        "instrument": calibration.instrument.name,
        "serial": calibration.instrument.serial,
        "valid_from": calibration.valid_from.isoformat(),
        "valid_until": calibration.valid_until.isoformat(),
        "sha256": calibration.certificate.sha256,
    }


def _correction(correction: Correction) -> dict[str, Any]:
    return {
        "run": correction.run.number,
        "changes": {name: {"old": one["old"], "new": one["new"]} for name, one in correction.changes.items()},
        "reason": correction.reason,
        "by": correction.corrected_by.name,
        "at": correction.corrected_at.isoformat(),
    }
