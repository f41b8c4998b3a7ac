"""A laboratory keeps its own instruments and their calibrations."""

from datetime import date

from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.audit import trail
from certification.common.errors import Conflict
from certification.common.records import save_valid
from certification.files.documents import Document, store_document
from certification.organizations.actions.access import lock_open, require_laboratory
from certification.organizations.actions.periods import period, save_period
from certification.organizations.models import Calibration, Instrument


@transaction.atomic
def add_instrument(laboratory_id: int, *, by: User, name: str, serial: str) -> Instrument:
    laboratory = lock_open(laboratory_id, by)
    require_laboratory(by, laboratory)
    if same := laboratory.instruments.filter(serial__iexact=serial.strip()).first():
        raise Conflict(f"Serial: {same} already has this serial.")
    instrument = save_valid(Instrument(laboratory=laboratory, name=name.strip(), serial=serial.strip()))
    trail.record("instrument.added", laboratory, by=by, instrument=str(instrument))
    return instrument


@transaction.atomic
def record_calibration(
    instrument_id: int, *, by: User, certificate: Document, valid_from: date, valid_until: date
) -> Calibration:
    instrument = _lock_in_use(instrument_id, by)
    if valid_from > timezone.localdate():
        raise Refusal("Calibrated on: this day has not come yet.")
    file = store_document(*certificate)
    calibration = Calibration(instrument=instrument, certificate=file, valid_from=valid_from, valid_until=valid_until)
    save_period(calibration, instrument.calibrations.all())
    facts = {"instrument": str(instrument), "certificate_sha256": file.sha256, **period(calibration)}
    trail.record("calibration.recorded", instrument.laboratory, by=by, **facts)
    return calibration


@transaction.atomic
def retire_instrument(instrument_id: int, *, by: User) -> Instrument:
    """Its calibrations stay on record for the tests that it served."""
    instrument = _lock_in_use(instrument_id, by)
    instrument.retired_on = timezone.localdate()
    instrument.save()
    trail.record("instrument.retired", instrument.laboratory, by=by, instrument=str(instrument))
    return instrument


def _lock_in_use(instrument_id: int, by: User) -> Instrument:
    instrument = get_object_or_404(Instrument, pk=instrument_id)
    require_laboratory(by, lock_open(instrument.laboratory_id, by))
    instrument.refresh_from_db()
    if instrument.retired_on:
        raise Conflict(f"{instrument} was retired on {instrument.retired_on}.")
    return instrument
