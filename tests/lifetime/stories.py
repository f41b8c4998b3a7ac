"""Where walks begin. Each story is told in the walk's own steps, with no mistakes."""

from dataclasses import replace

from certification.designs.models import Revision
from certification.organizations.models import Organization
from certification.register.models import Certification
from certification.renewals.models import ProductionTest
from certification.reports.models import Report
from certification.testruns.models import Series
from tests.lifetime.steps import STEPS
from tests.lifetime.steps.designing import COMBINATION, DISK, VALVE


def do(walk, name, record, by=None, **choices):
    """The record is read afresh, as a page would read it."""
    if hasattr(record, "pk"):
        record = type(record).objects.get(pk=record.pk)
    step = STEPS[name]
    taken = walk.take(step, record, by or walk.somebody_for(step, record), **choices)
    assert not taken.refusal, walk.log[-1]
    return taken


def newest(model):
    return model.objects.latest("pk")


def designed(walk, device):
    do(walk, "register_design", walk.world.maker, device=device)
    return newest(Revision)


def flowed(walk, revision, method=None):
    do(walk, "open_series", revision, method=method)
    do(walk, "enter_certifying_runs", newest(Series))
    return newest(Series)


def submitted(walk, series):
    do(walk, "ask_for_report", series)
    report = newest(Report)
    do(walk, "sign_as_observer", report)
    do(walk, "sign_as_owner", report)
    return report


def certified(walk, revision):
    do(walk, "accept_report", submitted(walk, flowed(walk, revision)))
    return newest(Certification)


def sampled(walk, certification, holder=None, failing=0):
    do(walk, "pick_samples", certification, holder=holder or certification.holder)
    do(walk, "flow_samples", newest(ProductionTest), failing=failing)
    return newest(ProductionTest)


def permitted(walk, certification, holder=None):
    do(walk, "accept_report", submitted(walk, sampled(walk, certification, holder).series))
    return certification


def maker_and_assembler(walk):
    """Both may stamp, and a second design is being tested."""
    certification = permitted(walk, certified(walk, designed(walk, VALVE)))
    do(walk, "authorize_assembler", certification.design)
    permitted(walk, certification, walk.world.assembler_company)
    do(walk, "open_series", designed(walk, VALVE))
    do(walk, "time_passes", "days", days=40)


def renewal_due(walk):
    """The samples have passed in time, and the term ends in three weeks."""
    certification = permitted(walk, certified(walk, designed(walk, VALVE)))
    do(walk, "time_passes", "days", days=1805)
    submitted(walk, sampled(walk, certification).series)


def failed_sample(walk):
    """One has failed, and the two more are picked. Meanwhile a retest of the design is about to raise K."""
    revision = designed(walk, VALVE)
    certification = permitted(walk, certified(walk, revision))
    do(walk, "time_passes", "days", days=300)
    do(walk, "pick_further_samples", sampled(walk, certification, failing=1))
    do(walk, "open_series", revision)


def second_failure(walk):
    """Nobody has signed for it."""
    certification = permitted(walk, certified(walk, designed(walk, VALVE)))
    do(walk, "time_passes", "days", days=300)
    test = sampled(walk, certification, failing=1)
    do(walk, "pick_further_samples", test)
    do(walk, "flow_samples", test, failing=1)


def disks(walk):
    """The runs of a one-size report, which is still in review, are in an accepted three-size report."""
    revision = designed(walk, DISK)
    submitted(walk, flowed(walk, revision))
    do(walk, "open_series", revision, method="three-size")
    series = newest(Series)
    do(walk, "take_runs_of_one_size", series)
    do(walk, "enter_certifying_runs", series)
    do(walk, "accept_report", submitted(walk, series))
    permitted(walk, newest(Certification))
    do(walk, "open_series", revision, method="three-size")
    do(walk, "time_passes", "days", days=10)


def combination(walk):
    """It rests on its valve's certification too."""
    certified(walk, designed(walk, VALVE))
    designed(walk, replace(DISK, fluid=COMBINATION.fluid))
    revision = designed(walk, COMBINATION)
    do(walk, "name_valve_and_disk", revision)
    permitted(walk, certified(walk, revision))
    do(walk, "time_passes", "days", days=10)


def earlier_register(walk):
    """Two imported entries, one of them under a second record of a company."""
    body = walk.world.body
    do(walk, "import_entry", body)
    do(walk, "add_company", body)
    do(walk, "import_entry", body, holder=newest(Organization))
    do(walk, "add_company", body)
    do(walk, "time_passes", "days", days=10)


STORIES = [maker_and_assembler, renewal_due, failed_sample, second_failure, disks, combination, earlier_register]
