from datetime import date

import pytest

from calculations.errors import Refusal
from calculations.terms import Effect, TermRules

RULES = TermRules(years=5, window_months=6, revocation_days=60)
day = date.fromisoformat


@pytest.mark.parametrize(
    ("since", "expiry"),
    [("2026-03-04", "2031-03-04"), ("2028-02-29", "2033-02-28"), ("2027-02-28", "2032-02-28")],
)
def test_a_term_ends_on_its_fifth_anniversary(since, expiry):
    assert RULES.expiry(day(since)) == day(expiry)


@pytest.mark.parametrize(
    ("first", "last", "effect"),
    [
        ("2030-09-03", "2030-09-03", Effect.NONE),
        ("2030-09-03", "2030-09-04", Effect.NONE),
        ("2030-09-04", "2030-09-04", Effect.EXTENSION),
        ("2031-03-04", "2031-03-04", Effect.EXTENSION),
        ("2031-03-04", "2031-03-05", Effect.GRANT),
        ("2031-03-05", "2031-03-05", Effect.GRANT),
        ("2030-01-01", "2031-03-05", Effect.NONE),
    ],
)
def test_every_sample_must_be_tested_within_the_window(first, last, effect):
    assert RULES.effect(day("2031-03-04"), day(first), day(last)) == effect


def test_the_first_pass_is_a_grant():
    assert RULES.effect(None, day("2030-01-01"), day("2030-01-01")) == Effect.GRANT


def test_another_edition_has_another_term_and_window():
    later = TermRules(years=6, window_months=12, revocation_days=60)
    assert later.expiry(day("2026-03-04")) == day("2032-03-04")
    assert later.window_opens(day("2032-02-29")) == day("2031-02-28")


@pytest.mark.parametrize(("years", "months"), [(0, 6), (51, 6), (5, 0), (1, 12)])
def test_a_term_that_makes_no_sense_is_refused(years, months):
    with pytest.raises(Refusal):
        TermRules(years, months, 60)
