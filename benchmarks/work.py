"""Make work for the workers, and wait until it is done."""

import time
from types import SimpleNamespace
from uuid import uuid4

from benchmarks.register.companies import Cast, Company
from certification.designs.models import Revision
from certification.jobs.models import UNFINISHED, Job
from certification.testruns.actions import open_series
from certification.testruns.models import Series
from tests.factories import designs

PATIENCE_SECONDS = 900


def new_revision(maker: Company) -> Revision:
    return designs.revision(SimpleNamespace(maker=maker.organization, engineer=maker.signer), f"N-{uuid4().hex[:8]}")


def setup_at(laboratory: Company) -> dict[str, object]:
    """What opens a series there."""
    place = {"laboratory_id": laboratory.organization.pk, "observer_id": laboratory.signer.pk}
    return {"method": "coefficient", "fluid": "steam", "instrument_ids": [laboratory.instruments[0].pk], **place}


def new_series(cast: Cast) -> Series:
    """Of the first manufacturer, with no runs yet."""
    maker = cast.makers[0]
    return open_series(new_revision(maker).pk, by=maker.signer, **setup_at(cast.laboratories[0]))  # type: ignore[arg-type]


def wait_for_jobs() -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while Job.objects.filter(UNFINISHED).exists():
        if time.monotonic() > deadline:
            raise TimeoutError("The jobs did not end.")
        time.sleep(0.05)
    if failed := Job.objects.filter(status=Job.Status.FAILED).first():
        raise RuntimeError(f"{failed} failed: {failed.error}")
