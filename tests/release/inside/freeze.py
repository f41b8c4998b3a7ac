"""``freeze.py FOLDER``: how the release made the files in ``tests/release/frozen``. No test runs it."""

# ruff: noqa: E402
import gzip
import sys
from dataclasses import replace
from io import BytesIO
from pathlib import Path

import django
from pyhanko.pdf_utils.reader import PdfFileReader

django.setup()

import flow_tests
from story import certified_and_permitted

from certification.files.store import read
from certification.signing import authority
from tests.factories import reports, testruns

DISK = {"kind": "rupture-disk"}
WITHOUT_K = [replace(run, specific_heat_ratio=None) for run in flow_tests.nine("gas", "K")]
SERIES = {
    "coefficient-gas": ("coefficient", "gas", {}, flow_tests.nine("gas", "G")),
    "slope": ("slope", "air", {}, flow_tests.four("air", "S")),
    "three-valve": ("three-valve", "steam", {"section": "IV", "service": "hot-water"}, flow_tests.weighed()),
    "flow-factor": ("flow-factor", "water", {}, flow_tests.four("water", "F")),
    "log-line": ("log-line", "water", {}, flow_tests.four("water", "L")),
    "power-actuated": (
        "power-actuated",
        "steam",
        {"kind": "power-actuated", "section": "I"},
        flow_tests.power_actuated(),
    ),
    "one-size": ("one-size", "air", DISK, flow_tests.on_the_rig()),
    "three-size": ("three-size", "air", DISK, flow_tests.nine_disks()),
    "combination": ("combination", "air", {"kind": "disk-combination"}, flow_tests.combination()),
    "overstated-gas-without-k": ("coefficient", "gas", {}, WITHOUT_K),
    "overstated-later-disks": ("one-size", "air", DISK, flow_tests.later_disks()),
}


def keep_data(path, pdf):
    attachment = PdfFileReader(BytesIO(pdf)).root["/Names"]["/EmbeddedFiles"]["/Names"][1].get_object()
    path.write_bytes(gzip.compress(attachment["/EF"]["/F"].data, mtime=0))


def main(folder):
    world, certification = certified_and_permitted()
    report = read(certification.current.reports.get().file)
    (folder / "report.pdf").write_bytes(report)
    (folder / "certificate.pdf").write_bytes(read(certification.current.certificate))
    (folder / "root.pem").write_bytes(authority.roots_pem())
    keep_data(folder / "coefficient.json.gz", report)
    keep_data(folder / "production.json.gz", read(certification.permissions.get().terms.get().report.file))
    for name, (method, fluid, design, runs) in SERIES.items():
        series = testruns.evaluated(world, runs, flow_tests.opened(world, method, fluid, **design))
        keep_data(folder / f"{name}.json.gz", read(reports.submitted(world, series).file))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
