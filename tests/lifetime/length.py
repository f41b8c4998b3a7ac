"""How long these tests run. CI takes the quick run."""

import os

MINUTES = float(os.environ.get("LIFETIME_MINUTES") or 0)
"""Set it for a long run: walks go on for that long, and every device is tried in every service and fluid."""
FIRST_SEED = int(os.environ.get("LIFETIME_SEED") or 1)
