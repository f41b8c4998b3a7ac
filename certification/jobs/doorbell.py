"""Tell the workers that there is something to do. A ring that is lost costs only the wait for the next sweep."""

import logging
import threading

from certification.jobs import broker

logger = logging.getLogger(__name__)

WORK = "reliefcert.work"
MOST_RINGS = 8
PATIENCE_SECONDS = 0.5
_ringers = threading.BoundedSemaphore(4)


def ring(jobs: int = 1) -> None:
    """Never raises, and returns in half a second whatever the broker does."""
    if jobs and _ringers.acquire(blocking=False):
        ringer = threading.Thread(target=_publish, args=(min(jobs, MOST_RINGS),), daemon=True)
        ringer.start()
        ringer.join(PATIENCE_SECONDS)


def _publish(rings: int) -> None:
    try:
        broker.publish(WORK, rings)
    except Exception as error:
        logger.warning("The broker cannot be reached, so the work waits for the next sweep: %s", error)
    finally:
        _ringers.release()
