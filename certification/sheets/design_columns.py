"""The columns of a sheet of a design's sizes. Each field is one of ``calculations.devices.Size``."""

from dataclasses import replace

from certification.sheets.spec import Column, Kind


def _figure(field: str, name: str, unit: str, *spellings: str) -> Column:
    return Column(field, name, Kind.NUMBER, (unit,), spellings, positive=True)


def _pressure(field: str, name: str, *words: str) -> Column:
    spellings = (f"{word} {rest}" for word in words for rest in ("pressure", "set pressure"))
    return _figure(field, name, "psig", *spellings)


AREA = _figure("area_in2", "Flow area", "in²", "Area", "Orifice area", "Net flow area")
INLET = Column("inlet", "Inlet", spellings=("Inlet size", "Nominal inlet", "Nominal size", "Inlet NPS", "NPS"))
ORIFICE_LETTER = Column("orifice_letter", "Orifice letter", spellings=("Orifice designation",))
PRESSURE_RANGE = (
    _pressure("min_pressure_psig", "Lowest set pressure", "Min", "Minimum"),
    _pressure("max_pressure_psig", "Highest set pressure", "Max", "Maximum"),
)
SIZE_COLUMNS = (
    Column("name", "Size", required=True),
    *(replace(column, required=True) for column in PRESSURE_RANGE),
    AREA,
    INLET,
    ORIFICE_LETTER,
    _figure("inlet_diameter_in", "Inlet diameter", "in", "Inlet bore"),
    _figure("diameter_in", "Diameter", "in", "Throat diameter", "Seat diameter", "Throat or seat diameter"),
    _figure("lift_in", "Lift", "in", "Rated lift", "Minimum lift", "Full lift"),
    _figure("seat_angle_deg", "Seat angle", "deg"),
)
