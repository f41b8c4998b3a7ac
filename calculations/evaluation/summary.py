"""The verdict in a sentence."""

from collections.abc import Sequence

from calculations.evaluation.results import GroupResult, RunResult, Standing
from calculations.evaluation.rules import Rules
from calculations.vocabulary import Verdict

_NAMED = 5


def summary(verdict: Verdict, results: Sequence[GroupResult], runs: Sequence[RunResult], rules: Rules) -> str:
    if verdict == Verdict.ACCEPTABLE:
        return f"Acceptable: {_earned(results, rules)}."
    faults = _faults(runs, rules)
    if verdict == Verdict.REFUSED:
        return f"Refused: {faults or 'the design breaks a rule of the method'}, and no further run can cure that."
    count = sum(result.additional_tests for result in results)
    return f"More tests are required: {f'{faults}; ' if faults else ''}test {rules.devices(count)}."


def _earned(results: Sequence[GroupResult], rules: Rules) -> str:
    if rules.production:
        return "the production samples passed"
    if len(results) > 1:
        return f"all {len(results)} results can be certified"
    result = results[0]
    return f"the tests earn {rules.procedure.earned(result.certified or 0.0, result.unit, result.exponent)}"


def _faults(runs: Sequence[RunResult], rules: Rules) -> str:
    failure = "failed" if rules.production else "fell short on steam"
    phrases = []
    for standing, fault in ((Standing.OUTLIER, "fell outside the band"), (Standing.FAILED, failure)):
        if serials := sorted({run.serial for run in runs if run.standing == standing}):
            phrases.append(f"{', '.join(serials) if len(serials) <= _NAMED else f'{len(serials)} runs'} {fault}")
    return " and ".join(phrases)
