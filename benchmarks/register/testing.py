"""A series with its runs, evaluation, report, signatures and review."""

from dataclasses import dataclass, field
from datetime import timedelta
from random import Random
from typing import Any

from django.db.models.expressions import RawSQL
from django.utils import timezone

from benchmarks.register.companies import Cast, Company
from benchmarks.register.families import Tests
from benchmarks.register.rows import Rows
from calculations.editions import CURRENT_EDITION, RULES_VERSION
from certification.designs.models import Revision
from certification.files.models import StoredFile
from certification.reports.models import Report, Signature
from certification.reviews.models import Review
from certification.testruns.likeness import keys_of
from certification.testruns.models import Evaluation, Run, Series

_SIGNATURES = {"awaiting_observer": 0, "awaiting_manufacturer": 1, "submitted": 2, "returned": 2, "accepted": 3}


@dataclass
class Testing:
    rows: Rows
    cast: Cast
    random: Random
    _originals: dict[Tests, int] = field(default_factory=dict)

    def series(self, revision: Revision, owner: Company, tests: Tests, *, flowed: bool = True) -> Series:
        laboratory = self.random.choice(self.cast.laboratories)
        who = {"owner": owner.organization, "opened_by": owner.signer}
        who |= {"laboratory": laboratory.organization, "observer": laboratory.signer}
        how = {"method": tests.method.value, "fluid": "steam", "edition": CURRENT_EDITION}
        series = self.rows.add(Series(revision=revision, certified=tests.stored["basis"]["certified"], **who, **how))
        self.rows.add(Series.instruments.through(series_id=series.pk, instrument_id=laboratory.instruments[0].pk))
        self.rows.audit(series, owner.signer, "series.opened")
        if flowed:
            self._add_runs(series, tests)
        return series

    def report(self, series: Series, status: str) -> Report:
        paper, reviewer = self.cast.paper, self.random.choice(self.cast.reviewers)
        file = self.rows.add(StoredFile(name="report.pdf", sha256=paper.sha256, size=paper.size, path=paper.path))
        about = {"revision": 1, "evaluation_id": series.evaluation_id, "requested_by": series.opened_by}
        report = self.rows.add(Report(series=series, status=status, file=file, **about))
        signers = list(zip(Signature.Role, (series.observer, series.opened_by, reviewer), strict=True))
        for role, signer in signers[: _SIGNATURES[status]]:
            self.rows.add(Signature(report=report, role=role, signer=signer, file=file))
        self.rows.audit(report, series.opened_by, "report.requested", *["report.signed"] * _SIGNATURES[status])
        series.frozen = status != "awaiting_observer"
        if _SIGNATURES[status] >= 2:
            age = timedelta(days=self.random.uniform(0, 30 if status == "submitted" else 2000))
            report.submitted_at = timezone.now() - age
        if status in ("accepted", "returned"):
            self.rows.add(Review(report=report, assignee=reviewer, decided_by=reviewer, decided_at=report.submitted_at))
        elif status == "submitted" and self.random.random() < 0.5:
            self.rows.add(Review(report=report, assignee=reviewer))
        return report

    def _add_runs(self, series: Series, tests: Tests) -> None:
        entered = {"series_id": series.pk, "entered_by_id": series.observer_id, "entered_for_id": series.laboratory_id}
        for number, data in enumerate(tests.stored["runs"], start=1):
            about = {"number": number, "fingerprint": f"{number:064}", "test_date": data["test_date"]}
            self.rows.add(Run(data=data, **keys_of(data), **about, **entered))
        evaluation = Evaluation(series_id=series.pk, data_version=1, verdict=tests.verdict, **self._stored(tests))
        evaluation.rules_version = RULES_VERSION
        series.data_version, series.evaluation_id = 1, self.rows.add(evaluation).pk
        if tests not in self._originals:
            self.rows.write_now(evaluation)
            self._originals[tests] = evaluation.pk
        self.rows.audit(series, series.observer, "series.runs_added", "series.evaluated")

    def _stored(self, tests: Tests) -> dict[str, Any]:
        """After the first, the database makes the copies, which is many times as fast as sending them."""
        if tests not in self._originals:
            return tests.stored
        source = f"FROM {Evaluation._meta.db_table} WHERE id = {self._originals[tests]}"
        return {name: RawSQL(f"SELECT {name} {source}", ()) for name in tests.stored}
