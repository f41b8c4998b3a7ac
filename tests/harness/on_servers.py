"""Run a command with DATABASE_URL and REDIS_URL set to servers of its own.

python -m tests.harness.on_servers .venv/bin/pytest tests/browser
"""

import os
import subprocess
import sys

from tests.harness.servers import private_servers

if __name__ == "__main__":
    with private_servers() as urls:
        sys.exit(subprocess.run(sys.argv[1:], env=os.environ | urls).returncode)
