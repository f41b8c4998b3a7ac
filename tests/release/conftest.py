import pytest

from tests.release import history

collect_ignore = ["inside"]  # Its scripts run against the release, not against this tree.


@pytest.fixture(scope="session")
def release():
    """The release's tree. Without it a test fails, and is not skipped: a shallow clone would hide a broken promise."""
    try:
        return history.tree_of()
    except history.MissingCommit as missing:
        pytest.fail(str(missing), pytrace=False)
