"""Start a process, wait for what it does, and stop it."""

import contextlib
import os
import signal
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
MANAGE = [sys.executable, str(CHECKOUT / "manage.py")]
PATIENCE_SECONDS = 120


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def fetch(url):
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url, timeout=60) as response:
        return response.read().decode()


def answer(url):
    """The status of a GET, or None."""
    try:
        fetch(url)
    except OSError as error:
        return getattr(error, "code", None)
    return 200


def wait_until(condition, what, *processes, seconds=PATIENCE_SECONDS):
    """The first true value of ``condition()``. It fails at once, with the log, if one of the processes ends."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline or not all(process.running for process in processes):
            raise AssertionError("\n".join([f"Gave up waiting for {what}.", *(process.log for process in processes)]))
        time.sleep(0.05)
    return value


class Process:
    """A command in a process group of its own, with its output kept."""

    def __init__(self, command, **options):
        self._output = tempfile.TemporaryFile("a+b")  # noqa: SIM115
        streams = {"stdin": subprocess.DEVNULL, "stdout": self._output, "stderr": self._output}
        self._child = subprocess.Popen([str(part) for part in command], start_new_session=True, **streams, **options)
        self.pid = self._child.pid

    @property
    def running(self):
        return self._child.poll() is None

    @property
    def log(self):
        return os.pread(self._output.fileno(), 10_000_000, 0).decode(errors="replace")

    def stop(self, how=signal.SIGTERM):
        """Signal the whole group, as a terminal does, and give the exit status."""
        if self.running:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(self.pid, how)
        return self.wait()

    def kill(self):
        return self.stop(signal.SIGKILL)

    def wait(self):
        try:
            return self._child.wait(PATIENCE_SECONDS)
        except subprocess.TimeoutExpired:
            self.kill()
            raise
