"""``verify_report``: check a signed report or certificate from the file alone."""

import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from datetime import UTC
from pathlib import Path
from typing import Any

from calculations.errors import Refusal
from certification.signing.formats import ROOTS_FILE
from certification.signing.verifying import MAX_BYTES, Signature
from certification.verification.checking import Check, check
from portal.commands import shared

ABOUT = (
    "Check every signature of a report or certificate, and work a report's result out again from the data inside it. "
    "The exit status is 0 only if it is fully signed and all of that holds."
)


def main(arguments: Sequence[str]) -> int:
    parser = shared.Parser("verify_report", ABOUT)
    parser.add_argument("pdf", type=Path, metavar="PDF")
    parser.add_argument("--trust", type=Path, metavar="ROOT.pem", help="default: this installation's roots")
    return shared.run(parser, arguments, _verify)


def _verify(options: Namespace) -> int:
    found = check(_read(options.pdf), _read(options.trust or _own_roots()))
    if options.json:
        shared.print_json(_record(options.pdf, found))
    else:
        _print(found)
    return 0 if found.holds else 1


def _own_roots() -> Path:
    path = Path(os.environ.get("RELIEFCERT_HOME", "var")) / ROOTS_FILE
    if not path.exists():
        raise Refusal(
            f"There is no root at {path}. Download it from the portal's /verify/ page and give it as --trust."
        )
    return path


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        raise Refusal(f"{path} cannot be read: {error.strerror}.") from error


def _record(path: Path, found: Check) -> dict[str, Any]:
    return {
        "file": str(path),
        "outcome": found.outcome,
        "message": found.outcome.label,
        **{name: found.data.get(name) for name in ("format", "uid", "number")},
        "verdict": found.verdict,
        "recomputes": found.recomputes,
        "signatures": [_signature(one) for one in found.signatures],
        "missing": found.missing,
        "problems": found.problems,
        "cautions": found.cautions,
    }


def _signature(signature: Signature) -> dict[str, Any]:
    return {
        "name": signature.name,
        "role": signature.statement.role,
        "meaning": signature.statement.meaning,
        "signed_at": signature.signed_at.astimezone(UTC).isoformat(),
        "time_stamp": signature.time_stamp.isoformat() if signature.time_stamp else None,
        "certificate_sha256": signature.fingerprint,
    }


def _print(found: Check) -> None:
    print(found.outcome.label, flush=True)
    for problem in found.problems:
        print(problem, file=sys.stderr)
    for caution in found.cautions:
        print(f"Today this would stop the signatures. {caution}", file=sys.stderr)
    if not found.signatures:
        return
    print("".join(filter(str.isprintable, found.title)), end="\n\n")
    signed = [(one.statement.role, one.name, f"{one.signed_at.astimezone(UTC):%F %R} UTC") for one in found.signatures]
    shared.print_table(("Role", "Signer", "Signed"), [*signed, *((one.title(), "", "no") for one in found.missing)])
    if found.verdict:
        print(f"\nVerdict as signed: {found.verdict.label.lower()}.", end=" ")
        print(f"The figures {'' if found.recomputes else 'do not '}recompute from the runs inside the file.", end="")
    print("\nOnly the portal's /verify/ page knows whether it has since been superseded, suspended or withdrawn.")
