"""Judge a series of flow tests."""

from calculations.evaluation.basis import methods_for, validate_basis
from calculations.evaluation.inputs import Basis, Run
from calculations.evaluation.results import Evaluation, GroupResult, NextTest, RunResult, Standing
from calculations.evaluation.series import check_run, evaluate, signing_blockers

__all__ = [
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
    "signing_blockers",
    "validate_basis",
]
