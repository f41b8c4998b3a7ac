"""Read the data of a signed file. Whatever this version does not understand raises ``Unreadable``.

What describes a document may have keys that are not known here. What its figures rest on may not, since a key that is
passed over could change them.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from calculations.editions import get_edition
from calculations.evaluation import Basis, Evaluation, Run, records
from calculations.vocabulary import DeviceKind, Method, Section, Service
from certification.signing.formats import audit_head

_CERTIFICATE_TERMS = {"method": Method, "section": Section, "service": Service, "device_kind": DeviceKind}


@dataclass(frozen=True)
class ReportData:
    runs: list[Run]
    basis: Basis
    result: Evaluation


def read_report(data: dict[str, Any]) -> ReportData:
    with _as_unreadable():
        _require_identity(data, "tested_for")
        _value(data["design"], "type_number", str)
        runs = [records.run_from_json(run) for run in _value(data, "runs", list)]
        basis = records.basis_from_json(data["basis"])
        result = records.evaluation_from_json(data["result"])
        for edition in (basis.edition, result.edition):
            get_edition(edition)
    return ReportData(runs, basis, result)


def require_readable_certificate(data: dict[str, Any]) -> None:
    with _as_unreadable():
        _require_identity(data, "type_number", "holder")
        _value(data, "issue", int)
        for name, terms in _CERTIFICATE_TERMS.items():
            terms(data[name])
        for figure in _value(data, "figures", list):
            records.figure_from_json(figure)
        records.design_from_json(data["design"])
        for report in _value(data, "reports", list):
            get_edition(_value(report, "edition", str))


def _require_identity(data: dict[str, Any], *texts: str) -> None:
    UUID(_value(data, "uid", str))
    for name in ("number", *texts):
        _value(data, name, str)
    if audit_head(data) is None:
        raise ValueError("its head of the audit trail has another form")


def _value(data: dict[str, Any], name: str, kind: type) -> Any:
    if not isinstance(data[name], kind):
        raise TypeError(f"“{name}” has another form")
    return data[name]


@contextmanager
def _as_unreadable() -> Iterator[None]:
    try:
        yield
    except records.Unreadable:
        raise
    except KeyError as key:
        raise records.Unreadable(f"The data cannot be read: it has no {key}.") from key
    except (TypeError, ValueError) as problem:
        raise records.Unreadable(f"The data cannot be read: {str(problem).rstrip('.')}.") from problem
