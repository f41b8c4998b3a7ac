from certification.jobs.registry import job
from certification.reports import actions


@job(actions.RENDER)
def render(report_id: int) -> None:
    actions.render_report(report_id)


@job(actions.REMAKE)
def remake(report_id: int) -> None:
    actions.remake_report(report_id)
