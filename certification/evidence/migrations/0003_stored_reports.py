"""Link the reports that were signed before there were links, and open doubts for what had given way by then.

The next start of the portal carries these doubts on to combinations, and sends the mail.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from typing import Any

from django.db import migrations
from django.db.models import F, Q
from django.utils import timezone

VALIDITIES = {"laboratory": "LaboratoryAcceptance", "observer": "ObserverAcceptance", "calibration": "Calibration"}
COUNTING = ("awaiting_manufacturer", "submitted", "accepted")


class Stored:
    def __init__(self, apps: Any) -> None:
        self.apps = apps

    def rows(self, label: str) -> Any:
        return self.apps.get_model(label)._base_manager.order_by("pk")

    def link(self, signature: Any) -> None:
        """From the observer's signature. The report's evaluation holds the runs as they were then."""
        report = signature.report
        series, evaluation = report.series, report.evaluation
        links: dict[tuple[str, int], date | None] = {
            ("revision", series.revision_id): None,
            ("rules", evaluation.rules_version): None,
        }
        runs = self.rows("testruns.Run").filter(series=series).select_related("origin__series").order_by("number")
        as_signed = {run.get("place"): run for run in evaluation.runs}
        test_dates = defaultdict(set)
        for run in runs[: len(evaluation.runs)]:
            links |= dict.fromkeys([("run", run.pk), ("run", run.origin_id or run.pk)])
            day = as_signed.get(f"Run {run.number}", {}).get("test_date")
            test_dates[run.origin.series if run.origin else series].add(
                date.fromisoformat(day) if day else run.test_date
            )
        for tested_in, days in test_dates.items():
            witness = signature
            if tested_in != series:
                witness = self.observer_signatures().filter(report__series=tested_in, pk__lt=signature.pk).last()
                links["revision", tested_in.revision_id] = None
                if witness:
                    links["report", witness.report_id] = None
            observer_id = witness.signer_id if witness else tested_in.observer_id
            for kind, record in self.validities(tested_in, observer_id):
                covered = [day for day in days if self.covered(kind, record, day, signature)]
                if covered:
                    links[kind, record.pk] = max([*covered, links.get((kind, record.pk)) or date.min])
        link = self.apps.get_model("evidence.Link")
        link.objects.bulk_create(
            link(report=report, kind=kind, record_id=record_id, last_test_date=day)
            for (kind, record_id), day in links.items()
        )

    def observer_signatures(self) -> Any:
        return self.rows("reports.Signature").filter(role="observer")

    def validities(self, series: Any, observer_id: int) -> Iterator[tuple[str, Any]]:
        conditions = {
            "laboratory": Q(laboratory=series.laboratory_id),
            "observer": Q(laboratory=series.laboratory_id, user=observer_id),
            "calibration": Q(instrument__series=series),
        }
        for kind, condition in conditions.items():
            yield from ((kind, record) for record in self.rows(f"organizations.{VALIDITIES[kind]}").filter(condition))

    def covered(self, kind: str, record: Any, day: date, signature: Any) -> bool:
        """As things stood at the signature. A withdrawal is taken for a later one unless the trail shows otherwise."""
        if not record.valid_from <= day <= record.valid_until:
            return False
        if not record.withdrawn_from or day < record.withdrawn_from:
            return True
        laboratory_id = record.instrument.laboratory_id if kind == "calibration" else record.laboratory_id
        facts = {
            "period": f"{record.valid_from} to {record.valid_until}",
            "withdrawn_from": str(record.withdrawn_from),
            "reason": record.withdrawal_reason,
        }
        entries = self.rows("audit.Entry").filter(
            subject_type="organizations.organization", subject_id=str(laboratory_id), action=f"{kind}.withdrawn"
        )
        times = [entry.at for entry in entries if facts.items() <= entry.details.items()]
        return not times or max(times) >= signature.signed_at

    def withdrawals(self) -> None:
        for kind, name in VALIDITIES.items():
            for record in self.rows(f"organizations.{name}").exclude(withdrawn_from=None):
                links = self.rows("evidence.Link").filter(
                    kind=kind, record_id=record.pk, last_test_date__gte=record.withdrawn_from
                )
                summary = f"{_named(kind, record)} was withdrawn from {record.withdrawn_from}, which covers a day of the tests."
                reports = self.with_takers(links.values("report"))
                self.ground("withdrawn", record, summary, reports, record.withdrawal_reason)

    def series(self) -> None:
        signed = self.rows("reports.Report").filter(signatures__role="observer")
        for report in signed.exclude(revised_because="").select_related("series"):
            summary = f"Report {report.series_id}-{report.revision} was opened for a new revision."
            self.ground("reopened", report.series, summary, [report.pk], report.revised_because)
        stale = signed.filter(evaluation__data_version__lt=F("series__data_version"))
        for series in self.rows("testruns.Series").filter(pk__in=stale.values("series")):
            summary = f"The data of Series {series.pk} has changed since its report was signed."
            self.ground("corrected", series, summary, self.with_takers(stale.filter(series=series).values("pk")))
        for series in self.rows("testruns.Series").filter(rejected=True):
            summary = f"The report of Series {series.pk} was rejected, so its runs count nowhere."
            self.ground("rejected", series, summary, self.with_takers(signed.filter(series=series).values("pk")))

    def signatures(self) -> None:
        for certificate in self.rows("signing.Certificate").exclude(doubted_from=None).exclude(user=None):
            made = self.rows("reports.Signature").filter(
                signer=certificate.user_id,
                signed_at__range=(certificate.valid_from, certificate.retired_at or timezone.now()),
                signed_at__date__gte=certificate.doubted_from,
            )
            summary = (
                f"Someone else may have made the signatures of {certificate.name} from {certificate.doubted_from}."
            )
            reports = self.with_takers(made.values("report"))
            self.ground("signature", certificate, summary, reports, certificate.revocation_reason)

    def parts(self) -> None:
        for interruption in self.rows("register.Interruption").filter(ended_on=None):
            part = interruption.certification
            as_valve = Q(valve__design=part.design_id, valve_number__in=(part.number, ""))
            as_disk = Q(disk__design=part.design_id, disk_number__in=(part.number, ""))
            pairings = self.rows("designs.Pairing").filter(as_valve | as_disk, status="in_force")
            combinations = self.rows("register.Certification").filter(design__in=pairings.values("revision__design"))
            summary = f"Certification {part.number}, of its valve or disk, is suspended or withdrawn."
            self.ground("part", part, summary, [], interruption.reason, combinations.exclude(pk=part.pk))

    def with_takers(self, report_ids: Any) -> list[int]:
        takers = self.rows("evidence.Link").filter(kind="report", record_id__in=report_ids).values("report")
        return list(
            self.rows("reports.Report").filter(Q(pk__in=report_ids) | Q(pk__in=takers)).values_list("pk", flat=True)
        )

    def ground(
        self, cause: str, record: Any, summary: str, report_ids: list[int], reason: str = "", also: Iterable[Any] = ()
    ) -> None:
        in_use = Q(listings__isnull=False, listings__ended_on=None) | Q(terms__isnull=False)
        reports = list(
            self.rows("reports.Report").filter(Q(status__in=COUNTING) | in_use, pk__in=report_ids).distinct()
        )
        listed = self.rows("register.Certification").filter(listing__reports__in=reports).distinct()
        certifications = [one for one in (*listed, *also) if one.listing_id and one.listing.entries]
        if not reports and not certifications:
            return
        source = f"{record._meta.label_lower}:{record.pk}"
        ground = self.rows("evidence.Ground").create(cause=cause, source=source, summary=summary, reason=reason)
        ground.reports.set(reports)
        running = self.rows("register.Term").filter(expires_on__gte=timezone.localdate(), void_from=None)
        for term in running.filter(report__series__in={report.series_id for report in reports}):
            # A correction that was accepted has taken the place of the report that earned the term.
            accepted = self.rows("reports.Report").filter(series=term.report.series_id, status="accepted").first()
            if (accepted or term.report) in reports:
                self.doubt(ground, term.permission.certification, term)
        for certification in certifications:
            on_figures = self.doubt(ground, certification)
            for term in running.filter(permission__certification=certification):
                self.doubt(ground, certification, term, follows=on_figures)

    def doubt(self, ground: Any, certification: Any, term: Any = None, follows: Any = None) -> Any:
        doubt, _ = self.rows("evidence.Doubt").get_or_create(
            certification=certification,
            term=term,
            permission=term.permission if term else None,
            source=ground.source,
            closed_at=None,
            defaults={
                "listing_id": certification.listing_id,
                "term_expires_on": term and term.expires_on,
                "follows": follows,
            },
        )
        doubt.grounds.add(ground)
        if follows is None:
            doubt.own_grounds.add(ground)
        return doubt


def _named(kind: str, record: Any) -> str:
    if kind == "laboratory":
        return f"Acceptance of {record.laboratory.name}"
    if kind == "observer":
        return f"Acceptance of {record.user.name} as Authorized Observer"
    return f"Calibration of {record.instrument.name} {record.instrument.serial}"


def link_stored_reports(apps: Any, schema_editor: Any) -> None:
    stored = Stored(apps)
    unlinked = stored.observer_signatures().exclude(report__in=stored.rows("evidence.Link").values("report"))
    for signature_id in list(unlinked.values_list("pk", flat=True)):
        stored.link(
            stored.observer_signatures().select_related("report__series", "report__evaluation").get(pk=signature_id)
        )
    stored.withdrawals()
    stored.series()
    stored.signatures()
    stored.parts()


class Migration(migrations.Migration):
    dependencies = [
        ("audit", "0002_append_only"),
        ("designs", "0005_archives_and_corrections"),
        ("evidence", "0002_own_grounds"),
        ("organizations", "0002_applications_and_invitations"),
        ("register", "0008_void_terms_and_reviews"),
        ("reviews", "0003_pass_decisions_down"),
        ("signing", "0001_initial"),
        ("testruns", "0007_picked_samples"),
    ]

    operations = [migrations.RunPython(link_stored_reports, migrations.RunPython.noop)]
