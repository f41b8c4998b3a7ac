"""Inspect a stranger's file in a process of its own, so that no file can exhaust the caller's memory or time."""

import contextlib
import os
import pickle
import resource
import subprocess
import sys

from certification.signing import verifying

MAX_MEMORY_BYTES = 2**30
MAX_SECONDS = 50
TOO_HARD = "The file takes more time or memory to read than a document of ours does, and was not checked."


def inspect_apart(pdf: bytes, roots: bytes) -> verifying.Inspection:
    """As ``verifying.inspect``, given the content of a file of roots."""
    verifying.require_pdf(pdf)
    verifying.load_roots(roots)
    try:
        child = subprocess.run(
            [sys.executable, "-P", "-m", __name__],
            input=pickle.dumps((pdf, roots)),
            env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
            capture_output=True,
            timeout=MAX_SECONDS,
            check=True,
        )
    except subprocess.SubprocessError:
        return verifying.Inspection((), (TOO_HARD,))
    return pickle.loads(child.stdout)


def _answer() -> None:
    with contextlib.suppress(ValueError):  # macOS has no such limit
        resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY_BYTES, MAX_MEMORY_BYTES))
    pdf, roots = pickle.load(sys.stdin.buffer)
    pickle.dump(verifying.inspect(pdf, verifying.load_roots(roots)), sys.stdout.buffer)


if __name__ == "__main__":
    _answer()
