#!/usr/bin/env python3
"""Give the same seeded random cases to a release and to this tree, and report where their answers differ."""

import sys
from pathlib import Path

if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
    from tests.release.compare.command import main

    sys.exit(main(sys.argv[1:]))
