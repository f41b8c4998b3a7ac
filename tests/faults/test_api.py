"""The API on real web processes, a real worker, PostgreSQL and Redis."""

import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import requests
from django.db import connection

from certification.api.models import Receipt
from certification.testruns.actions import place_order
from certification.testruns.models import Run, Series
from tests.factories import designs, testruns
from tests.factories.api import ROOT, csv_of, new_series, row_of, secret_of
from tests.harness.processes import PATIENCE_SECONDS, wait_until

MANUAL = Path(__file__).parents[2] / "docs" / "api.md"


@pytest.fixture(autouse=True)
def _direct(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")


def test_the_manuals_example(installation, world, tmp_path):
    place_order(designs.revision(world).pk, laboratory_id=world.laboratory.pk, by=world.engineer)
    (tmp_path / "runs.csv").write_bytes(csv_of([row_of(run) for run in testruns.nine_runs()[1:]]).read())
    (program,) = re.findall(r"```python\n(.*?)```", MANUAL.read_text(), re.DOTALL)
    installation.start_worker()
    given = {"PORTAL": installation.start_web(), "TOKEN": secret_of(world.technician, ["tests"])}

    options = {"cwd": tmp_path, "env": os.environ | given, "timeout": 3 * PATIENCE_SECONDS}
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, **options)

    assert done.returncode == 0, done.stderr
    verdict, certified = done.stdout.split()[:2]
    assert (verdict, certified) == ("acceptable", "0.855")  # 194.5 kg/h is a K_D of 0.9503
    assert Run.objects.count() == 9
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF")


def test_a_post_takes_effect_once_through_a_crash_and_a_race(installation, world):
    headers, body = {"Authorization": f"Bearer {secret_of(world.engineer)}", "Idempotency-Key": "k"}, new_series(world)

    def post(site):
        return requests.post(f"{site}{ROOT}series/", json=body, headers=headers, timeout=PATIENCE_SECONDS)

    doomed, process = installation.start_web(), installation.processes[-1]
    site = installation.start_web()
    with ThreadPoolExecutor() as pool:
        with installation.holding_up_the_trail() as held_up:
            lost = pool.submit(post, doomed)
            held_up()
            twins = [pool.submit(post, site) for _ in range(3)]
            wait_until(lambda: _waiting() == 4, "the repeats to wait for the first")
            process.kill()
        assert isinstance(lost.exception(), requests.ConnectionError)
        answers = [twin.result() for twin in twins]

    assert [(one.status_code, one.json()["id"]) for one in answers] == [(201, Series.objects.get().pk)] * 3
    assert sum("Idempotent-Replayed" in one.headers for one in answers) == 2
    assert Receipt.objects.count() == 1


def _waiting():
    with connection.cursor() as cursor:
        cursor.execute("SELECT count(*) FROM pg_locks WHERE NOT granted")
        return cursor.fetchone()[0]
