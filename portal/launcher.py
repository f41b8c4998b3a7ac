"""Run web, workers and scheduler as children of one process, and stop them together."""

import os
import signal
import socket
import subprocess
import sys
import time
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from http.client import HTTPConnection, HTTPException

from calculations.errors import Refusal
from portal.startup import LAUNCHER

STOP_SECONDS = 8
START_SECONDS = 120
MOST_RESTARTS_A_MINUTE = 5


def add_address_options(parser: ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (%(default)s)")
    parser.add_argument("--port", type=_count, default=os.environ.get("PORT") or "8000", help="(PORT, or 8000)")
    parser.add_argument("--processes", type=_count, default=2, help="web processes (%(default)s)")


def add_options(parser: ArgumentParser) -> None:
    add_address_options(parser)
    parser.add_argument("--workers", type=_count, default=2, help="worker processes (%(default)s)")


def require_free(host: str, port: int) -> None:
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else "no such address"
        raise Refusal(f"Cannot listen on {host}:{port} ({cause}). Choose another port with PORT or --port.") from error


def run(options: Namespace, greeting: str) -> int:
    """Print the greeting once the portal answers, and go on until Ctrl-C or a signal to stop."""
    for stop in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if stop != signal.SIGHUP or signal.getsignal(stop) != signal.SIG_IGN:  # respect nohup
            signal.signal(stop, signal.default_int_handler)
    web = ["web", "--host", options.host, "--port", str(options.port), "--processes", str(options.processes)]
    children = [Child(command) for command in (web, *[["worker"]] * options.workers, ["beat"])]
    try:
        _await_answer(options, children)
        print(greeting, flush=True)
        while True:
            _watch(children)
    except KeyboardInterrupt:
        return 0
    finally:
        _stop([child.process for child in children])


class Child:
    def __init__(self, command: list[str]) -> None:
        self.command = command
        self.restarts: list[float] = []
        self.process = self._start()

    def revive(self) -> None:
        if self.process.poll() is None:
            return
        self.restarts = [moment for moment in self.restarts if moment > time.monotonic() - 60] + [time.monotonic()]
        if len(self.restarts) > MOST_RESTARTS_A_MINUTE:
            raise Refusal(f"The {self.command[0]} process keeps stopping, so the portal stops too. See the log above.")
        print(
            f"The {self.command[0]} process ended with status {self.process.returncode}; starting it again.",
            file=sys.stderr,
        )
        self.process = self._start()

    def _start(self) -> subprocess.Popen[bytes]:
        # In a session of its own, so that Ctrl-C reaches the launcher alone, which then lets each job finish.
        return subprocess.Popen(
            [sys.executable, *_entry_point(), *self.command],
            env=os.environ | {LAUNCHER: str(os.getpid())},
            stdin=subprocess.DEVNULL,
            start_new_session=True,
        )


def _entry_point() -> list[str]:
    """The script that started this process, so that the children run the same copy of the code."""
    return ["-m", "portal"] if sys.argv[0].endswith("__main__.py") else [sys.argv[0]]


def _watch(children: list[Child]) -> None:
    time.sleep(0.25)
    for child in children:
        child.revive()


def _await_answer(options: Namespace, children: list[Child]) -> None:
    deadline = time.monotonic() + START_SECONDS
    while not _answers({"0.0.0.0": "127.0.0.1", "::": "::1"}.get(options.host, options.host), options.port):
        if time.monotonic() > deadline:
            raise Refusal("The portal did not answer in time. See the log above.")
        _watch(children)


def _answers(host: str, port: int) -> bool:
    connection = HTTPConnection(host, port, timeout=5)
    try:
        connection.request("GET", "/healthz", headers={"Host": "localhost"})
        return connection.getresponse().status == 200
    except (OSError, HTTPException):
        return False
    finally:
        connection.close()


def _stop(processes: list[subprocess.Popen[bytes]]) -> None:
    for stop in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(stop, signal.SIG_IGN)
    for process in processes:
        process.terminate()
    deadline = time.monotonic() + STOP_SECONDS
    for process in processes:
        try:
            process.wait(max(0, deadline - time.monotonic()))
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()


def _count(text: str) -> int:
    if not text.isdecimal() or not 0 < int(text) < 65536:
        raise ArgumentTypeError(f"“{text}” is not a whole number from 1 to 65535")
    return int(text)
