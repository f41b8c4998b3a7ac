from certification.files.store import read
from certification.register.actions import standing
from certification.signing import authority
from certification.supplements.actions import NewFigure, fill_in_figures
from certification.verification import checking, since
from tests.factories import designs, register, renewals, reviews, testruns


def alarms(check):
    return " ".join(notice.text for notice in since.notices(check) if notice.alarming)


def test_a_certificate_and_its_report_follow_the_register(world, on_page, by_command):
    certification = reviews.certified(world)
    report, pdf = certification.current.reports.get(), read(certification.current.certificate)
    answer, page = by_command(pdf), on_page(pdf)
    assert (answer.status, answer.record["number"], answer.record["recomputes"]) == (0, certification.number, None)
    for words in ("alert-success", "Example Certifying Body", "K = 0.855", "no permission to stamp yet"):
        assert words in page
    assert by_command(pdf + b" ").status == 1

    checks = [checking.check(one, authority.roots_pem()) for one in (pdf, read(report.file))]
    for act, word in ((standing.suspend, "suspended"), (standing.withdraw, "withdrawn")):
        act(certification.pk, reason="A private reason", by=world.reviewer)
        assert all(word in alarms(check) and "private" not in alarms(check) for check in checks)
    standing.reinstate(certification.pk, reason="Mended", by=world.reviewer)
    assert [alarms(check) for check in checks] == ["", ""]

    reviews.accept(reviews.corrected(world, report.series, 1, steam_quality_pct=99.5), world.reviewer)
    assert all("superseded" in alarms(check) for check in checks)


def test_a_production_report_tells_how_its_permission_stands(world, on_page):
    certification = register.certification(world)
    renewals.passed(world, certification)
    pdf = read(certification.permissions.get().terms.get().report.file)
    assert "for Example Valve Works today: current" in on_page(pdf)


def test_both_still_verify_after_a_figure_of_the_design_is_filled_in(world, on_page, by_command):
    revision = designs.revision(world, lift=False)
    certification = reviews.certified(world, testruns.evaluated(world, series=testruns.opened(world, revision)))
    fill_in_figures(revision.pk, [NewFigure("2J3", "lift_in", 0.4)], by=world.engineer)
    for file in (certification.current.certificate, certification.current.reports.get().file):
        assert by_command(read(file)).record["outcome"] == "valid"
        assert not alarms(checking.check(read(file), authority.roots_pem()))
