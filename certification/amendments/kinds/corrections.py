"""A run's readings are mistyped. The correction is made on the run's page, and is only filed here."""

from django.db.models import QuerySet

from certification.accounts.models import User
from certification.amendments.kind import Change, Kind, Values
from certification.amendments.models import Amendment, reference
from certification.amendments.registry import register
from certification.common.errors import Conflict
from certification.organizations.models import Organization
from certification.testruns.actions.runs import after_correction
from certification.testruns.models import Correction, Run


@register
class RunCorrection(Kind[Run]):
    """So that one list holds every mistake that was put right. Nobody proposes one through the amendments."""

    key = "run-correction"
    label = "Correct a typing error"
    title = "Correction of a run"
    help = "It is made on the page of the run, or with the operation `correct_run`, and takes effect at once."
    model = Run
    proposers = "the laboratory, or the company that entered the run"

    def records(self, user: User) -> QuerySet[Run]:
        return Run.objects.none()

    def parties(self, record: Run, values: Values) -> list[Organization]:
        return [record.series.owner, record.series.laboratory]

    def changes(self, record: Run, values: Values) -> list[Change]:
        return []

    def consequences(self, record: Run, values: Values) -> list[str]:
        return []

    def signed_depends(self, record: Run, values: Values) -> bool:
        return False

    def apply(self, record: Run, values: Values, amendment: Amendment, by: User) -> None:
        raise Conflict(self.help)


def file_correction(correction: Correction) -> None:
    run = correction.run
    amendment = Amendment.objects.create(
        kind=RunCorrection.key,
        record_id=run.pk,
        record_name=f"{run} of {str(run.series).lower()}",
        shown_on=reference(run),
        changes=[
            {"label": one["label"], "old": one["old_text"], "new": one["new_text"]}
            for one in correction.changes.values()
        ],
        reason=correction.reason,
        proposed_by=correction.corrected_by,
        proposed_at=correction.corrected_at,
        status=Amendment.Status.IN_EFFECT,
        decided_by=correction.corrected_by,
        decided_at=correction.corrected_at,
    )
    amendment.parties.set(RunCorrection().parties(run, {}))


after_correction.append(file_correction)
