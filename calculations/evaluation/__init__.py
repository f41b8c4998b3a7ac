"""Judge a series of flow tests."""

from calculations.evaluation.basis import methods_for, validate_basis
from calculations.evaluation.inputs import Basis, Run
from calculations.evaluation.results import Assumption, Evaluation, GroupResult, NextTest, RunResult, Standing
from calculations.evaluation.series import check_run, evaluate, report_blockers, signing_blockers

__all__ = [
    "Assumption",
    "Basis",
    "Evaluation",
    "GroupResult",
    "NextTest",
    "Run",
    "RunResult",
    "Standing",
    "check_run",
    "evaluate",
    "methods_for",
    "report_blockers",
    "signing_blockers",
    "validate_basis",
]
