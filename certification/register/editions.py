"""A listing is rated by one edition of the Code, so all its figures must have been earned under that edition."""

from collections.abc import Sequence

from calculations.editions import current_edition
from certification.common.errors import Conflict
from certification.register.models import Certification, Entry
from certification.reports.models import Report


def editions_of(certification: Certification, entries: Sequence[Entry]) -> list[str]:
    """The editions of the figures that the certification would list. There is at least one."""
    report_ids = [entry["report"] for entry in entries if entry["report"] is not None]
    found = set(Report.objects.filter(pk__in=report_ids).values_list("series__edition", flat=True))
    if len(report_ids) < len(entries) or not entries:
        # An imported figure has no report. It keeps the edition under which it is listed now.
        found.add(certification.listing.edition if certification.listing else current_edition().key)
    return sorted(found)


def mixing_problem(certification: Certification, entries: Sequence[Entry]) -> str:
    """Empty if the figures can stand in one listing."""
    editions = editions_of(certification, entries)
    if len(editions) == 1:
        return ""
    return (
        f"{certification} would list figures of the editions {' and '.join(editions)} together. "
        "To move it to another edition, one series must test every size and set pressure that it lists."
    )


def sole_edition(certification: Certification, entries: Sequence[Entry]) -> str:
    if problem := mixing_problem(certification, entries):
        raise Conflict(problem)
    return editions_of(certification, entries)[0]
