from contextlib import contextmanager

from django.db import transaction


@contextmanager
def rolled_back():
    """A bare savepoint, since the check of a signer's password refuses to run inside an atomic block."""
    savepoint = transaction.savepoint()
    try:
        yield
    finally:
        transaction.set_rollback(False)
        transaction.savepoint_rollback(savepoint)
        transaction.savepoint_commit(savepoint)
