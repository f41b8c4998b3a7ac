"""One record in each state that some route needs."""

from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

from allauth.account.forms import default_token_generator
from allauth.account.utils import user_pk_to_url_str
from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret
from django.utils import timezone

from calculations.vocabulary import Method
from certification.accounts.models import User
from certification.amendments import actions as amendments
from certification.api.models import Scope
from certification.api.tokens.actions import create_token
from certification.common.doubts import Cause, open_doubts
from certification.designs.models import Revision
from certification.directory.actions import request_book
from certification.files.store import store
from certification.intake.actions import record_runs
from certification.jobs import queue
from certification.jobs.models import Job
from certification.moving_in.actions import send_sheet
from certification.organizations.actions import admission, invitations, people, withdrawals
from certification.organizations.models import Instrument, Organization
from certification.register.actions import standing
from certification.register.actions.listings import ISSUE
from certification.reminders.actions import issue_feed
from certification.renewals import actions as production
from certification.reports.actions import request_report
from certification.reviews import actions as review_actions
from certification.signing import certificates
from certification.supplements import actions as supplements
from certification.testruns import actions as series_actions
from certification.testruns.models import Series
from tests.access.planted import dressed, planted
from tests.access.roles import LOGGED_IN
from tests.factories import combinations, designs, organizations, register, renewals, reports, reviews, testruns
from tests.factories.api import csv_of, row_of
from tests.factories.organizations import PDF, organization, person

REGISTER = Path(__file__).parents[1] / "certification" / "moving_in" / "register.csv"


def make_records():
    made = SimpleNamespace(**vars(organizations.make_world()), today=timezone.localdate())
    for add in (
        _companies,
        _keys,
        _designs,
        _series,
        _reports,
        _register,
        _combinations,
        _production,
        _admission,
        _amendments,
        _failed_jobs,
    ):
        add(made)
    return made


def _companies(made):
    made.clerk, made.outsider = person("clerk", made.maker), person("outsider")
    made.leaver = person("leaver", made.maker, is_signer=True, is_administrator=True)
    made.partner_company = organization("manufacturer", "Example Disk Works")
    made.partner = person("partner", made.partner_company, is_signer=True, is_administrator=True)
    made.second_assembler = organization("assembler", "Second Example Shop")
    made.second_laboratory = organizations.accepted_laboratory("Second Example Laboratory")
    made.other_laboratory = organizations.observer("other", made.second_laboratory)
    made.other_gauge = organizations.instrument(made.second_laboratory, planted("othergauge"))
    for model in (User, Organization):
        for row in model.objects.all():
            model.objects.filter(pk=row.pk).update(name=dressed(row.name))
    User.objects.filter(pk=made.clerk.pk).update(name=planted("clerk"))
    Organization.objects.filter(pk=made.rival_company.pk).update(name=planted("rivalcompany"))
    Instrument.objects.filter(pk=made.gauge.pk).update(serial=planted("gauge"))
    for record in vars(made).values():
        getattr(record, "refresh_from_db", lambda: None)()
    made.gauge.calibrations.update(certificate=_document("calibration"))
    made.calibration, made.membership = made.gauge.calibrations.get(), made.clerk.memberships.get()
    made.authorization, made.acceptance = made.maker.authorizations.first(), made.laboratory.acceptances.get()
    made.observer_acceptance = made.laboratory.observer_acceptances.get()
    ending = {"withdrawn_from": made.today, "reason": planted("withdrawal"), "by": made.administrator}
    made.withdrawn = withdrawals.withdraw("authorization", made.rival_company.authorizations.first().pk, **ending)


def _keys(made):
    """The outsider and the leaver get theirs as the maker's people, and then go."""
    made.maker.memberships.create(user=made.outsider)
    users = {role: getattr(made, role) for role in LOGGED_IN}
    made.secrets = {role: create_token(by=user, name="Walk", scopes=Scope.values)[1] for role, user in users.items()}
    made.feeds = {role: issue_feed(by=user) for role, user in users.items()}
    made.token = create_token(by=made.engineer, name=planted("token"))[0]
    made.totp_secret = generate_totp_secret()
    TOTP.activate(made.engineer, made.totp_secret)
    RecoveryCodes.activate(made.engineer)
    made.signing_certificate = certificates.for_signing(made.engineer)
    made.revoked_certificate = certificates.for_signing(made.leaver)
    certificates.revoke(made.revoked_certificate.pk, by=made.administrator, reason=planted("revocation"))
    made.outsider.memberships.all().delete()
    people.remove_member(made.leaver.memberships.get().pk, by=made.engineer)
    made.reset_user, made.reset_key = user_pk_to_url_str(made.clerk), default_token_generator.make_token(made.clerk)


def _designs(made):
    made.first_revision = _revision(made, planted("untestedtype"), "untesteddrawing")
    made.revision = reviews.revised(made.first_revision)
    changed = {"change_description": planted("change"), "verification_burst": _document("untesteddrawing")}
    Revision.objects.filter(pk=made.revision.pk).update(**changed)
    review_actions.request_design_review(made.revision.pk, by=made.engineer, note=planted("designnote"))
    made.design = made.revision.design
    made.bare_revision = designs.revision(made, planted("untestedtype") + "B", lift=False)
    lift = supplements.NewFigure("1D2", "lift_in", 0.12)
    (made.fill_in,) = supplements.fill_in_figures(made.bare_revision.pk, [lift], by=made.engineer)
    made.rival_revision = designs.revision(made, planted("rivaltype"), maker=made.rival_company)
    made.tested_revision = designs.revision(made, planted("testedtype"))
    made.shared_revision = _revision(made, planted("sharedtype"), "shareddrawing")
    made.order = series_actions.place_order(made.tested_revision.pk, laboratory_id=made.laboratory.pk, by=made.engineer)


def _series(made):
    made.series = _shared(made)
    rows = [row_of(run) for run in _runs("sharedserial")]
    record_runs(made.series.pk, csv_of(rows).read(), by=made.engineer, name=f"{planted('sheet')}.csv")
    made.run, made.sheet = made.series.runs.first(), made.series.uploads.get()
    corrected = series_actions.NewRun(replace(made.run.as_run(), steam_quality_pct=99.5))
    series_actions.correct_run(made.run.pk, corrected, reason=planted("correction"), by=made.engineer)
    disk = designs.revision(made, "EX-DISK", device_kind="disk-combination")
    made.combination = testruns.opened(made, disk, "combination", "air")
    for revision in (made.tested_revision, made.shared_revision):
        series_actions.abandon_series(testruns.opened(made, revision).pk, reason=planted("abandoned"), by=made.engineer)


def _reports(made):
    def evaluated():
        return testruns.evaluated(made, _runs("sharedserial"), _shared(made))

    made.unsigned, made.observed = (reports.rendered(made, evaluated()) for _ in range(2))
    reports.sign(made.observed, made.observer)
    made.report = reports.submitted(made, evaluated())
    made.signed_series = made.report.series
    review_actions.add_comment(made.report.pk, text=planted("comment"), by=made.reviewer)
    made.unreported = evaluated()
    wet = replace(_runs("sharedserial")[0], steam_quality_pct=90.0)
    made.unexplained = testruns.evaluated(made, [wet], _shared(made))
    made.wet_run = made.unexplained.runs.get()


def _register(made):
    revision = designs.revision(made, dressed("EX-LISTED"))
    revision.drawing = _document("certifieddrawing", f"{planted('drawingname')}.pdf")
    revision.change_description = planted("certifiedchange")
    revision.save()
    series = testruns.opened(made, revision)
    made.certification = reviews.certified(made, testruns.evaluated(made, _runs("certifiedserial"), series))
    made.accepted = series.reports.get()
    review_actions.add_comment(made.accepted.pk, text=planted("certifiedcomment"), by=made.reviewer)
    for step in (standing.suspend, standing.reinstate):
        step(made.certification.pk, reason=planted("suspension"), by=made.reviewer)
    made.number, made.uid = made.certification.number, made.certification.current.uid
    made.suspended = register.certification(made, dressed("EX-SUSPENDED"))
    for certification in (made.certification, made.suspended):
        for holder in (made.maker, made.assembler_company):
            register.permission(certification, holder, (made.today, register.LONG_TERM[1]))
    private = {"summary": planted("doubt"), "reason": planted("ground")}
    made.doubt, *on_terms = open_doubts(made.suspended, cause=Cause.AMENDED, by=made.reviewer, **private)
    made.makers_doubt, made.assemblers_doubt = on_terms
    made.suspended_number = made.suspended.number
    standing.suspend(made.suspended.pk, reason=planted("suspension"), by=made.reviewer)
    reviews.revised(series.revision).sizes.filter(name="2J3").update(name=planted("nextsize"))
    made.listed_design = made.certification.design
    made.assembly = made.listed_design.assembler_authorizations.get()


def _combinations(made):
    """One that is unnamed, and a listed one whose names wait for a reviewer."""
    made.parts_disk = combinations.disk(made, dressed("EX-RD")).design.type_number
    made.unnamed = combinations.combination(made, planted("untestedtype") + "C")
    factor = replace(register.K, method=Method.COMBINATION, value=0.95)
    listed = register.certification(made, revision=combinations.combination(made, "EX-PAIR"), figures=[factor])
    made.pairing = combinations.named(made, listed.current.revision, made.number, made.parts_disk)


def _production(made):
    def scheduled(certification, holder, word):
        samples = [replace(pick, serial=planted(word) + pick.serial) for pick in renewals.picks()]
        return renewals.scheduled(made, certification, holder, samples=samples)

    made.test = scheduled(made.certification, made.assembler_company, "assemblersample")
    made.sample = made.test.samples.first()
    one_short = (renewals.GOOD, renewals.SHORT)
    made.short_test = renewals.flowed(made, scheduled(made.suspended, made.maker, "makersample"), one_short)
    made.short_serial = made.short_test.samples.last().serial
    third = register.certification(made, "EX-FAILED", term=register.LONG_TERM)
    made.failed_test = renewals.flowed(made, scheduled(third, made.maker, "makersample"), one_short)
    production.record_failure(made.failed_test.pk, reason=planted("failure"), by=made.reviewer)
    asking = {"holder_id": made.assembler_company.pk, "note": planted("request"), "by": made.assembler}
    made.request = production.request_tests(made.suspended.pk, **asking)


def _admission(made):
    applicant = {"kind": "manufacturer", "address": "2 Example Road", "contact_name": "Test Applicant"}
    tokens = [admission.apply(name=name, email="a@example.org", **applicant) for name in (planted("applicant"), "New")]
    made.applicant, made.application_key = admission.confirm_application(tokens[0]), tokens[1]
    invitee = {"email": "invited@example.org", "name": planted("invited"), "by": made.engineer}
    made.invitation = invitations.invite(made.maker.pk, **invitee).invitation
    newcomer = {"email": "new@example.org", "name": "Test New", "by": made.technician}
    made.invitation_key = invitations.invite(made.laboratory.pk, **newcomer).token
    made.sent_register = send_sheet(f"{planted('import')}.csv", REGISTER.read_bytes(), by=made.administrator)
    request_book()
    queue.drain()


def _amendments(made):
    made.spare_gauge = organizations.instrument(made.laboratory, "PG-2")
    made.amendment_kind = "instrument-details"
    proposal = {"reason": dressed("Misspelt"), "by": made.technician}
    made.amendment = amendments.propose(made.amendment_kind, made.gauge.pk, {"name": dressed("Gauge")}, **proposal)


def _failed_jobs(made):
    made.unevaluated = _shared(made)
    series_actions.add_runs(made.unevaluated.pk, [series_actions.NewRun(_runs("sharedserial")[0])], by=made.engineer)
    made.unrendered = request_report(made.series.pk, by=made.engineer)
    made.job = queue.enqueue(ISSUE, subject=made.suspended.current, listing_id=made.suspended.current.pk)
    Job.objects.filter(status="queued").update(status="failed", error=dressed("Fault"), finished_at=timezone.now())


def _document(word, name="document.pdf"):
    return store(PDF + planted(word).encode(), name)


def _revision(made, type_number, drawing):
    revision = designs.revision(made, type_number)
    revision.drawing = _document(drawing)
    revision.save()
    return revision


def _runs(word):
    return [replace(run, serial=planted(word) + run.serial) for run in testruns.nine_runs()]


def _shared(made):
    """Only a combination can be shared, but what a partner may do does not depend on the method."""
    series = testruns.opened(made, made.shared_revision)
    Series.objects.filter(pk=series.pk).update(partner=made.partner_company)
    return Series.objects.get(pk=series.pk)
