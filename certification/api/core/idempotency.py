"""Do a POST once, however often it is sent."""

import hashlib
import json
import re
from collections.abc import Callable
from datetime import timedelta
from typing import Any, cast

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.http import QueryDict
from django.utils import timezone
from rest_framework.request import Request

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.api.core.errors import RequestError
from certification.api.models import Receipt

HEADER = "Idempotency-Key"
KEY_PATTERN = "^[!-~]{1,200}$"
KEPT = timedelta(days=30)


def once(request: Request, act: Callable[[], Any]) -> tuple[Any, bool]:
    """The answer of ``act``, or else of the earlier request with this key; and whether it is the earlier one's.

    The receipt is written first and commits with the action. So a twin of the request waits at the receipt's unique
    index, and a crash leaves neither behind. A refusal leaves no receipt: the key can be used again.
    """
    if (key := request.headers.get(HEADER)) is None:
        return act(), False
    if not re.fullmatch(KEY_PATTERN, key):
        raise RequestError(400, f"{HEADER} takes up to 200 ASCII characters and no spaces, such as a UUID.")
    mark = {"fingerprint": _fingerprint(request)}
    with transaction.atomic():
        receipt, is_new = Receipt.objects.get_or_create(user=cast(User, request.user), key=key, defaults=mark)
        if not is_new:
            return _replay(receipt, **mark), True
        try:
            return _keep(receipt, act()), False
        except Refusal as refusal:  # caught in here, since an action may keep one step and refuse the next
            receipt.delete()
            refused = refusal
    raise refused


def forget_old_receipts() -> None:
    Receipt.objects.filter(created_at__lt=timezone.now() - KEPT).delete()


def _keep(receipt: Receipt, answer: Any) -> Any:
    receipt.answer = json.dumps(answer)
    receipt.save(update_fields=["answer"])
    return answer


def _replay(receipt: Receipt, fingerprint: str) -> Any:
    if receipt.fingerprint != fingerprint:
        raise Refusal(f"This {HEADER} was used for another request. Use a new key for each thing that you do.")
    return json.loads(receipt.answer)


def _fingerprint(request: Request) -> str:
    """Of the content, since a client draws a new multipart boundary for each attempt."""
    data = dict(request.data.lists()) if isinstance(request.data, QueryDict) else request.data
    return hashlib.sha256(json.dumps([request.path, data], sort_keys=True, default=_file_mark).encode()).hexdigest()


def _file_mark(file: UploadedFile) -> list[str | None]:
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    file.seek(0)
    return [file.name, digest.hexdigest()]
