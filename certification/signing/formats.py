"""The names under which documents carry their data. Files already handed out depend on them."""

DATA_FILE = "reliefcert.json"
REPORT = "reliefcert-report"
CERTIFICATE = "reliefcert-certificate"
