from django.db import transaction

from certification.accounts.models import User
from certification.common.errors import Conflict
from certification.jobs import queue
from certification.operations.queries import failed_jobs
from certification.organizations.roles import is_body_administrator, require


def require_operator(user: User) -> None:
    require(is_body_administrator(user), "an administrator of the certifying body")


def retry_job(job_id: int, *, by: User) -> None:
    require_operator(by)
    queue.retry(job_id, by=by)


@transaction.atomic
def retry_all(*, by: User) -> None:
    require_operator(by)
    ids = list(failed_jobs().select_for_update().order_by("pk").values_list("pk", flat=True))
    if not ids:
        raise Conflict("No failed job is left.")
    for job_id in ids:
        queue.retry(job_id, by=by)
