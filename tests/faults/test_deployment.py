"""The commands of the compose file, as plain processes."""

import yaml
from django.urls import reverse

from certification.jobs.models import Job
from tests.factories import signing, testruns
from tests.factories.organizations import PASSWORD
from tests.faults.steps import add_runs, assert_evaluated_once, assert_rendered_once
from tests.harness.processes import CHECKOUT
from tests.harness.visitor import Visitor

SERVICES = yaml.safe_load((CHECKOUT / "docker/compose.yaml").read_text())["services"]


def test_two_web_processes_and_two_workers_share_the_work(installation, world, smtp):
    assert installation.run(*SERVICES["prepare"]["command"]).returncode == 0
    worker_check, beat_check = (SERVICES[name]["healthcheck"]["test"][2:] for name in ("worker", "beat"))
    assert installation.run(*worker_check).returncode == 1
    workers = [installation.start(*SERVICES["worker"]["command"]) for _ in range(2)]
    installation.start(*SERVICES["beat"]["command"])
    sites = [installation.start_web(SERVICES["web"]["command"]) for _ in range(2)]
    engineer, observer = Visitor(world.engineer), Visitor(world.observer)
    both = [testruns.opened(world), testruns.opened(world)]
    for series in both:
        add_runs(world, series)
    installation.wait_for_jobs()

    for site, series in zip(sites, both, strict=True):
        assert_evaluated_once(series)
        assert engineer.post(site + reverse("reports:request", args=[series.pk]))[0] == 200
    installation.wait_for_jobs()
    for series in both:
        assert_rendered_once(series.reports.get())

    report = both[0].reports.get()
    for site, signer in zip(sites, (observer, engineer), strict=True):
        assert signer.post(site + reverse("reports:sign", args=[report.pk]), password=PASSWORD)[0] == 200
    found = signing.inspected(engineer.get(sites[0] + reverse("reports:download", args=[report.pk]))[1])
    assert len(found.signatures) == 2 and not found.problems
    installation.wait_for_jobs()
    assert len(smtp.to(world.reviewer)) == 1
    assert not Job.objects.exclude(status="done").exists()
    assert all(worker.running for worker in workers)
    assert installation.run(*worker_check).returncode == installation.run(*beat_check).returncode == 0
