"""4. The answer for a past day changes only through a reviewer's dated decision."""

from datetime import timedelta

from django.utils import timezone

from certification.audit.models import Entry
from certification.organizations.roles import is_body
from certification.register.models import Certification
from certification.register.queries import with_history
from certification.register.status import Standing
from tests.lifetime.invariants.agreement import api
from tests.lifetime.invariants.invariant import Invariant

DAY = timedelta(1)
_OF_THE_BODY = ("grant_authorization", "withdraw_validity")


class ThePastStays(Invariant):
    remembered = {}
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
        if taken and self._decided(taken):
            self.remembered = {}
        self._ask_again(today)

    def _ask_again(self, today):
        """The API's whole answer for one past day of each certification."""
        for certification in self.some(Certification.objects.filter(certified_on__lt=today).order_by("pk"), 0.3):
            day, then = self.remembered.get(certification.number, (today - DAY, None))
            now = api(f"directory/{certification.number}/", as_of=day)
            # A listing's last day and its certificate's address are facts of today.
            now["listings"] = [(one["uid"], one["holder"], one["starts_on"]) for one in now["listings"]]
            changed = {fact: (then[fact], now[fact]) for fact in then or () if then[fact] != now[fact]}
            self.require(not changed, f"The answer on {certification} for {day} has changed: {changed}")
            self.remembered = self.remembered | {certification.number: (day, now)}

    def _decided(self, taken):
        """The trail must say who decided, and when."""
        recorded = Entry.objects.filter(actor_id=getattr(taken.by, "pk", 0), at__gte=self.walk.now)
        # The body's administrators keep the Certificates of Authorization too, and date them as a reviewer does.
        entitled = taken.by_reviewer or (taken.step.name in _OF_THE_BODY and is_body(taken.by))
        return entitled and taken.step.reaches_back and recorded.exists()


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
