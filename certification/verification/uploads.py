"""Check a file that someone has sent, against this installation's roots."""

from django.core.files.uploadedfile import UploadedFile

from calculations.errors import Refusal
from certification.signing import authority
from certification.signing.verifying import MAX_BYTES
from certification.verification.checking import Check, check


def check_upload(upload: UploadedFile) -> Check:
    if not (trusted := authority.roots_pem()):
        raise Refusal("This portal has not signed any document yet.")
    return check(upload.read(MAX_BYTES + 1), trusted)
