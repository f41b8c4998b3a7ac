"""A genuine file of a later ReliefCert is ``unknown_format``. It is never accused of anything."""

import copy
import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from calculations.editions import RULES_VERSION
from certification.signing import rendering
from certification.verification.checking import Outcome
from tests.factories import signing
from tests.release import files

GONE = object()
CANNOT_READ = "this version of the portal cannot read"
ANY_DOCUMENT = [
    ("format", "reliefcert-permission"),
    ("format", ["reliefcert-report"]),
    ("version", 2),
    ("version", {"major": 1}),
    ("uid", "urn:report:1"),
    ("number", GONE),
    ("audit", GONE),
    ("audit.algorithm", "sha3"),
    ("audit.number", "12-b"),
]
REPORT = [
    ("runs.8.meter_serial", "M-1"),
    ("runs.0.fluid", "slurry"),
    ("runs.0.capacity", {"value": 1, "uncertainty": 0.1}),
    ("runs.0.test_date", "2026-03-01T10:00"),
    ("runs", {"V0": {}}),
    ("basis.witnessed_remotely", True),
    ("basis.method", "neural"),
    ("basis.method", "power-actuated"),  # known, but not in this Section
    ("basis.section", "XIII"),
    ("basis.edition", "2099"),
    ("basis.design.sizes.0.colour", "red"),
    ("basis.design.area_basis", "equivalent"),
    ("basis", GONE),
    ("design", "EX-1"),
    ("result.edition", "2099"),
    ("result.verdict", "acceptable_on_condition"),
    ("result.rules_version", "2.1"),
    ("result.rules_version", GONE),
    ("result.results.0.figure.confidence", 0.95),
    ("result.runs.0.standing", "doubted"),
    ("result.runs.0.working.0.footnote", "a"),
    ("result", None),
]
CERTIFICATE = [
    ("method", "neural"),
    ("section", "XIII"),
    ("service", "cryogenic"),
    ("device_kind", "buckling-pin"),
    ("figures.0.method", "neural"),
    ("figures.0.confidence", 0.95),
    ("figures", None),
    ("design.sizes.0.colour", "red"),
    ("design.fluids.0", "slurry"),
    ("reports.0.edition", "2099"),
    ("issue", GONE),
]


def changed(document, changes):
    """The data of a released document, with other values at such places as ``runs.0.fluid``."""
    data = copy.deepcopy(files.inspected(document).data)
    for place, value in changes.items():
        *path, last = [int(step) if step.isdigit() else step for step in place.split(".")]
        holder = data
        for step in path:
            holder = holder[step]
        if value is GONE:
            del holder[last]
        else:
            holder[last] = value
    return data


@pytest.mark.parametrize(
    ("document", "place", "value"),
    [("report", *one) for one in ANY_DOCUMENT + REPORT] + [("certificate", *one) for one in ANY_DOCUMENT + CERTIFICATE],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_of_an_unknown_format(document, place, value):
    today = {"result.rules_version": RULES_VERSION} if document == "report" else {}
    check = files.checked(changed(document, today | {place: value}), document)
    assert (check.outcome, check.holds, check.recomputes, check.data) == (Outcome.UNKNOWN_FORMAT, False, None, {})
    assert check.signatures and check.problems


@pytest.mark.parametrize("version", [0, RULES_VERSION, RULES_VERSION + 1])
def test_an_unknown_field_is_not_taken_for_a_corrected_rule(version):
    check = files.checked(changed("report", {"runs.0.meter_serial": "M-1", "result.rules_version": version}))
    assert check.outcome == Outcome.UNKNOWN_FORMAT
    assert "does not know the field meter_serial" in check.problems[0]


@pytest.mark.parametrize(
    ("change", "later", "outcome"),
    [
        ({}, 1, Outcome.VALID),
        ({"result.results.0.certified": 0.82}, 1, Outcome.UNKNOWN_FORMAT),
        ({"runs.0.capacity": None}, 1, Outcome.UNKNOWN_FORMAT),
        ({"result.results.0.certified": 0.82}, 0, Outcome.FIGURES_DIFFER),
        ({"runs.0.capacity": None}, 0, Outcome.FIGURES_DIFFER),
        ({"basis.method": "power-actuated"}, -1, Outcome.RULES_CORRECTED),
    ],
)
def test_only_the_same_rules_can_accuse(change, later, outcome):
    assert files.checked(changed("report", change | {"result.rules_version": RULES_VERSION + later})).outcome == outcome


@pytest.mark.parametrize("document", ["report", "certificate"])
def test_a_key_that_only_describes_the_document_may_be_added(document):
    assert files.checked(changed(document, {"remarks": "Fictional"}), document).outcome == Outcome.VALID


@pytest.mark.parametrize(
    ("document", "field", "change"),
    [
        ("report", "observer", {"runs.0.meter_serial": "M-1"}),
        ("report", "auditor", {}),
        ("certificate", "seal", {"figures.0.method": "neural"}),
    ],
)
def test_page_api_and_command_say_the_same(world, client, on_page, by_command, document, field, change):
    pdf = signing.signed(signing.document(field, data=changed(document, change)), field, world.observer)
    answer = by_command(pdf)
    assert (answer.status, answer.record["outcome"]) == (1, "unknown_format")
    page = on_page(pdf)
    assert CANNOT_READ in page and "Test Observer" in page
    assert "alert-danger" not in page and "do not follow" not in page
    by_api = client.post("/api/v1/verify/", {"file": SimpleUploadedFile("document.pdf", pdf)}).json()
    assert (by_api["outcome"], by_api["reliable"], by_api["notices"]) == ("unknown_format", False, [])


@pytest.mark.parametrize("content", ["[1, 2]", "<report/>", json.dumps({"format": "reliefcert-report", "version": 2})])
def test_data_of_another_shape_is_not_damage(world, by_command, monkeypatch, tmp_path, content):
    attachment = rendering.Attachment(string=content, name="reliefcert.json")
    monkeypatch.setattr(rendering, "_attachment", lambda data: attachment)
    pdf = signing.signed(signing.document("observer"), "observer", world.observer)
    assert by_command(pdf).record["outcome"] == "unknown_format"
    (tmp_path / "later.pdf").write_bytes(pdf)
    with pytest.raises(CommandError, match=CANNOT_READ):
        call_command("check_records", tmp_path / "later.pdf")
