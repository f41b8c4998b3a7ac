"""The state machine: a story, and then all roles in random order, with the invariants after every step."""

from contextlib import ExitStack
from random import Random

from hypothesis import HealthCheck, Phase, note, seed, settings
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule, run_state_machine_as_test

from certification.amendments.models import Amendment
from tests.lifetime.invariants import INVARIANTS
from tests.lifetime.rolling_back import rolled_back
from tests.lifetime.steps import STEPS


def next_step(walk):
    """By weight, among the steps that have a record. One that has not yet succeeded in this walk comes sooner."""
    steps = list(STEPS.values())
    weights = [step.weight * _leaning(walk, step) * (1 if walk.succeeded[step.name] else 1.5) for step in steps]
    while True:
        (index,) = walk.random.choices(range(len(steps)), weights)
        if records := list(steps[index].records()):
            return steps[index], walk.random.choice(records)
        weights[index] = 0


def _leaning(walk, step):
    """Each walk favours some files of steps and neglects others, so that it goes deep somewhere."""
    return walk.leanings.setdefault(step.act.__module__, walk.random.choice([0.3, 1, 1, 3]))


def run_walk(new_walk, story, *, from_seed, steps, tally):
    """``tally`` counts the steps that were tried, and under its name each that succeeded."""

    class Lifetime(RuleBasedStateMachine):
        # There is one rule, since hypothesis has no weights, and would switch whole rules off for a walk.

        def __init__(self):
            super().__init__()
            self.undo = ExitStack()
            self.undo.enter_context(rolled_back())
            self.walk = new_walk()
            self.checks = [kind(self.walk) for kind in INVARIANTS]
            self.taken = None
            self.steps_left = steps

        @initialize()
        def tell_the_story(self):
            story(self.walk)
            self.walk.careful = False
            self.walk.succeeded.clear()

        @rule()
        def somebody_acts(self):
            walk = self.walk
            walk.random = Random(f"{from_seed} {len(walk.log)}")
            step, record = next_step(walk)
            self.taken = walk.take(step, record, walk.somebody_for(step, record))
            tally["tried"] += 1
            self.steps_left -= 1

        @invariant()
        def all_five_hold(self):
            for one in self.checks:
                one.thorough = self.steps_left == 0
                one.check(self.taken)

        def teardown(self):
            note("\n".join([f"Seed {from_seed}:", *self.walk.log]))
            tally.update(self.walk.succeeded)
            in_effect = Amendment.objects.filter(status="in_effect").values_list("kind", flat=True)
            tally.update(f"{kind} in effect" for kind in in_effect)
            self.undo.close()

    options = settings(
        max_examples=1,  # its next examples would be walks that stop early, so each walk has a seed of its own
        stateful_step_count=steps + 1,  # the story is one
        deadline=None,
        database=None,
        phases=[Phase.generate],  # a walk takes seconds, so shrinking one would take hours
        suppress_health_check=list(HealthCheck),
        report_multiple_bugs=False,
    )
    run_state_machine_as_test(seed(from_seed)(Lifetime), settings=options)
