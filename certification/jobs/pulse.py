"""Do something in the database at intervals, beside the main work."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.db import Error, connection

logger = logging.getLogger(__name__)


@contextmanager
def every(seconds: float, action: Callable[[], object]) -> Iterator[None]:
    stop = threading.Event()
    if not connection.in_atomic_block:  # another connection would see nothing of it, and wait for its locks
        threading.Thread(target=_repeat, args=(seconds, action, stop), daemon=True).start()
    try:
        yield
    finally:
        stop.set()


def _repeat(seconds: float, action: Callable[[], object], stop: threading.Event) -> None:
    while not stop.wait(seconds):
        try:
            action()
        except Error as error:
            logger.warning("The database missed a sign of life: %s", error)
        finally:
            connection.close()
