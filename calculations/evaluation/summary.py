"""The verdict in a sentence."""

from collections.abc import Sequence

from calculations.evaluation.combination import factor_with
from calculations.evaluation.groups import Group
from calculations.evaluation.results import Standing
from calculations.evaluation.rules import Rules, arrays
from calculations.evaluation.trial import Trial
from calculations.vocabulary import Fluid, Verdict

_NAMED = 5


def summary(
    verdict: Verdict, groups: Sequence[Group], trials: Sequence[Trial], rules: Rules, *, provisional: bool
) -> str:
    sentence = f"{_verdict(verdict, groups, rules, provisional)}{_not_counting(groups, trials, rules)}."
    return f"{sentence} This is provisional, and cannot be signed as it stands." if provisional else sentence


def _verdict(verdict: Verdict, groups: Sequence[Group], rules: Rules, provisional: bool) -> str:
    if verdict == Verdict.ACCEPTABLE:
        return f"{'Acceptable so far' if provisional else 'Acceptable'}: {_earned(groups, rules)}"
    faults = _faults([trial for group in groups for trial in group.trials], rules)
    if verdict == Verdict.REFUSED:
        return f"Refused: {faults or 'the design breaks a rule of the method'}, and no further run can cure that"
    count = sum(group.result(rules).additional_tests for group in groups)
    return f"More tests are required: {f'{faults}; ' if faults else ''}test {rules.devices(count)}"


def _earned(groups: Sequence[Group], rules: Rules) -> str:
    if rules.production:
        return "the production samples passed"
    if len(groups) > 1:
        return f"all {len(groups)} results can be certified"
    figure = groups[0].figure
    value, exponent = (figure.value, figure.exponent) if figure else (0.0, None)
    return f"the tests earn {rules.procedure.earned(value, rules.result_unit, exponent)}"


def _faults(trials: Sequence[Trial], rules: Rules) -> str:
    failure = "failed" if rules.production else "fell short on steam"
    phrases = []
    for standing, fault in ((Standing.OUTLIER, "fell outside the band"), (Standing.FAILED, failure)):
        if serials := sorted({trial.run.serial for trial in trials if trial.standing == standing}):
            phrases.append(f"{', '.join(serials) if len(serials) <= _NAMED else f'{len(serials)} runs'} {fault}")
    return " and ".join(phrases)


def _not_counting(groups: Sequence[Group], trials: Sequence[Trial], rules: Rules) -> str:
    """Such as "; 2 runs do not count (A, B), and with them the tests would give a coefficient K of 0.801"."""
    excluded = [trial.run.serial for trial in trials if trial.broke_condition]
    if not excluded:
        return ""
    one = len(excluded) == 1
    text = "; 1 run does not count" if one else f"; {len(excluded)} runs do not count"
    if len(serials := sorted(set(excluded))) <= _NAMED:
        text += f" ({', '.join(serials)})"
    figures = []
    for group in sorted(groups, key=lambda group: group.label):
        if figure := _with_all_runs(group, rules):
            figures.append(figure if len(groups) == 1 else f"{figure} for {group.label[0].lower()}{group.label[1:]}")
    if not figures:
        return text
    listed = " and ".join(figures[:_NAMED]) + (", among others" if len(figures) > _NAMED else "")
    return f"{text}, and with {'it' if one else 'them'} the tests would give {listed}"


def _with_all_runs(group: Group, rules: Rules) -> str:
    """The figure if the runs that do not count were in the mean, band or no band. Empty if none could be there."""
    added = [trial for trial in group.trials if trial.broke_condition and _comparable(trial, rules)]
    if not added or rules.production:
        return ""
    if rules.procedure.is_factor:
        factor = factor_with(group, added, rules)
        return "" if factor is None else rules.procedure.earned(factor, "", None)
    band = rules.fit(*arrays([*group.pool, *added]))
    return rules.procedure.earned(rules.procedure.certified_step(band, rules).value, rules.result_unit, band.exponent)


def _comparable(trial: Trial, rules: Rules) -> bool:
    steam_run = rules.takes_steam_run and trial.fluid == Fluid.STEAM
    return trial.value is not None and trial.unit == rules.value_unit(rules.basis.fluid) and not steam_run
