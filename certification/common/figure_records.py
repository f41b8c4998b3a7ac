"""A certified figure as it is stored in a listing or a production series."""

from typing import NotRequired, TypedDict, cast

from calculations.devices import CertifiedFigure
from calculations.evaluation.records import to_json


class FigureRecord(TypedDict):
    """The fields of ``CertifiedFigure`` as JSON. A record may lack any that has a default there."""

    method: str
    value: float
    fluid: NotRequired[str | None]
    capacity_unit: NotRequired[str | None]
    exponent: NotRequired[float | None]
    molecular_weight: NotRequired[float | None]
    specific_heat_ratio: NotRequired[float | None]
    compressibility: NotRequired[float | None]
    temperature_f: NotRequired[float | None]
    size: NotRequired[str | None]
    set_pressure_psig: NotRequired[float | None]


def as_record(figure: CertifiedFigure) -> FigureRecord:
    return cast(FigureRecord, to_json(figure))
