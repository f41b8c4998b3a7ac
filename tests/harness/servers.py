"""A PostgreSQL and a Redis server that belong to one test run, on free ports of this machine."""

import os
import shutil
import signal
import subprocess
import tempfile
from contextlib import ExitStack, contextmanager
from pathlib import Path

import psycopg
import redis

from tests.harness.processes import Process, free_port, wait_until


def program(name):
    debian = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"), key=lambda path: float(path.parts[-3]))
    found = debian[-1] if debian else shutil.which(name)
    assert found, f"The tests need “{name}”. “make test” installs it, or says how to."
    return str(found)


class Postgres:
    def __init__(self):
        self.port = free_port()
        self._folder = tempfile.mkdtemp(prefix="reliefcert-postgres-")
        self._as_owner = {"cwd": self._folder}
        if os.geteuid() == 0:  # PostgreSQL does not run as root
            shutil.chown(self._folder, "nobody")
            self._as_owner["user"] = "nobody"
        options = ["--username=postgres", "--auth=trust", "--encoding=UTF8", "--locale=C.UTF-8", "--no-sync"]
        subprocess.run([program("initdb"), *options, "data"], check=True, stdout=subprocess.DEVNULL, **self._as_owner)
        self.start()

    def url(self, database="postgres"):
        return f"postgres://postgres@127.0.0.1:{self.port}/{database}"

    def start(self):
        options = ["-D", "data", "-h", "127.0.0.1", "-p", self.port, "-k", "", "-F"]
        self._process = Process([program("postgres"), *options], **self._as_owner)
        wait_until(self._answers, "PostgreSQL", self._process)

    def stop(self):
        """Cut every connection and roll back what was under way."""
        if self._process.running:
            os.kill(self._process.pid, signal.SIGINT)
        self._process.wait()

    def execute(self, statement):
        with psycopg.connect(self.url(), autocommit=True) as connection:
            connection.execute(statement)

    def close(self):
        self.stop()
        shutil.rmtree(self._folder)

    def _answers(self):
        try:
            self.execute("SELECT 1")
        except psycopg.OperationalError:
            return False
        return True


class Redis:
    """It keeps nothing on disk, so it always comes back empty."""

    def __init__(self):
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.start()

    def start(self):
        options = ["--bind", "127.0.0.1", "--port", self.port, "--save", "", "--appendonly", "no"]
        self.process = Process([program("redis-server"), *options])
        wait_until(self._answers, "Redis", self.process)

    def stop(self):
        self.process.kill()

    def _answers(self):
        try:
            with redis.Redis.from_url(self.url) as client:
                return client.ping()
        except redis.ConnectionError:
            return False


@contextmanager
def private_servers():
    """Gives the environment variables that lead to them."""
    with ExitStack() as servers:
        servers.callback((postgres := Postgres()).close)
        servers.callback((broker := Redis()).stop)
        postgres.execute("CREATE DATABASE reliefcert")
        yield {"DATABASE_URL": postgres.url("reliefcert"), "REDIS_URL": broker.url}
