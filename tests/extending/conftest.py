import pytest

from certification.verification import checking
from tests.release import files


@pytest.fixture(autouse=True)
def _verified_in_this_process(monkeypatch):
    """A process for each file is slow, and these tests are about what the verifier then makes of its data."""
    monkeypatch.setattr(checking, "inspect_apart", files.inspect)
