"""What voided runs and a mistaken acceptance share: both take back what a series has earned."""

from collections.abc import Iterable, Iterator

from django.utils import timezone

from certification.common.records import lock
from certification.designs.models import Design
from certification.organizations.models import Organization
from certification.register.effects import Effect
from certification.renewals.models import Outcome, ProductionTest
from certification.testruns.models import Series


def lock_series(series_id: int) -> Series:
    """After its design, as a review does, since the listing may change."""
    lock(Design.objects.all(), Series.objects.get(pk=series_id).revision.design_id)
    return lock(Series.objects.all(), series_id)


def parties_of(series: Series) -> list[Organization]:
    return [series.owner, series.laboratory]


def production_test_of(series: Series) -> ProductionTest | None:
    """A cancelled one has no conclusion."""
    return ProductionTest.objects.filter(series=series).exclude(outcome=Outcome.CANCELLED).first()


def for_the_listing(effects: Iterable[Effect]) -> Iterator[str]:
    for effect in effects:
        before, after = (_in_words(rows) for rows in (effect.before, effect.after))
        start = f"From the day of the decision, certification {effect.certification}"
        if effect.entries:
            yield f"{start} lists {after} in the place of {before or 'no figure'}, and gets a new certificate."
        else:
            yield f"{start} loses {before}. With no figure left it stands withdrawn, and nobody may stamp under it."


def for_the_term(test: ProductionTest) -> Iterator[str]:
    if test.term and test.term.expires_on >= timezone.localdate():
        yield f"From the day of the decision, {test.permission.holder} loses the term {test.term}."
    if failures := list(test.made_good.all()):
        yield f"The failure of {', '.join(str(one).lower() for one in failures)} is no longer made good."


def _in_words(rows: list[tuple[str, str]]) -> str:
    return "; ".join(f"{figure} ({scope[0].lower()}{scope[1:]})" for scope, figure in rows)
