"""The real settings, in a throwaway home and with a fast password hash."""

import atexit
import os
import shutil
import tempfile

if "RELIEFCERT_TEST_HOME" in os.environ:  # a child process of a test
    os.environ["RELIEFCERT_HOME"] = os.environ["RELIEFCERT_TEST_HOME"]
else:
    os.environ["RELIEFCERT_HOME"] = tempfile.mkdtemp(prefix="reliefcert-tests-")
    atexit.register(shutil.rmtree, os.environ["RELIEFCERT_HOME"], ignore_errors=True)
os.environ["RELIEFCERT_QUEUE"] = os.path.basename(os.environ["RELIEFCERT_HOME"])  # noqa: PTH119

from portal.settings import *  # noqa: F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True
MAIL_DELIVERY_BACKEND = MAIL_DELIVERY_BACKEND or "django.core.mail.backends.locmem.EmailBackend"  # noqa: F405
SIGNING_KEY_BITS = 2048
