from django.utils import timezone

from calculations.errors import Refusal
from calculations.evaluation.planning import Plan, plan_tests
from certification.accounts.models import User
from certification.intake.models import RememberedAnswers
from certification.testruns.models import Series
from certification.testruns.queries import acting_for
from certification.testruns.scope import greatest_flow, serves


def remembered_answers(series: Series, user: User) -> dict[str, str]:
    """Those that the user's company gave for this laboratory's sheets, else the laboratory's own."""
    kept = dict(RememberedAnswers.objects.filter(laboratory=series.laboratory).values_list("given_by", "answers"))
    return kept.get(acting_for(user, series).pk, kept.get(series.laboratory_id, {}))


def size_names(series: Series) -> list[str]:
    return list(series.revision.sizes.values_list("name", flat=True))


def plan_for(series: Series) -> Plan:
    """Within what the laboratory is accepted for today."""
    acceptances = (one for one in series.laboratory.acceptances.all() if one.covers(timezone.localdate()))
    limits = [
        (scope.max_pressure_psig, greatest_flow(scope, series.fluid, series.gas))
        for acceptance in acceptances
        for scope in acceptance.scopes.all()
        if serves(scope, series.fluid, series.gas)
    ]
    if not limits:
        raise Refusal(
            f"{series.laboratory} is not accepted today for tests on {series.test_medium}, so nothing is planned."
        )
    basis = series.as_basis()
    return plan_tests(basis, *max(limits))
