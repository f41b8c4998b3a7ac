from datetime import UTC, datetime

import pytest
import time_machine


@pytest.fixture
def clock():
    """``clock(2022, 6, 1)`` moves to noon of that day. It starts on 10 January 2022."""
    with time_machine.travel(datetime(2022, 1, 10, 12, tzinfo=UTC)) as traveller:
        yield lambda *day: traveller.move_to(datetime(*day, 12, tzinfo=UTC))
