from certification.jobs.registry import job
from certification.moving_in import actions


@job(actions.PREVIEW)
def preview(import_id: int) -> None:
    actions.make_preview(import_id)


@job(actions.WRITE)
def write(import_id: int) -> None:
    actions.carry_out(import_id)
