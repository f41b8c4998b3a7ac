"""What must hold after every step. Each invariant is a class whose ``check`` gets the step that was just taken."""

from tests.lifetime.invariants.agreement import PublicAnswersAgree
from tests.lifetime.invariants.evidence import CurrentOnlyOnEvidence
from tests.lifetime.invariants.next_steps import EveryRecordHasANextStep
from tests.lifetime.invariants.past import ThePastStays
from tests.lifetime.invariants.statuses import StatusesAreTrue

INVARIANTS = (CurrentOnlyOnEvidence, EveryRecordHasANextStep, StatusesAreTrue, ThePastStays, PublicAnswersAgree)
