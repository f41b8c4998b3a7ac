"""A certification with its listing, permissions, terms and production tests."""

from dataclasses import dataclass, replace
from datetime import date, timedelta

from django.utils import timezone

from benchmarks.register.companies import Company
from benchmarks.register.families import Family
from benchmarks.register.stories import Story
from benchmarks.register.testing import Testing
from calculations.evaluation.records import to_json
from calculations.vocabulary import Fluid
from certification.designs.models import AssemblerAuthorization, Revision, Size
from certification.register.models import Certification, Interruption, Listing, Permission, Term
from certification.register.search import search_text
from certification.renewals.models import ProductionTest, Sample, TestRequest
from certification.reports.models import Report

_TERM = timedelta(days=5 * 365)


@dataclass(frozen=True)
class Certifying:
    testing: Testing
    story: Story
    maker: Company
    family: Family
    revision: Revision

    def certify(self, sizes: list[Size], report: Report | None) -> Listing:
        rows, design, holder = self.testing.rows, self.revision.design, self.maker.organization
        reviewer, fluid, day = self.testing.cast.reviewers[0], self.revision.fluids[0], self._days_ago(2600, 9000)
        about = {"method": "coefficient", "fluid": fluid, "certified_on": day, "imported": self.story.imported}
        certification = rows.add(Certification(design=design, holder=holder, **about))
        certification.number = f"{'M' if self.story.imported else 'RC'}-{certification.pk:05d}"
        certification.search_text = search_text(holder.name, design.type_number, certification.number)
        entry = {"figure": to_json(replace(self.family.figure, fluid=Fluid(fluid))), "report": report and report.pk}
        listed = {"holder": holder, "revision": self.revision, "fluids": self.revision.fluids, "entries": [entry]}
        issued = {"starts_on": day, "cause": "certified" if report else "imported", "issued_by": reviewer}
        listing = certification.listing = rows.add(Listing(certification=certification, **listed, **issued))
        for size in sizes:
            rows.add(Listing.sizes.through(listing_id=listing.pk, size_id=size.pk))
        if report:
            listing.certificate = self.testing.cast.paper
            rows.add(Listing.reports.through(listing_id=listing.pk, report_id=report.pk))
        rows.audit(certification, reviewer, "certification.listed")
        self._add_twist(self._permit(certification, self.maker))
        return listing

    def _add_twist(self, permission: Permission) -> None:
        rows, certification, lately = self.testing.rows, permission.certification, self._days_ago(1, 30)
        if self.story.twist == "assembled":
            assembler, since = self.testing.random.choice(self.testing.cast.assemblers), certification.certified_on
            rows.add(
                AssemblerAuthorization(design=certification.design, assembler=assembler.organization, granted_on=since)
            )
            self._permit(certification, assembler)
        elif self.story.twist == "suspended":
            rows.add(Interruption(certification=certification, kind="suspension", starts_on=lately, reason="Fictional"))
        elif self.story.twist == "tests requested":
            rows.add(TestRequest(permission=permission, asked_by=self.maker.signer, asked_on=lately))

    def _permit(self, certification: Certification, company: Company) -> Permission:
        rows, term = self.testing.rows, None
        permission = rows.add(Permission(certification=certification, holder=company.organization))
        if self.story.term:
            first = self._days_ago(1, 1820) if self.story.term == "current" else self._days_ago(1830, 2500)
            if (earlier := first - _TERM - timedelta(days=1)) > certification.certified_on:
                rows.add(Term(permission=permission, starts_on=earlier, expires_on=earlier + _TERM))
            term = rows.add(Term(permission=permission, starts_on=first, expires_on=first + _TERM))
        if self.story.production:
            self._add_production_test(permission, company, term)
        return permission

    def _add_production_test(self, permission: Permission, company: Company, term: Term | None) -> None:
        testing, outcome = self.testing, self.story.production
        tests = self.family.failing if outcome == "failed" else self.family.passing
        series = testing.series(self.revision, company, tests, flowed=outcome != "open")
        day = term.starts_on if term else self._days_ago(-20, 20) if outcome == "open" else self._days_ago(1, 50)
        picked = {"scheduled_on": day, "picked_by": testing.cast.reviewers[0], "outcome": outcome}
        test = testing.rows.add(ProductionTest(permission=permission, series=series, term=term, **picked))
        for run in tests.stored["runs"]:
            device = {name: run[name] for name in ("serial", "size", "set_pressure_psig")}
            testing.rows.add(Sample(test=test, picked_on=day, **device))
        if outcome == "failed":
            test.remedy_by = day + timedelta(days=60)
        if outcome != "open":
            report = testing.report(series, "accepted")
            if term:
                term.report = report

    def _days_ago(self, least: int, most: int) -> date:
        return timezone.localdate() - timedelta(days=self.testing.random.randint(least, most))
