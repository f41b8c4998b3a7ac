"""Someone who still has the release can verify today's documents, as long as their inputs use nothing new."""

import json
import subprocess
import sys

from certification.files.store import location, read
from certification.signing import authority
from tests.factories import reviews
from tests.release import files, history

EMPTY = (None, "", [], {})


def keys_of(data, place=""):
    """Every key at every depth, as in ``.runs.working.label``."""
    if isinstance(data, list):
        return {key for item in data for key in keys_of(item, place)}
    if isinstance(data, dict):
        return {key for name, item in data.items() for key in {f"{place}.{name}", *keys_of(item, f"{place}.{name}")}}
    return set()


def empty_keys(data, place=""):
    for name, item in data.items():
        if item in EMPTY:
            yield f"{place}.{name}"
        for inner in item if isinstance(item, list) else [item]:
            if isinstance(inner, dict):
                yield from empty_keys(inner, f"{place}.{name}")


def test_the_release_verifies_a_new_report_and_no_new_key_is_empty(world, tmp_path):
    listing = reviews.certified(world).current
    (tmp_path / "root.pem").write_bytes(authority.roots_pem())
    report = listing.reports.get().file
    command = [
        sys.executable,
        "manage.py",
        "verify_report",
        location(report),
        "--trust",
        tmp_path / "root.pem",
        "--json",
    ]
    answer = json.loads(subprocess.run(command, cwd=history.tree_of(), capture_output=True, check=False).stdout)
    assert (answer["outcome"], answer["problems"], answer["recomputes"]) == ("valid", [], True)

    of_reports = {key for name in files.NAMES for key in keys_of(files.report_data(name))}
    of_certificates = keys_of(files.inspected("certificate").data)
    for file, released in ((report, of_reports), (listing.certificate, of_certificates)):
        data = files.inspect(read(file), authority.roots_pem()).data
        assert set(empty_keys(data)) <= released
        assert {key for key in released if key.count(".") == 1} <= keys_of(data)
