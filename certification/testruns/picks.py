"""Whether the runs of a production series are the samples that the reviewer picked."""

import math
from collections.abc import Iterable

from calculations.evaluation import inputs
from calculations.evaluation.records import run_from_json
from calculations.evaluation.results import Standing
from calculations.methods import procedure_for
from calculations.rounding import readable
from calculations.vocabulary import Configuration, Verdict
from certification.jobs import queue
from certification.testruns.models import Evaluation, PickedSample, Series

FOLLOW_SAMPLES = "renewals.follow"
"""The job of whoever picked the samples."""

_SAME_PRESSURE = 0.001
"""A set pressure may have been rounded on its way to metric units and back."""
_WAY_BACK = "Correct the run if it was mistyped. If the pick was mistyped, ask the reviewer to correct it."


def unpicked(series: Series, runs: Iterable[inputs.Run]) -> list[str]:
    """How runs that are about to go on record differ from the picks. It makes no query."""
    return _differences(series, [(run, True) for run in runs])


def mismatches(series: Series, evaluation: Evaluation) -> list[str]:
    """How the runs of a verdict differ from the picks, and which picks a pass leaves out."""
    if not series.picked:
        return []
    pairs = zip(evaluation.runs, evaluation.outcome.runs, strict=True)
    runs = [(run_from_json(run), result.standing != Standing.BROKE_CONDITION) for run, result in pairs]
    problems = _differences(series, runs)
    if evaluation.verdict == Verdict.ACCEPTABLE:
        counted = {run.serial for run, counts in runs if counts}
        left_out = [one["serial"] for one in series.picked if one["serial"] not in counted]
        problems += [f"{serial} was picked, but no run of it counts." for serial in left_out]
    return problems


def blockers(series: Series) -> list[str]:
    """Runs that were stored before they were checked, or whose pick has been corrected since."""
    evaluation = series.current_evaluation if series.picked else None
    problems = mismatches(series, evaluation) if evaluation else []
    return [*problems, _WAY_BACK] if problems else []


def announce(series: Series) -> None:
    """The verdict on production samples has changed, or their report has gone into review or out of it."""
    if series.picked:
        queue.enqueue(FOLLOW_SAMPLES, subject=series, series_id=series.pk)


def _differences(series: Series, runs: list[tuple[inputs.Run, bool]]) -> list[str]:
    if not series.picked:
        return []
    return [
        f"{run.place}: {run.serial} {found}." for run, counts in runs if (found := _difference(series, run, counts))
    ]


def _difference(series: Series, run: inputs.Run, counts: bool) -> str:
    samples: dict[str, PickedSample] = {one["serial"]: one for one in series.picked}
    sample = samples.get(run.serial)
    if sample is None:
        return f"is not one of the samples that the reviewer picked, which are {', '.join(samples)}"
    if run.size != sample["size"]:
        return f"was picked in size {sample['size']}, not {run.size}"
    if not math.isclose(run.set_pressure_psig, sample["set_pressure_psig"], rel_tol=_SAME_PRESSURE):
        return f"was picked at {readable(sample['set_pressure_psig'])} psig, not {readable(run.set_pressure_psig)} psig"
    if run.test_date and run.test_date.isoformat() < sample["picked_on"]:
        return f"was tested on {run.test_date}, before it was picked on {sample['picked_on']}"
    named = "" if run.replaces in (None, run.serial) else run.replaces
    if counts and named != sample["replaces"]:
        return f"must name {sample['replaces'] or 'no other sample'} under Replaces"
    is_combination = any(procedure_for(figure["method"]).is_factor for figure in series.certified)
    if is_combination and run.configuration == Configuration.VALVE_ALONE:
        return "was tested without its disk"
    return ""
