"""``story.py FOLDER``: the release fills its installation with a short story, and writes down what it holds."""

# ruff: noqa: E402
import json
import sys
from pathlib import Path

import django
from django.apps import apps
from django.core.management import call_command

django.setup()

import flow_tests

from certification.files.store import location
from certification.operations import installation
from certification.register import certificate
from certification.renewals.actions import Pick
from certification.reports import document
from tests.factories import organizations, renewals, reports, reviews, signing, testruns


def certified_and_permitted():
    """A design earns a K of 0.810, and two production samples then earn the permission to stamp."""
    installation.prepare()
    world = organizations.make_world()
    series = testruns.evaluated(world, flow_tests.nine("steam"), flow_tests.opened(world, "coefficient", "steam"))
    certification = reviews.certified(world, series)
    samples = [Pick(f"P{number}", "Small", 100, "") for number in (1, 2)]
    test = renewals.scheduled(world, certification, samples=samples)
    today = flow_tests.days_ago(0)
    runs = [flow_tests.valve(one.serial, "Small", 100, 0.9, "steam", test_date=today) for one in samples]
    testruns.evaluated(world, runs, test.series, by=world.technician)
    renewals.accepted(world, test)
    return world, certification


def main(folder):
    # Real data and real signatures, on one page that is quick to lay out. The frozen files have the real pages.
    document.render_pdf = lambda _, __, data: signing.document("observer", "manufacturer", "reviewer", data=data)
    certificate.render_pdf = lambda _, __, data: signing.document("seal", data=data)
    world, certification = certified_and_permitted()
    series = testruns.evaluated(world, flow_tests.four("air", "S"), flow_tests.opened(world, "slope", "air"))
    waiting = reports.submitted(world, series)
    files = [certification.current.certificate, certification.current.reports.get().file]
    files.append(certification.permissions.get().terms.get().report.file)
    call_command("backup", folder / "backup.zip")
    told = {
        "documents": [str(location(file)) for file in files],
        "waiting_report": waiting.pk,
        "tables": {model._meta.label: list(model._base_manager.order_by("pk").values()) for model in apps.get_models()},
    }
    (folder / "story.json").write_text(json.dumps(told, default=str))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
