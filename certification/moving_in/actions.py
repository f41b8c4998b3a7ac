"""Send a sheet, settle what it leaves open, and import it. A worker does the reading and the writing."""

from collections.abc import Mapping

from django.db import transaction
from django.utils import timezone

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.audit import trail
from certification.common.errors import Conflict
from certification.common.records import lock
from certification.files.store import read, store
from certification.jobs import queue
from certification.moving_in.models import Import
from certification.moving_in.plan import Plan, make_plan
from certification.moving_in.writing import write
from certification.organizations.roles import is_body_administrator, require
from certification.register.actions.listings import lock_numbers
from certification.sheets import ReadOptions, limits
from certification.sheets.files import why_too_large

PREVIEW = "moving_in.preview"
WRITE = "moving_in.write"


def require_administrator(user: User) -> None:
    require(is_body_administrator(user), "an administrator of the designated organization")


@transaction.atomic
def send_sheet(name: str, content: bytes, *, by: User) -> Import:
    require_administrator(by)
    if len(content) > limits.MOST_BYTES:
        raise Refusal(why_too_large(content))
    sent = Import.objects.create(file=store(content, name), uploaded_by=by)
    trail.record("import.uploaded", sent, by=by, sha256=sent.file.sha256)
    queue.enqueue(PREVIEW, subject=sent, import_id=sent.pk)
    return sent


@transaction.atomic
def answer(import_id: int, answers: Mapping[str, str], *, by: User) -> Import:
    sent = _lock_open(import_id, by)
    sent.answers, sent.preview = {**sent.answers, **answers}, None
    sent.save()
    trail.record("import.questions_answered", sent, by=by, answers=dict(answers))
    queue.enqueue(PREVIEW, subject=sent, import_id=sent.pk)
    return sent


@transaction.atomic
def confirm(import_id: int, *, by: User) -> Import:
    sent = _lock_open(import_id, by)
    if not sent.preview or sent.preview["problems"] or sent.preview["questions"] or not sent.preview["new"]:
        raise Conflict("The preview shows nothing that can be imported.")
    sent.confirmed_by = by
    sent.save()
    trail.record("import.confirmed", sent, by=by)
    queue.enqueue(WRITE, subject=sent, import_id=sent.pk)
    return sent


def make_preview(import_id: int) -> None:
    sent = Import.objects.get(pk=import_id)
    if sent.preview is None:
        preview = _plan(sent).preview()
        Import.objects.filter(pk=import_id, answers=sent.answers, preview__isnull=True).update(preview=preview)


@transaction.atomic
def carry_out(import_id: int) -> None:
    """All or nothing. The lock on the numbers keeps a second import, or a new certification, from coming between."""
    sent = lock(Import.objects.all(), import_id)
    if sent.imported_at or not sent.confirmed_by or not sent.preview:
        return
    if not is_body_administrator(sent.confirmed_by):
        raise Refusal(
            f"{sent.confirmed_by}, who confirmed this import, no longer acts as an administrator of the designated "
            "organization. Nothing was imported; send the file again."
        )
    lock_numbers()
    plan = _plan(sent)
    plan.check(sent.preview["digest"])
    write(plan, sent, sent.confirmed_by)
    sent.imported_at = timezone.now()
    sent.save()
    counts = {"certifications": len(plan.new), "new_companies": len(plan.new_companies)}
    trail.record("import.completed", sent, by=sent.confirmed_by, sha256=sent.file.sha256, **counts)


def _plan(sent: Import) -> Plan:
    return make_plan(read(sent.file), ReadOptions().answered(sent.answers))


def _lock_open(import_id: int, by: User) -> Import:
    require_administrator(by)
    sent = lock(Import.objects.all(), import_id)
    if sent.confirmed_by:
        raise Conflict("This import has been confirmed already.")
    return sent
