"""Carry a reviewer's decision into the register. The caller has checked who decides, and locked the design."""

from collections.abc import Iterable

from django.utils import timezone

from certification.accounts.models import User
from certification.common.records import lock
from certification.designs.models import Revision
from certification.register.actions.listings import open_certification, publish
from certification.register.effects import Effect
from certification.register.models import Certification, Listing
from certification.testruns.models import Series


def apply(effects: Iterable[Effect], series: Series, *, by: User) -> list[Certification]:
    changed = [(_locked_or_new(effect, series), effect) for effect in effects]
    for certification, effect in changed:
        publish(certification, effect.revision, effect.entries, cause=effect.cause, by=by)
    return [certification for certification, _ in changed]


def carry_over(old: Revision, new: Revision, *, by: User) -> list[Certification]:
    """List a revision that needs no tests with the figures of the one before."""
    certifications = list(old.design.certifications.filter(listing__revision=old).select_for_update(of=["self"]))
    for certification in certifications:
        publish(certification, new, certification.current.entries, cause=Listing.Cause.REVISED, by=by)
    return certifications


def _locked_or_new(effect: Effect, series: Series) -> Certification:
    if effect.certification:
        return lock(Certification.objects.all(), effect.certification.pk)
    return open_certification(effect.revision.design, method=series.method, fluid=series.fluid, on=timezone.localdate())
