"""The verdict in a sentence."""

from collections.abc import Sequence

from calculations.evaluation.results import GroupResult, RunResult, Standing
from calculations.evaluation.rules import Rules
from calculations.rounding import readable
from calculations.vocabulary import Method, Verdict

_NAMED = 5
_FIGURES = {
    Method.COEFFICIENT: "a coefficient K of {value:.3f}",
    Method.SLOPE: "a slope of {shown} {unit}",
    Method.THREE_VALVE: "a capacity of {shown} {unit}",
    Method.FLOW_FACTOR: "a flow factor of {shown} {unit}",
    Method.LOG_LINE: "a capacity of {shown}·ΔP^{exponent:.4f} gpm",
    Method.POWER_ACTUATED: "a slope of {shown} {unit}",
    Method.ONE_SIZE: "a flow resistance K_R of {value:.2f}",
    Method.THREE_SIZE: "a flow resistance K_R of {value:.2f}",
    Method.COMBINATION: "a combination factor of {value:.3f}",
}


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
    result, value = results[0], results[0].certified or 0.0
    figure = _FIGURES[rules.method].format(
        value=value, shown=readable(value), unit=result.unit, exponent=result.exponent
    )
    return f"the tests earn {figure}"


def _faults(runs: Sequence[RunResult], rules: Rules) -> str:
    failure = "failed" if rules.production else "fell short on steam"
    phrases = []
    for standing, fault in ((Standing.OUTLIER, "fell outside the band"), (Standing.FAILED, failure)):
        if serials := sorted({run.serial for run in runs if run.standing == standing}):
            phrases.append(f"{', '.join(serials) if len(serials) <= _NAMED else f'{len(serials)} runs'} {fault}")
    return " and ".join(phrases)
