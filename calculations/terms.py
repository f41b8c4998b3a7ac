"""The calendar of a permission to stamp (PG-73.3.3, HG-401.3(c), UG-136(c)(3), UG-137(c)(3))."""

from dataclasses import dataclass
from datetime import date, timedelta

from dateutil.relativedelta import relativedelta

from calculations.errors import Refusal
from calculations.vocabulary import Term


class Effect(Term):
    """What passing samples do to a permission."""

    GRANT = "grant", "Begins a new term"
    EXTENSION = "extension", "Extends the term"
    NONE = "none", "Leaves the term as it is"


@dataclass(frozen=True)
class TermRules:
    years: int
    window_months: int
    revocation_days: int

    def __post_init__(self) -> None:
        if not 1 <= self.years <= 50:
            raise Refusal(f"A term is 1 to 50 years, not {self.years}.")
        if not 1 <= self.window_months < 12 * self.years:
            raise Refusal(
                f"The renewal window is at least a month and shorter than the term, not {self.window_months}."
            )

    def expiry(self, since: date) -> date:
        """The last valid day of a term granted on that day, or of one that extends a term that expires on it.

        >>> str(TermRules(5, 6, 60).expiry(date(2028, 2, 29)))
        '2033-02-28'
        """
        return since + relativedelta(years=self.years)

    def window_opens(self, expiry: date) -> date:
        """The first day on which a test can renew. The last is the expiry itself.

        >>> str(TermRules(5, 6, 60).window_opens(date(2031, 8, 31)))
        '2031-02-28'
        """
        return expiry - relativedelta(months=self.window_months)

    def last_day_to_remedy(self, failed_on: date) -> date:
        """The last day for new tests after a second failure. The permission is revoked from the next.

        >>> str(TermRules(5, 6, 60).last_day_to_remedy(date(2028, 1, 1)))
        '2028-03-01'
        """
        return failed_on + timedelta(days=self.revocation_days)

    def effect(self, expiry: date | None, first_test: date, last_test: date) -> Effect:
        """The days of the tests govern, not the day of their acceptance. ``expiry`` is None where there is no term."""
        if expiry is None:
            return Effect.GRANT
        if first_test < self.window_opens(expiry):
            return Effect.NONE
        return Effect.EXTENSION if last_test <= expiry else Effect.GRANT
