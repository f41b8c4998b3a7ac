"""A sheet was uploaded to the wrong series, or runs were typed into it."""

from collections.abc import Iterator, Sequence
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils import timezone

from calculations.errors import Refusal
from calculations.evaluation import evaluate, results
from calculations.vocabulary import Verdict
from certification.accounts.models import User
from certification.amendments import concluded
from certification.amendments.kind import Change, Consenter, Kind, Values
from certification.amendments.models import Amendment
from certification.amendments.queries import own_or_body
from certification.amendments.registry import register
from certification.common.doubts import resting_on
from certification.organizations.models import Organization
from certification.organizations.queries import accepted_observers
from certification.organizations.roles import belongs_to, people_of
from certification.register import effects
from certification.register.actions import certifying
from certification.renewals.actions import judge_again
from certification.renewals.actions.earning import forfeit
from certification.renewals.actions.shared import lock_to_review
from certification.renewals.models import Outcome
from certification.reports.actions.revising import supersede
from certification.reports.models import UNDECIDED, Report, Status
from certification.testruns.actions.misfiled import void_runs
from certification.testruns.actions.state import unfreeze
from certification.testruns.models import Run, Series

_COUNTED_AGAINST = (results.Standing.FAILED, results.Standing.REPLACED, results.Standing.OUTLIER)


class _Checkboxes(forms.ModelMultipleChoiceField):
    widget = forms.CheckboxSelectMultiple

    def label_from_instance(self, obj: Any) -> str:
        if isinstance(obj, Run):
            return f"{obj}, size {obj.data['size']}, tested on {obj.test_date}"
        return f"{obj}, sent by {obj.uploaded_by} on {timezone.localdate(obj.uploaded_at)}"


@register
class VoidMisfiled(Kind[Series]):
    key = "void-misfiled"
    label = "Void a misfiled sheet or runs"
    title = "Voiding of misfiled runs"
    help = (
        "For runs that belong to another job. They stay visible and count nowhere. "
        "A test of this job that went badly is not misfiled, and must stay."
    )
    model = Series
    proposers = "the owner of the series or its laboratory"

    def records(self, user: User) -> QuerySet[Series]:
        return own_or_body(user, Series, "owner", "laboratory", reviewers_only=True)

    def parties(self, record: Series, values: Values) -> list[Organization]:
        return concluded.parties_of(record)

    def lock(self, pk: int) -> Series:
        return concluded.lock_series(pk)

    def obstacle(self, record: Series) -> str:
        if record.rejected:
            return "Its report was rejected, so none of its runs counts. If that was a mistake, take it back first."
        return "" if record.runs.exists() else "This series has no runs."

    def fields(self, record: Series) -> dict[str, forms.Field]:
        sheets = record.uploads.filter(pk__in=record.runs.values("upload")).select_related("file", "uploaded_by")
        return {
            "sheets": _Checkboxes(sheets, required=False, label="All the runs of these sheets"),
            "runs": _Checkboxes(record.runs.all(), required=False, label="These single runs"),
        }

    def changes(self, record: Series, values: Values) -> list[Change]:
        if not (runs := _chosen(record, values)):
            raise Refusal("Choose a sheet or a run.")
        return [Change(f"{run}, from “{run.upload}”" if run.upload else str(run), "On record", "Void") for run in runs]

    def check(self, record: Series, values: Values) -> None:
        chosen, left = _chosen(record, values), _left(record, values)
        if split := _origins(chosen) & _origins(left):
            raise Refusal(f"The runs that came from series {min(split)} joined together, and go only together.")
        try:
            _judged(record, left)
        except Refusal as refusal:
            # Newer rules may refuse stored runs already, and such faults must not stand in the way.
            if new := [one for one in refusal.problems if one not in _faults(record)]:
                raise Refusal("The runs that are left could not be judged. Void or correct these too:", *new) from None

    def signed_depends(self, record: Series, values: Values) -> bool:
        """It could remove a failure, so a reviewer always decides."""
        return True

    def consenters(self, record: Series, values: Values) -> list[Consenter]:
        if belongs_to(record.observer, record.laboratory):
            return [Consenter("the Authorized Observer", [record.observer])]
        if others := accepted_observers(record.laboratory, timezone.localdate()):
            return [Consenter("another Authorized Observer of the laboratory", others)]
        people = people_of(record.laboratory)
        return [Consenter("the laboratory, which has no observer left", people)] if people else []

    def consequences(self, record: Series, values: Values) -> Iterator[str]:
        yield "These runs stay visible on the series, in its next report and in the archive. They count nowhere."
        yield from _for_the_verdict(record, values)
        for report in record.reports.filter(status__in=UNDECIDED):
            yield f"{report} is superseded. A new revision must be prepared and signed."
        if accepted := _accepted(record):
            lost = _effects(record, values)
            yield from concluded.for_the_listing(lost)
            if _stays_listed(accepted, lost):
                yield f"{accepted} stays accepted, and is in doubt until a reviewer decides on it."
            else:
                yield f"{accepted} is superseded, and no longer verifies as reliable. A new revision must be signed."
        if test := concluded.production_test_of(record):
            yield from concluded.for_the_term(test)
            if test.outcome == Outcome.FAILED:
                yield (
                    "Unless the runs that are left hold a second failure, the test is open again and its revocation is "
                    "called off. Past days keep their answers."
                )
        for taker in resting_on(record).reports:
            if taker.series_id != record.pk:
                yield f"{taker} took runs from this series, and comes into doubt."

    def apply(self, record: Series, values: Values, amendment: Amendment, by: User) -> None:
        accepted, lost = _accepted(record), _effects(record, values)
        reason = f"{amendment} voided misfiled runs. {amendment.reason}"
        # What is taken away goes first, so that no doubt opens on it.
        stays = accepted is not None and _stays_listed(accepted, lost)
        certifying.apply(lost, record, by=by)
        if test := concluded.production_test_of(record):
            forfeit(lock_to_review(test.pk, by), by)
        _reopen(record, reason, by, keep=accepted if stays else None)
        consents = [f"{one.given_by} as {one.role}" for one in amendment.consents.all()]
        agreed = " and ".join([*consents, f"{by} as reviewer"])
        void_runs(record, _chosen(record, values), reason=amendment.reason, agreed_by=agreed, by=by)
        if test:
            judge_again(test.pk, reason=reason, by=by)


def _chosen(series: Series, values: Values) -> list[Run]:
    sheets, single = set(values["sheets"]), set(values["runs"])
    return [
        run for run in series.runs.select_related("upload__file", "origin") if run in single or run.upload in sheets
    ]


def _left(series: Series, values: Values) -> list[Run]:
    return list(series.runs.exclude(pk__in=[run.pk for run in _chosen(series, values)]).select_related("origin"))


def _origins(runs: Sequence[Run]) -> set[int]:
    return {run.origin.series_id for run in runs if run.origin}


def _judged(series: Series, runs: Sequence[Run]) -> results.Evaluation | None:
    return evaluate([run.as_run() for run in runs], series.as_basis()) if runs else None


def _faults(series: Series) -> Sequence[str]:
    try:
        _judged(series, list(series.runs.all()))
    except Refusal as refusal:
        return refusal.problems
    return ()


def _judged_if_possible(series: Series, runs: Sequence[Run]) -> results.Evaluation | None:
    try:
        return _judged(series, runs)
    except Refusal:
        return None


def _for_the_verdict(series: Series, values: Values) -> Iterator[str]:
    rows, chosen, left = list(series.runs.all()), _chosen(series, values), _left(series, values)
    if before := _judged_if_possible(series, rows):
        yield f"With these runs, the verdict is “{before.summary}”"
        pairs = zip(rows, before.runs, strict=True)
        if failed := [str(row) for row, result in pairs if row in chosen and result.standing in _COUNTED_AGAINST]:
            yield f"This removes a result that counts against the device: {', '.join(failed)}."
    if after := _judged_if_possible(series, left):
        yield f"Without these runs, the verdict is “{after.summary}”"
    elif not left:
        yield "Without these runs, the series has no runs."


def _accepted(series: Series) -> Report | None:
    return series.reports.filter(status=Status.ACCEPTED).first()


def _effects(series: Series, values: Values) -> list[effects.Effect]:
    """A listed figure stays only if the runs that are left support it."""
    if not (accepted := _accepted(series)):
        return []
    left = _judged_if_possible(series, _left(series, values))
    groups = left.results if left and left.verdict == Verdict.ACCEPTABLE else ()
    return effects.of_lost_support(accepted, [group.figure for group in groups if group.figure])


def _stays_listed(report: Report, lost: Sequence[effects.Effect]) -> bool:
    entries = {one.certification: one.entries for one in report.listings.filter(ended_on=None)}
    entries |= {effect.certification: effect.entries for effect in lost if effect.certification}
    return any(entry["report"] == report.pk for listed in entries.values() for entry in listed)


def _reopen(series: Series, reason: str, by: User, *, keep: Report | None) -> None:
    if series.frozen:
        series.reports.filter(pk__in=series.reports.values("pk")[:1]).update(revised_because=reason)
        unfreeze(series)
    for report in series.reports.select_for_update(no_key=True).filter(status__in=(*UNDECIDED, Status.ACCEPTED)):
        if report != keep:
            supersede(report, by=by)
