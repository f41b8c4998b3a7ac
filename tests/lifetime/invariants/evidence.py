"""1. Nothing is current without standing evidence or an open doubt, and no applicant or laboratory removes a doubt.

The flaws are found from the runs, acceptances, calibrations and reports themselves. The product's links are not read.
"""

import json

from django.utils import timezone

from certification.designs.models import Pairing
from certification.evidence.models import Doubt
from certification.register.annotations import permissions_on
from certification.register.models import Certification
from certification.testruns.models import Series
from tests.lifetime.invariants.invariant import Invariant


class CurrentOnlyOnEvidence(Invariant):
    open_doubts = frozenset()
    doubted = frozenset()
    """The flaws over which a doubt was open after the last step."""
    excused = frozenset()
    """Those that a reviewer had before them when they closed that doubt."""

    def check(self, taken):
        doubts = {
            pk: about
            for pk, *about in Doubt.objects.filter(closed_at=None).values_list("pk", "certification", "permission")
        }
        decided = bool(taken and taken.by_reviewer and taken.step.name == "decide_doubt")
        self.require(decided or self.open_doubts <= set(doubts), f"Doubts {self.open_doubts - set(doubts)} are gone.")
        self.open_doubts = set(doubts)

        self._of_series = {}
        found, doubted, exposed = set(), set(), {}
        for permission in permissions_on().select_related("certification__listing", "holder"):
            certification = permission.certification
            on_figures = self._of_figures(certification)
            on_terms = self._of_terms(permission)
            found |= on_figures | on_terms
            if [certification.pk, None] in doubts.values():
                doubted |= on_figures | on_terms
            elif [certification.pk, permission.pk] in doubts.values():
                doubted |= on_terms
            if permission.status == "current":
                exposed[permission] = on_figures | on_terms
        self.excused = found & (self.excused | (self.doubted - doubted if decided else set()))
        self.doubted = doubted
        for permission, flaws in exposed.items():
            left = sorted(flaw for _, flaw in flaws - doubted - self.excused)
            self.require(not left, f"{permission} is current with no open doubt, though {'; '.join(left)}.")

    def _of_figures(self, certification):
        listing = certification.current
        reports = [entry["report"] for entry in listing.entries]
        flaws = [flaw for one in Series.objects.filter(reports__in=reports).distinct() for flaw in self._flaws(one)]
        if None in reports and not certification.imported:
            flaws.append("a figure has no report")
        later = certification.design.revisions.filter(pk__in=self.walk.ledger.smaller_throats, set_aside=False)
        listed = dict(listing.sizes.values_list("name", "diameter_in"))
        for revision in later.filter(number__gt=listing.revision.number):
            if any(size.diameter_in < (listed.get(size.name) or 0) for size in revision.sizes.all()):
                flaws.append(f"revision {revision.pk} says that the throats are smaller")
        numbers = Pairing.objects.filter(revision=listing.revision, status="in_force").values("valve_number")
        for valve in Certification.objects.filter(number__in=numbers):
            flaws += [flaw for _, flaw in self._of_figures(valve)]
        return {(certification.pk, flaw) for flaw in flaws}

    def _of_terms(self, permission):
        flaws = []
        for term in permission.terms.filter(expires_on__gte=timezone.localdate(), void_from=None):
            if term.report:
                flaws += self._flaws(term.report.series)
            elif not permission.certification.imported:
                flaws.append(f"the term {term} has no report")
        return {(permission.certification_id, flaw) for flaw in flaws}

    def _flaws(self, series):
        if series.pk not in self._of_series:
            self._of_series[series.pk] = [f"in {series} {flaw}" for flaw in _flaws_of_tests(series)]
        return self._of_series[series.pk]


def _flaws_of_tests(series):
    report = series.reports.filter(status="accepted").select_related("evaluation").first()
    if report is None or report.evaluation.verdict != "acceptable":
        yield "no acceptable report stands accepted"
        return
    runs = list(series.runs.select_related("origin__series"))
    signed = [_readings(run) for run in report.evaluation.runs]
    if (on_record := [_readings(run.data) for run in runs]) != signed:
        yield f"the runs are no longer those that were signed ({hash(json.dumps(on_record))})"
    for tested_in, day in {(run.origin.series if run.origin else series, run.test_date) for run in runs}:
        if tested_in != series and tested_in.reports.filter(status="rejected").exists():
            yield f"runs came from {tested_in}, whose report was rejected"
        if not _held(tested_in.laboratory.acceptances.all(), day):
            yield f"the laboratory was not accepted on {day}"
        if not _held(_observer(tested_in).observer_acceptances.filter(laboratory=tested_in.laboratory), day):
            yield f"the observer was not accepted on {day}"
        if not all(_held(instrument.calibrations.all(), day) for instrument in tested_in.instruments.all()):
            yield f"an instrument was not calibrated on {day}"


def _readings(run):
    return [run.get(name) for name in ("serial", "capacity", "flow_resistance")]


def _observer(series):
    accepted = series.reports.filter(status="accepted").first()
    return accepted.signatures.get(role="observer").signer if accepted else series.observer


def _held(validities, day):
    return any(
        one.valid_from <= day <= one.valid_until and not (one.withdrawn_from and one.withdrawn_from <= day)
        for one in validities
    )
