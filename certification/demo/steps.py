"""The steps of the journey, each taken by the person whose step it is."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from certification.demo import readings
from certification.demo.cast import Cast, day
from certification.demo.papers import paper
from certification.designs.actions import register_design
from certification.designs.entries import Details, SizeEntry
from certification.designs.models import Revision
from certification.intake.actions import record_runs
from certification.jobs import queue
from certification.organizations.models import Organization
from certification.organizations.roles import people_of
from certification.register.models import Certification
from certification.renewals import actions as renewals
from certification.renewals.models import ProductionTest
from certification.reports.actions import explain_runs, request_report
from certification.reports.actions.signing import sign_confirmed
from certification.reports.models import Report
from certification.reviews.actions.deciding import accept_confirmed
from certification.testruns import actions as testruns
from certification.testruns.models import Series

VALVE_SIZES = {"1D2": (1, 2, "D", 0.404), "1.5G3": (1.5, 3, "G", 0.863), "2J3": (2, 3, "J", 1.38)}
"""Inlet, outlet, orifice letter and throat diameter."""
DISK_SIZES = {"1 in": (1.049, 0.8), "2 in": (2.067, 3.1), "3 in": (3.068, 6.9)}
"""Bore and net flow area."""
TESTED_DAYS_AGO = 6


@dataclass(frozen=True)
class Steps:
    cast: Cast

    def valve(self, type_number: str, fluids: list[str], psig: tuple[float, float], **identity: str) -> Revision:
        span = {"min_pressure_psig": psig[0], "max_pressure_psig": psig[1]}
        sizes = [
            SizeEntry(
                name=name,
                inlet=f"{inlet} in",
                outlet=f"{outlet} in",
                orifice_letter=letter,
                inlet_diameter_in=inlet,
                diameter_in=throat,
                lift_in=round(0.3 * throat, 3),
                **span,
            )
            for name, (inlet, outlet, letter, throat) in VALVE_SIZES.items()
        ]
        identity = {"device_kind": "safety-valve", "section": "VIII"} | identity
        return self._design(
            type_number, identity, fluids=fluids, sizes=sizes, set_pressure_definition="Popping pressure"
        )

    def disk(self, type_number: str) -> Revision:
        sizes = [
            SizeEntry(
                name=name,
                inlet=name,
                inlet_diameter_in=bore,
                area_in2=area,
                min_pressure_psig=30,
                max_pressure_psig=600,
            )
            for name, (bore, area) in DISK_SIZES.items()
        ]
        details = {"fluids": ["air", "gas"], "set_pressure_definition": "Burst pressure", "area_basis": "net-area"}
        return self._design(type_number, {"device_kind": "rupture-disk", "section": "VIII"}, sizes=sizes, **details)

    def open(self, revision: Revision, method: str, fluid: str) -> Series:
        cast = self.cast
        setup: dict[str, Any] = {"laboratory_id": cast.laboratory.pk, "observer_id": cast.observer.pk}
        setup["instrument_ids"] = cast.instrument_ids
        return testruns.open_series(revision.pk, method=method, fluid=fluid, by=cast.engineer, **setup)

    def flow(self, series: Series, valves: Sequence[readings.Valve]) -> Series:
        return self.record(series, readings.valve_rows(series, valves, day(-TESTED_DAYS_AGO)))

    def record(self, series: Series, rows: Sequence[readings.Row]) -> Series:
        name = f"series-{series.pk}-sheet-{series.uploads.count() + 1}.csv"
        record_runs(series.pk, readings.as_csv(rows), by=self.cast.technician, name=name)
        queue.drain()
        return Series.objects.get(pk=series.pk)

    def chatter(self, series: Series, valve: readings.Valve, explanation: str) -> Series:
        """A run that does not count, with the observer's account of it."""
        (row,) = readings.valve_rows(series, [valve], day(-TESTED_DAYS_AGO))
        self.record(series, [row | {"Chatter": "yes"}])
        explain_runs(series.pk, {series.runs.count(): explanation}, by=series.observer)
        queue.drain()
        return series

    def report(self, series: Series, *, signatures: int) -> Report:
        signer = people_of(series.owner, is_signer=True).get()
        report = request_report(series.pk, by=signer)
        queue.drain()
        for person in (series.observer, signer)[:signatures]:
            sign_confirmed(report.pk, person)
        if signatures == 3:
            accept_confirmed(report.pk, self.cast.reviewer)
        return report

    def certify(self, series: Series) -> Certification:
        return Certification.objects.get(listing__reports=self.report(series, signatures=3))

    def pick(
        self, certification: Certification, holder: Organization | None = None, in_days: int = 0
    ) -> ProductionTest:
        cast, holder = self.cast, holder or certification.holder
        batch = f"P{holder.pk}-{certification.pk:02}"
        picks = [renewals.Pick(f"{batch}1", "1D2", 100), renewals.Pick(f"{batch}2", "1.5G3", 150)]
        place: dict[str, Any] = {
            "laboratory_id": cast.laboratory.pk,
            "observer_id": cast.observer.pk,
            "on": day(in_days),
        }
        test = renewals.schedule_test(certification.pk, picks, holder_id=holder.pk, by=cast.reviewer, **place)
        setup: dict[str, Any] = {"observer_id": cast.observer.pk, "instrument_ids": cast.instrument_ids}
        testruns.change_setup(test.series_id, by=cast.technician, **setup)
        return test

    def flow_samples(self, test: ProductionTest, kds: Sequence[float]) -> Series:
        """The two picked last, tested today."""
        samples = list(test.samples.order_by("pk"))[-2:]
        tested = [(one.serial, one.size, one.set_pressure_psig, kd) for one, kd in zip(samples, kds, strict=True)]
        rows = readings.valve_rows(test.series, tested, day(0))
        return self.record(
            test.series, [row | {"Replaces": one.replaces} for row, one in zip(rows, samples, strict=True)]
        )

    def fail_twice(self, certification: Certification) -> ProductionTest:
        test = self.pick(certification)
        scatter = certification.pk / 1000  # no two certifications have the same readings
        self.flow_samples(test, (0.93 - scatter, 0.74 - scatter))
        failed = test.samples.order_by("pk")[1]
        further = [renewals.Pick(f"{failed.serial}{suffix}", failed.size, 150, failed.serial) for suffix in "ab"]
        renewals.pick_further(test.pk, further, on=day(0), by=self.cast.reviewer)
        self.flow_samples(test, (0.92 - scatter, 0.76 - scatter))
        renewals.record_failure(test.pk, reason="A replacement sample flowed under its stamp.", by=self.cast.reviewer)
        return test

    def _design(self, type_number: str, identity: dict[str, str], **details: Any) -> Revision:
        drawing: dict[str, Any] = {"drawing": paper(f"Drawing of {type_number}"), "drawing_number": f"D-{type_number}"}
        entered = Details(drawing_revision="A", **drawing | details)
        maker, engineer = self.cast.maker, self.cast.engineer
        return register_design(maker.pk, by=engineer, type_number=type_number, details=entered, **identity)
