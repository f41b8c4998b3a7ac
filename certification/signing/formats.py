"""The names that signed files, and the commands that check them, depend on."""

DATA_FILE = "reliefcert.json"
REPORT = "reliefcert-report"
CERTIFICATE = "reliefcert-certificate"
ROOTS_FILE = "keys/roots.pem"
"""Under the installation's home."""
