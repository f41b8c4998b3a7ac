"""Voiding a run that is on record. The evaluation shows what a void run would have given, so its readings must stay."""

from collections.abc import Collection

from calculations.errors import Refusal
from calculations.evaluation import inputs
from certification.organizations.models import Organization
from certification.testruns.models import Run

_NO_BEARING = {"void", "remarks", "stated_coefficient", "serial", "test_date"}


def check_voiding(record: Run, corrected: inputs.Run, changed: Collection[str], side: Organization) -> None:
    """Refuses a correction that would void a run quietly. ``changed`` are the fields that it changes."""
    if not corrected.void:
        return
    if not record.data.get("void") and side.pk != record.series.laboratory_id:
        raise Refusal(f"{record} is on record, so only {record.series.laboratory} can mark it void.")
    if any(name in record.data for name in set(changed) - _NO_BEARING):
        raise Refusal(
            f"{record} keeps its readings while it is void, so that the report shows what was set aside. "
            "Leave them as they are on record."
        )
