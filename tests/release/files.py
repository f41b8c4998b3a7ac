"""The files that the release made, and a quick way to have them verified."""

import gzip
import json
from dataclasses import replace
from functools import cache
from pathlib import Path
from unittest import mock

from certification.signing import verifying
from certification.verification import checking

FROZEN = Path(__file__).with_name("frozen")
ROOTS = (FROZEN / "root.pem").read_bytes()
NAMES = sorted(path.name.removesuffix(".json.gz") for path in FROZEN.glob("*.json.gz"))
OVERSTATED = [name for name in NAMES if name.startswith("overstated-")]
HONEST = [name for name in NAMES if name not in OVERSTATED]


def report_data(name):
    return json.loads(gzip.decompress((FROZEN / f"{name}.json.gz").read_bytes()))


def inspect(pdf, roots):
    """As ``inspect_apart``, but in this process, whose clock a test can move."""
    return verifying.inspect(pdf, verifying.load_roots(roots))


@cache
def inspected(document):
    return inspect((FROZEN / f"{document}.pdf").read_bytes(), ROOTS)


def checked(data, document="report"):
    """The verifier's answer if the frozen document's signatures covered this data."""
    found = replace(inspected(document), data=data)
    with mock.patch.object(checking, "inspect_apart", lambda pdf, roots: found):
        return checking.check(b"", b"")
