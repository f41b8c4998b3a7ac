"""The real settings, in a throwaway home and with a fast password hash."""

import atexit
import gc
import os
import shutil
import tempfile
from pathlib import Path

if "RELIEFCERT_TEST_HOME" in os.environ:  # a child process of a test
    os.environ["RELIEFCERT_HOME"] = os.environ["RELIEFCERT_TEST_HOME"]
else:
    _home = tempfile.mkdtemp(prefix="reliefcert-tests-")
    atexit.register(shutil.rmtree, _home, ignore_errors=True)
    for _name in [name for name in os.environ if name.startswith(("RELIEFCERT_", "EMAIL_URL"))]:
        del os.environ[_name]
    os.environ.update(RELIEFCERT_HOME=_home, RELIEFCERT_QUEUE=Path(_home).name, RELIEFCERT_LOG_LEVEL="WARNING")

from portal.settings import *  # noqa: F403
from portal.settings import DATABASES, HOME, MAIL_DELIVERY_BACKEND

gc.set_threshold(50_000, 10, 10)  # at its usual pace, the collector slows every start and every layout

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True
MAIL_DELIVERY_BACKEND = MAIL_DELIVERY_BACKEND or "django.core.mail.backends.locmem.EmailBackend"
SIGNING_KEY_BITS = 2048

DATABASES["default"]["CONN_MAX_AGE"] = 0
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    DATABASES["default"]["TEST"] = {"NAME": str(HOME / "test.sqlite3")}  # a file, so that a worker can share it
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF; PRAGMA temp_store=MEMORY"
    DATABASES["default"]["OPTIONS"]["cached_statements"] = 4000  # savepoints, each with a new name, push others out
TWO_FACTOR_REQUIRED = False
