"""Run a command with DATABASE_URL and REDIS_URL set to servers of its own.

python -m tests.harness.on_servers .venv/bin/pytest tests/browser
"""

import os
import subprocess
import sys
from contextlib import ExitStack

from tests.harness.servers import Postgres, Redis

if __name__ == "__main__":
    with ExitStack() as servers:
        servers.callback((postgres := Postgres()).close)
        servers.callback((redis := Redis()).stop)
        postgres.execute("CREATE DATABASE reliefcert")
        urls = {"DATABASE_URL": postgres.url("reliefcert"), "REDIS_URL": redis.url}
        sys.exit(subprocess.run(sys.argv[1:], env=os.environ | urls).returncode)
