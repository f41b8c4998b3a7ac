"""An installation on private PostgreSQL and Redis servers, which the test's own process is connected to as well."""

import os
import subprocess
import uuid
from contextlib import closing, contextmanager

import psycopg
import pytest
from django.contrib.contenttypes.models import ContentType
from django.core.management import call_command
from django.db import connection, connections

from portal.databases import database_at
from tests.harness.forking import ForkedCommand, run_forked
from tests.harness.processes import MANAGE, PATIENCE_SECONDS, Process, answer, free_port, wait_until
from tests.harness.servers import Postgres, Redis

QUICK = {"RELIEFCERT_JOB_LEASE": "3", "RELIEFCERT_JOB_RETRY": "0.1", "RELIEFCERT_JOB_SWEEP": "0.5"}


def child_environment(home, **variables):
    """For a process that shares nothing with this one but what is named here."""
    kept = {name: value for name, value in os.environ.items() if name not in ("DATABASE_URL", "REDIS_URL")}
    return kept | {"DJANGO_SETTINGS_MODULE": "tests.settings", "RELIEFCERT_TEST_HOME": str(home)} | variables


@contextmanager
def connected_to(url):
    """Point this process, and the threads that it starts, at another database."""
    before = connections.settings["default"], connections["default"]
    connections.settings["default"] = connections.configure_settings({"default": database_at(url)})["default"]
    connections["default"] = connections.create_connection("default")
    ContentType.objects.clear_cache()
    try:
        yield
    finally:
        connection.close()
        connections.settings["default"], connections["default"] = before
        ContentType.objects.clear_cache()


class Installation:
    """Starts ``reliefcert`` commands with one environment, and stops them all at the end.

    Each is a fork that has the libraries loaded, unless ``cold`` asks for a new interpreter.
    """

    def __init__(self, environment, *, cold=False):
        self.environment = environment
        self.cold = cold
        self.processes = []

    def start(self, *arguments, **variables):
        if self.cold:
            self.processes.append(Process([*MANAGE, *arguments], env=self.environment | variables))
        else:
            self.processes.append(ForkedCommand(arguments, self.environment | variables))
        return self.processes[-1]

    def run(self, *arguments, **variables):
        if not self.cold:
            return run_forked(arguments, self.environment | variables)
        options = {"capture_output": True, "text": True, "stdin": subprocess.DEVNULL, "timeout": PATIENCE_SECONDS}
        return subprocess.run([*MANAGE, *map(str, arguments)], env=self.environment | variables, **options)

    def start_worker(self, **variables):
        from certification.jobs.models import Heartbeat

        worker = self.start("worker", **variables)
        wait_until(Heartbeat.objects.filter(name__endswith=f":{worker.pid}").exists, "the worker", worker)
        return worker

    def start_web(self, command=("web",)):
        """Gives its address."""
        port = free_port()
        web = self.start(*command, "--host", "127.0.0.1", "--port", port, "--processes", 1)
        wait_until(lambda: answer(f"http://127.0.0.1:{port}/healthz") == 200, "the web process", web)
        return f"http://127.0.0.1:{port}"

    @contextmanager
    def holding_up_the_trail(self):
        """Whoever comes to write an audit entry waits, with the rest of their transaction done but not committed.

        Gives a function that waits until so many are held up.
        """
        waiters = "SELECT count(*) FROM pg_locks WHERE NOT granted AND relation = 'audit_entry'::regclass"
        with closing(psycopg.connect(self.environment["DATABASE_URL"])) as holder:
            holder.execute("LOCK audit_entry IN SHARE MODE")
            yield lambda count=1: wait_until(lambda: holder.execute(waiters).fetchone()[0] >= count, "a writer")

    def wait_for_jobs(self):
        from certification.jobs.models import UNFINISHED, Job

        running = [process for process in self.processes if process.running]
        wait_until(lambda: not Job.objects.filter(UNFINISHED).exists(), "the jobs to end", *running)

    def close(self):
        for process in self.processes:
            process.kill()
            print(process.log)


@pytest.fixture(scope="session")
def postgres(django_db_blocker):
    server = Postgres()
    try:
        server.execute("CREATE DATABASE migrated")
        with django_db_blocker.unblock(), connected_to(server.url("migrated")):
            call_command("migrate", verbosity=0)
        yield server
    finally:
        server.close()


@pytest.fixture
def redis_server():
    server = Redis()
    yield server
    server.stop()


@pytest.fixture
def installation(postgres, redis_server, smtp, settings, django_db_blocker):
    """Empty, with nothing running yet. Use ``make_world()`` with it, not the fixtures ``db`` or ``world``."""
    name = f"test_{uuid.uuid4().hex}"
    postgres.execute(f"CREATE DATABASE {name} TEMPLATE migrated")
    settings.REDIS_URL = settings.CELERY_BROKER_URL = redis_server.url
    servers = {"DATABASE_URL": postgres.url(name), "REDIS_URL": redis_server.url, "EMAIL_URL": smtp.url}
    started = Installation(child_environment(settings.HOME, **servers, **QUICK))
    with django_db_blocker.unblock(), connected_to(postgres.url(name)):
        yield started
        started.close()
    postgres.execute(f"DROP DATABASE {name} WITH (FORCE)")
