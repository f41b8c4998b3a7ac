"""A report's links in words."""

from django.db.models import Model

from certification.designs.models import Revision
from certification.evidence.models import Link
from certification.evidence.tracing import VALIDITIES
from certification.organizations.models import Validity
from certification.reports.models import Report
from certification.testruns.models import Run

Kind = Link.Kind
MODELS: dict[str, type[Model]] = {
    **{kind: model for model, kind in VALIDITIES.items()},
    Kind.REVISION: Revision,
    Kind.RUN: Run,
    Kind.REPORT: Report,
}
"""The records that each kind of link names. A version of the rules is only a number."""


def basis_of(report: Report) -> list[tuple[str, str]]:
    """For each kind of link that it has: the kind's name, and the records, one a line."""
    links = list(report.links.all())
    found = []
    for kind in Kind:
        ids = [link.record_id for link in links if link.kind == kind]
        if not ids:
            continue
        if kind == Kind.RULES:
            words = ", ".join(map(str, ids))
        elif kind == Kind.RUN:
            numbers = Run._base_manager.filter(pk__in=ids, series=report.series_id).values_list("number", flat=True)
            words = ", ".join(map(str, sorted(numbers)))
        else:
            words = "\n".join(map(_named, MODELS[kind]._base_manager.filter(pk__in=ids)))
        found.append((str(kind.label), words))
    return found


def _named(record: Model) -> str:
    if not isinstance(record, Validity):
        return str(record)
    withdrawn = f", withdrawn from {record.withdrawn_from}" if record.withdrawn_from else ""
    return f"{record}, {record.valid_from} to {record.valid_until}{withdrawn}"
