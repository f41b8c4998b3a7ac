from certification.jobs import queue
from certification.reports import actions
from tests.factories import testruns
from tests.factories.organizations import PASSWORD


def rendered(world, series=None, **options):
    """A report that waits for its observer; by default of nine acceptable runs."""
    series = series or testruns.evaluated(world)
    report = actions.request_report(series.pk, by=_signer(world, series), **options)
    queue.drain()
    report.refresh_from_db()
    series.refresh_from_db()
    assert report.file, queue.latest(actions.RENDER, report).error
    return report


def sign(report, by):
    return actions.sign_report(report.pk, by=by, password=PASSWORD)


def submitted(world, series=None, **options):
    """Signed by the observer and by the owner of the series."""
    report = rendered(world, series, **options)
    sign(report, report.series.observer)
    report = sign(report, _signer(world, report.series))
    if series:
        series.refresh_from_db()
    return report


def countersigned(world, series=None, **options):
    """With all three signatures, but with none of the consequences that a reviewer's decision has in the register."""
    return actions.countersign(submitted(world, series, **options), by=world.reviewer)


def _signer(world, series):
    return {world.assembler_company: world.assembler, world.rival_company: world.rival}.get(
        series.owner, world.engineer
    )
