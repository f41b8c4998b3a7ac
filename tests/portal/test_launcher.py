import os
import signal
import socket
import sqlite3
from contextlib import closing

import pytest

from tests.harness.installation import Installation, child_environment
from tests.harness.processes import answer, fetch, free_port, wait_until

FIRST = ("--body", "Example Certifying Body", "--name", "Example Administrator", "--email", "first@example.org")


@pytest.fixture
def embedded(tmp_path):
    installation = Installation(child_environment(tmp_path))
    yield installation
    installation.close()


def workers(home):
    with closing(sqlite3.connect(home / "reliefcert.sqlite3")) as database:
        names = database.execute("SELECT name FROM jobs_heartbeat WHERE role = 'worker'").fetchall()
    return {int(name.rpartition(":")[2]) for (name,) in names}


def exists(pid):
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return False
    return True


def serve(embedded, port):
    portal = embedded.start("serve", "--workers", 1, "--processes", 1, *FIRST, PORT=str(port))
    wait_until(lambda: "Ctrl-C" in portal.log, "the greeting", portal)
    return portal


@pytest.mark.slow
def test_serve_starts_everything_revives_a_worker_and_stops_on_ctrl_c(embedded, tmp_path):
    port = free_port()
    site = f"http://127.0.0.1:{port}"
    portal = serve(embedded, port)
    link = next(word for word in portal.log.split() if word.startswith(f"{site}/") and word != f"{site}/")
    assert answer(link) == answer(f"{site}/static/common/site.css") == 200
    wait_until(lambda: "false" not in fetch(f"{site}/healthz"), "worker and scheduler", portal)

    [first] = workers(tmp_path)
    os.kill(first, signal.SIGKILL)
    [second] = wait_until(lambda: workers(tmp_path) - {first}, "a new worker", portal)

    assert portal.stop(signal.SIGINT) == 0
    assert answer(f"{site}/healthz") is None and not exists(second)
    assert "Traceback" not in portal.log

    demo = embedded.run("demo", PORT=str(port))
    assert demo.returncode == 2 and "holds real records" in demo.stderr

    serve(embedded, port).kill()
    wait_until(lambda: answer(f"{site}/healthz") is None and workers(tmp_path) == {first}, "the orphans to stop")


@pytest.mark.slow
def test_what_stops_a_start_is_said_in_a_sentence(embedded):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        outcomes = {"Choose another port": embedded.run("demo", PORT=str(taken.getsockname()[1]))}
    outcomes["reliefcert prepare"] = embedded.run("worker")
    outcomes["There is no installation"] = embedded.run("check_records")
    outcomes["RELIEFCERT_URL must be"] = embedded.run("prepare", RELIEFCERT_URL="portal.example.org")
    for words, done in outcomes.items():
        assert done.returncode == 2 and words in done.stderr and "Traceback" not in done.stderr
