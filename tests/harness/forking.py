"""Start a ``reliefcert`` command as a fork of a process that has imported the libraries already.

Importing them is over half of a start. The command is a real process all the same, with its own environment,
settings and connections, and it can be stopped and killed like any other.
"""

import gc
import multiprocessing
import os
import subprocess
import sys
import tempfile

from tests.harness.processes import MANAGE, PATIENCE_SECONDS, Process, wait_until

# None of these may read Django's settings when it is imported.
LIBRARIES = [
    "celery.apps.beat",
    "celery.apps.worker",
    "celery.worker.consumer",
    "cryptography.x509",
    "django.contrib.auth.hashers",
    "django.core.mail",
    "django.core.management",
    "django.db.migrations.executor",
    "django.forms",
    "django.template.defaulttags",
    "django.views.generic",
    "fido2.server",
    "gunicorn.app.base",
    "icalendar",
    "kombu.transport.redis",
    "kombu.transport.sqlalchemy",
    "numpy",
    "openpyxl",
    "psycopg",
    "pyhanko.sign.signers",
    "pyhanko.sign.validation",
    "pypdf",
    "weasyprint",
    "yaml",
    "calculations.evaluation",
    "calculations.rating",
    "calculations.requirements",
]

_forks = multiprocessing.get_context("forkserver")
_forks.set_forkserver_preload(LIBRARIES)


class ForkedCommand(Process):
    def __init__(self, arguments, environment):
        self._output = tempfile.NamedTemporaryFile("a+b")  # noqa: SIM115
        self._child = _Fork(arguments, environment, self._output.name, self._output.name)
        self.pid = self._child.pid


def run_forked(arguments, environment):
    """As ``subprocess.run``, with the output captured as text."""
    with tempfile.NamedTemporaryFile("r") as stdout, tempfile.NamedTemporaryFile("r") as stderr:
        child = _Fork(arguments, environment, stdout.name, stderr.name)
        try:
            status = child.wait(PATIENCE_SECONDS)
        finally:
            child.process.kill()
        return subprocess.CompletedProcess(arguments, status, stdout.read(), stderr.read())


class _Fork:
    """As much of ``subprocess.Popen`` as ``Process`` uses."""

    def __init__(self, arguments, environment, stdout, stderr):
        self.arguments = [str(argument) for argument in arguments]
        self.process = _forks.Process(target=_become_command, args=(self.arguments, environment, stdout, stderr))
        self.process.start()
        self.pid = self.process.pid
        wait_until(self._has_own_group, "the fork to leave our process group")

    def poll(self):
        return self.process.exitcode

    def wait(self, seconds):
        self.process.join(seconds)
        if self.poll() is None:
            raise subprocess.TimeoutExpired(self.arguments, seconds)
        return self.poll()

    def _has_own_group(self):
        try:
            return os.getpgid(self.pid) == self.pid
        except ProcessLookupError:
            return True


def _become_command(arguments, environment, stdout, stderr):
    os.setsid()
    gc.freeze()
    os.environ.clear()
    os.environ.update(environment)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(os.open(stdout, os.O_WRONLY | os.O_APPEND), 1)
    os.dup2(os.open(stderr, os.O_WRONLY | os.O_APPEND), 2)
    sys.argv = [MANAGE[1], *arguments]

    from portal.cli import main

    main()
