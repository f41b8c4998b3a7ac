import os
import subprocess
import sys
from datetime import timedelta

import pytest
from django.utils import timezone

from certification.audit.chain import Head
from certification.files.models import StoredFile
from certification.files.store import location, read
from certification.reports import actions, document
from certification.reports.models import Report
from certification.signing import authority, certificates, rendering
from certification.signing.models import Certificate
from certification.verification import checking, since
from tests.factories import testruns
from tests.factories.reports import countersigned, rendered, sign
from tests.factories.signing import carelessly, signed, with_page_changed

GENUINE = "Genuine, fully signed and untouched."


@pytest.mark.real_documents
def test_an_accepted_report_verifies_and_its_upload_is_not_kept(world, on_page, settings, tmp_path):
    report = countersigned(world)
    stored = StoredFile.objects.count()
    page = on_page(read(report.file))
    for words in (GENUINE, "Test Observer</bdi></strong>, Authorized Observer", "Test Reviewer", "come out the same"):
        assert words in page
    assert StoredFile.objects.count() == stored

    authority.prepare()
    no_database = {"RELIEFCERT_HOME": str(settings.HOME), "DATABASE_URL": "none://", "DJANGO_SETTINGS_MODULE": "none"}
    command = [sys.executable, settings.ASSETS / "manage.py", "verify_report", location(report.file)]
    done = subprocess.run(command, env=os.environ | no_database, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith(GENUINE) and "Test Engineer" in done.stdout


def test_command_and_page_refuse_what_was_tampered_with(world, on_page, by_command):
    report = countersigned(world)
    pdf, signed_once = read(report.file), read(report.signatures.first().file)
    with carelessly():
        changed_between = signed(with_page_changed(signed_once), "manufacturer", world.engineer)
        changed_between = signed(changed_between, "reviewer", world.reviewer)
    place = pdf.index(b"stream\n") + 40
    forgeries = {
        "has been changed since": pdf[:place] + bytes([pdf[place] ^ 1]) + pdf[place + 1 :],
        "added to the file after its last signature": pdf + b"\n",
        "changed between two signatures": changed_between,
        "one person has given two": signed(signed_once, "manufacturer", world.observer),
    }
    for cause, forgery in forgeries.items():
        answer, page = by_command(forgery), on_page(forgery)
        assert (answer.status, answer.record["outcome"], answer.record["signatures"]) == (1, "invalid", [])
        assert cause in answer.record["problems"][0]
        assert cause in page and "Do not rely on this file" in page and "Test Observer" not in page


def test_another_installations_root_is_refused(world, on_page, by_command):
    pdf, foreign_root = read(countersigned(world).file), authority.current_root()
    authority.replace_root()
    foreign_root.issued.all().delete()
    foreign_root.delete()
    assert by_command(pdf).status == 1
    assert "does not come from the trusted root" in on_page(pdf)


def test_a_copy_that_lacks_a_signature_certifies_nothing(world, on_page, by_command):
    early = read(countersigned(world).signatures.get(role="manufacturer").file)
    answer, page = by_command(early), on_page(early)
    assert (answer.status, answer.record["outcome"], answer.record["missing"]) == (1, "incomplete", ["reviewer"])
    assert "not fully signed. It certifies nothing" in page and "early copy" in page and "alert-success" not in page


def test_a_failed_series_is_a_record_only(world, on_page, by_command):
    pdf = read(countersigned(world, testruns.evaluated(world, testruns.nine_runs()[:2])).file)
    answer, page = by_command(pdf), on_page(pdf)
    assert (answer.status, answer.record["outcome"]) == (0, "record_only")
    assert "accept it as a record only" in answer.record["signatures"][2]["meaning"]
    assert "It certifies nothing" in page and "alert-success" not in page


@pytest.mark.parametrize(("change", "outcome"), [(0, "figures_differ"), (-1, "rules_corrected"), (1, "unknown_format")])
def test_figures_that_do_not_recompute_are_told_from_tampering(world, by_command, monkeypatch, change, outcome):
    render_pdf = document.render_pdf

    def with_another_result(template, context, data):
        result = data["result"]
        result["results"][0]["certified"] = 0.9
        result["rules_version"] += change
        return render_pdf(template, context, data)

    monkeypatch.setattr(document, "render_pdf", with_another_result)
    answer = by_command(read(sign(rendered(world), world.observer).file))
    assert (answer.status, answer.record["outcome"]) == (1, outcome)
    assert change > 0 or "stored 0.9, recomputed 0.855" in answer.record["problems"][0]


def alarms(check):
    return " ".join(notice.text for notice in since.notices(check) if notice.alarming)


def test_what_has_happened_since_is_told(world, on_page):
    report = countersigned(world)
    check, today = checking.check(read(report.file), authority.roots_pem()), timezone.localdate()
    assert alarms(check) == ""
    for status in ("returned", "rejected", "superseded"):
        Report.objects.update(status=status)
        assert status in alarms(check)
    assert "Genuine, but it cannot be relied on today" in on_page(read(report.file))

    Report.objects.update(status="accepted")
    actions.revise(report.series_id, by=world.engineer, reason="A private reason")
    certificates.revoke(world.observer.certificates.get().pk, by=world.administrator, reason="A private reason")
    told = " ".join(notice.text for notice in since.notices(check))
    assert alarms(check) == ""
    assert "The signature stands" in told and "opened for a new revision" in told and "private" not in told
    Certificate.objects.update(doubted_from=today + timedelta(days=1))
    assert alarms(check) == ""
    Certificate.objects.update(doubted_from=today)
    assert "Test Observer was revoked" in alarms(check)

    Report.objects.update(uid="0" * 32)
    assert "no record of this document" in alarms(check)


def test_a_rewritten_audit_trail_contradicts_the_file(world, on_page, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(rendering.trail, "head", lambda: Head(1, "f" * 64))
        report = rendered(world)
    assert "audit trail contradicts this file" in on_page(read(sign(report, world.observer).file))
