"""What the commands that run the portal have in common."""

import functools
import gc
import os
import signal
import sys
import threading
import time
from collections.abc import Callable

import django
from django.core.exceptions import ImproperlyConfigured
from django.core.management import CommandError
from django.db import OperationalError

from calculations.errors import Refusal

LAUNCHER = "RELIEFCERT_LAUNCHER"
Main = Callable[[list[str]], int]


def in_sentences(main: Main) -> Main:
    """End a command that cannot start with a sentence and exit status 2."""

    @functools.wraps(main)
    def guarded(arguments: list[str]) -> int:
        try:
            return main(arguments)
        except OperationalError as error:
            print(f"The database cannot be used: {' '.join(str(error).split())}", file=sys.stderr)
        except (Refusal, CommandError, ImproperlyConfigured, OSError) as error:
            print(error, file=sys.stderr)
        except KeyboardInterrupt:
            return 130
        return 2

    return guarded


def start_process() -> None:
    """Set Django up for a web, worker or beat process."""
    django.setup()
    if LAUNCHER in os.environ:
        threading.Thread(target=_follow_launcher, args=(int(os.environ[LAUNCHER]),), daemon=True).start()
    else:
        from certification.operations.installation import require_ready

        require_ready()


def settle() -> None:
    """Once all is loaded: the collector passes over the libraries from now on, and runs less often."""
    gc.collect()
    gc.freeze()
    gc.set_threshold(20_000, 2, 2)


def _follow_launcher(launcher: int) -> None:
    """A launcher that is killed outright cannot stop its children."""
    while os.getppid() == launcher:
        time.sleep(1)
    os.kill(os.getpid(), signal.SIGTERM)
