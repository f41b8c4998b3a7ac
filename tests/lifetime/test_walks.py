"""All roles in random order with a moving clock. ``length.py`` has the settings of a long run."""

import time
from collections import Counter
from itertools import count

import pytest

from certification.amendments.registry import kinds
from tests.lifetime.length import FIRST_SEED, MINUTES
from tests.lifetime.machine import run_walk
from tests.lifetime.steps import STEPS
from tests.lifetime.steps.amending import RECORDED_BY
from tests.lifetime.stories import STORIES, disks, earlier_register, second_failure

QUICK_STEPS = 12
LONG_STEPS = 100


@pytest.mark.parametrize("story", [second_failure, disks, earlier_register], ids=lambda story: story.__name__)
def test_a_short_walk(new_walk, story):
    tally = Counter()
    run_walk(new_walk, story, from_seed=FIRST_SEED + STORIES.index(story), steps=QUICK_STEPS, tally=tally)
    assert sum(tally[name] for name in STEPS) >= QUICK_STEPS / 3, "Too few of the steps succeeded."


@pytest.mark.skipif(not MINUTES, reason="LIFETIME_MINUTES is not set")
def test_long_walks(new_walk, capsys):
    tally, failures = Counter(), []
    end = time.monotonic() + 60 * MINUTES
    for seed in count(FIRST_SEED):
        try:
            run_walk(new_walk, STORIES[seed % len(STORIES)], from_seed=seed, steps=LONG_STEPS, tally=tally)
        except Exception as failure:  # the other seeds may find other faults
            failures.append(failure)
        if time.monotonic() > end:
            break
    expected = [*STEPS, *(f"{kind.key} in effect" for kind in kinds())]
    with capsys.disabled():
        succeeded = sum(tally[name] for name in STEPS)
        print(f"\nSeeds {FIRST_SEED} to {seed}: {tally['tried']} steps tried, {succeeded} succeeded.")
        print(*(f"{tally[name]:6} {name}" for name in expected), sep="\n")
    if failures:
        raise ExceptionGroup("These walks failed.", failures)


def test_every_kind_of_amendment_has_a_step():
    assert [kind.key for kind in kinds() if RECORDED_BY.get(kind.key, f"propose {kind.key}") not in STEPS] == []
