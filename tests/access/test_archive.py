import json
from io import BytesIO
from zipfile import ZipFile

import pytest

from tests.access.planted import planted
from tests.access.rule import Rule
from tests.access.walker import Walker

pytestmark = pytest.mark.django_db


def test_a_certifications_file_holds_the_history_of_its_tests_and_their_review(records):
    archive = ZipFile(BytesIO(Walker(records, "reviewer").send(Rule("register:file", "@certification")).content))
    histories = {one["of"]: one["history"] for one in json.loads(archive.read("certification.json"))["histories"]}
    assert list(histories) == [str(one) for one in (records.listed_design, records.accepted.series, records.accepted)]
    details = [entry["details"] for entry in histories[str(records.accepted)]]
    assert [one["comment"] for one in details if "comment" in one] == [planted("certifiedcomment")]
    assert len([one for one in details if "meaning" in one]) == 3
