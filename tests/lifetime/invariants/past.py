"""4. The answer for a past day changes only through a reviewer's dated decision."""

from datetime import timedelta

from django.utils import timezone

from certification.audit.models import Entry
from certification.register.models import Certification
from certification.register.queries import with_history
from certification.register.status import Standing
from tests.lifetime.invariants.invariant import Invariant

DAY = timedelta(1)


class ThePastStays(Invariant):
    answers = None
    """For each question, the days on which its answer changed, up to and including the day of the last step."""

    def check(self, taken):
        today = timezone.localdate()
        answers = dict(_answers(today))
        if taken and self.answers:
            # The day of the last step is past only once the clock has moved on.
            last_day = min(self.day, today - DAY)
            for question, before in self.answers.items():
                then, now = _until(before, last_day), _until(answers.get(question, []), last_day)
                self.require(then == now or self._decided(taken), f"{question} was {then}, and is now {now}.")
        self.answers, self.day = answers, today

    def _decided(self, taken):
        """The trail must say who decided, and when."""
        recorded = Entry.objects.filter(actor_id=getattr(taken.by, "pk", 0), at__gte=self.walk.now)
        return taken.by_reviewer and taken.step.reaches_back and recorded.exists()


def _answers(today):
    for certification in with_history(Certification.objects.order_by("pk")):
        for permission in certification.permissions.all():
            periods = Standing(certification, permission.holder).between(certification.certified_on, today)
            yield f"The status of permission {permission.pk}", [(one.first, str(one.status)) for one in periods]
        listings = list(certification.listings.all())
        renamed = [name.ended_on for one in listings for name in one.holder.former_names.all()]
        days = sorted({*(one.starts_on for one in listings), *renamed})
        yield f"The listing of {certification}", [(day, _listed(certification, day)) for day in days]


def _listed(certification, day):
    listing = certification.listing_on(day)
    if listing is None:
        return None
    sizes = [(size.name, size.area_in2, size.max_pressure_psig) for size in listing.sizes.all()]
    return listing.holder.name_on(day), [figure.value for figure in listing.figures], sizes


def _until(changes, last_day):
    kept = []
    for day, answer in changes:
        if day <= last_day and (not kept or kept[-1][1] != answer):
            kept.append((day, answer))
    return [(str(day), answer) for day, answer in kept]
