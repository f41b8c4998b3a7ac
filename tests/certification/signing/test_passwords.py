from datetime import timedelta

import pytest
import time_machine
from django.db import transaction
from django.utils import timezone

from calculations.errors import Refusal
from certification.audit import trail
from certification.signing import passwords
from tests.factories.organizations import PASSWORD, person


def fail(user, times):
    for _ in range(times):
        with pytest.raises(Refusal, match="password is wrong"):
            passwords.confirm(user, "a guess")


def test_five_failures_stop_even_the_right_password_for_a_while(signer):
    fail(signer, 5)
    with pytest.raises(Refusal, match="Too many"):
        passwords.confirm(signer, PASSWORD)
    passwords.confirm(person("other"), PASSWORD)
    with time_machine.travel(timezone.now() + timedelta(minutes=16)):
        passwords.confirm(signer, PASSWORD)
    assert [entry.action for entry in trail.history(signer)] == ["signing.password_refused"] * 5


def test_the_right_password_starts_the_count_again(signer):
    for _ in range(2):
        fail(signer, 4)
        passwords.confirm(signer, PASSWORD)


def test_it_cannot_be_called_where_a_rollback_would_undo_the_count(signer):
    with transaction.atomic(), pytest.raises(RuntimeError):
        passwords.confirm(signer, "a guess")
