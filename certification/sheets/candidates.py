"""Which field an unread figure could be, by its unit, its words and its size."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from statistics import median

from calculations.evaluation.possible import BAROMETER_PSIA
from calculations.units import UNITS, Unit, to_us
from calculations.vocabulary import Configuration, Fluid
from certification.sheets.cells import Cell, Shown
from certification.sheets.columns import BY_FIELD
from certification.sheets.doubts import doubt_about
from certification.sheets.fluids import LEAST_STEAM_F
from certification.sheets.headings import Vocabulary, names_in, suits, units_named
from certification.sheets.numbers import parse_number
from certification.sheets.spec import Reach
from certification.sheets.table import Figure, Record
from certification.sheets.values import figure_of, same_figure
from certification.sheets.words import OTHER_THINGS, words

_NEAR_SET = ("opening_pressure_psig", "reseat_pressure_psig", "flow_pressure_psig")
_STATED_BY = {
    "blowdown": "reseat_pressure_psig",
    "overpressure": "flow_pressure_psig",
    "moisture_pct": "steam_quality_pct",
}
TELLING_WORDS = {
    "opening_pressure_psig": "pop popping open opening opened lift lifting burst crack cracking found",
    "reseat_pressure_psig": "reseat reseating reseated close closing closed reseal reclose",
    "flow_pressure_psig": "flow flowing relief relieving inlet vessel tank drum upstream",
    "back_pressure_psig": "back backpressure outlet exhaust downstream discharge header",
    "barometer_psia": "baro barom barometer barometric atm atmospheric atmosphere ambient altitude elevation",
    "temperature_f": "temperature t1 tin",
    "superheat_f": "superheat superheated",
    "steam_quality_pct": "quality dryness dry",
    "moisture_pct": "moisture wetness",
    "blowdown": "blowdown",
    "overpressure": "overpressure accumulation op",
    "molecular_weight": "molecular molar mw mol",
    "specific_heat_ratio": "cp cv heats isentropic adiabatic k",
    "compressibility": "compressibility z",
    "area_in2": "area",
    "orifice_diameter_in": "throat bore orifice nozzle",
    "lift_in": "lift travel stroke",
    "capacity": "capacity flow",
    "marked_burst_pressure_psig": "burst disk marked",
    "collected_mass_lb": "collected condensate",
    "test_length_min": "duration time length",
}
"""The fields that an unread value may be, with words that point to each."""
_BY_WORDS_ONLY = ("orifice_diameter_in", "lift_in", "superheat_f", "moisture_pct")
_OTHER_PARTS = frozenset({"inlet", "outlet", "pipe", "curtain", "seat", "condenser", "cooling", "purge", "pilot"})


@dataclass(frozen=True)
class Unread:
    heading: str
    name_words: frozenset[str]
    unit: Unit | None
    figures: list[tuple[Record, float]]
    is_column: bool

    def in_unit(self, us_unit: str) -> Iterator[tuple[Record, float]]:
        """Figures with no unit are taken to be in that of the set pressure, or else in the one that is asked for."""
        for record, value in self.figures:
            marked = record.figures.get("set_pressure_psig") if us_unit == "psig" else None
            unit = self.unit or (marked[0].unit if marked else UNITS.get(us_unit))
            yield record, to_us(value, unit.name, us_unit) if unit and us_unit else value

    def points_to(self, field: str) -> bool:
        return points_to(self.name_words, field)


def points_to(name_words: Iterable[str], field: str) -> bool:
    return not set(name_words).isdisjoint(TELLING_WORDS[field].split())


def unread_figures(heading: str, label: str, cells: list[tuple[Record, Cell]], *, is_column: bool) -> Unread | None:
    numbers = [(record, number) for record, cell in cells if (number := _number(cell))]
    if 2 * len(numbers) <= len(cells):
        return None
    name = min(names_in(label), key=len) if is_column and units_named(label) else label
    unit = next((unit for _, (_, unit) in numbers if unit), None) or next(iter(units_named(label)), None)
    figures = [(record, value) for record, (value, _) in numbers]
    return Unread(heading, frozenset(words(label if not name.strip() else name)), unit, figures, is_column)


def _number(cell: Cell) -> tuple[float, Unit | None] | None:
    if isinstance(cell, Shown):
        return cell.value, UNITS.get(cell.unit)
    if isinstance(cell, str) and (number := parse_number(cell)):
        return next(iter(number.readings.values())), number.unit
    return (cell, None) if isinstance(cell, float) else None


def missing_fields(unread: Unread, vocabulary: Vocabulary, fluid: Fluid | None) -> list[str]:
    """Those that it could be. If its words point to some, only those."""
    fitting = [
        field
        for field in TELLING_WORDS
        if _fits(unread, field, fluid) and any(lacks(record, field, fluid) for record, _ in unread.figures)
    ]
    # “As-left pop” or “Maximum blowdown” can only be what the rest of it names.
    if "left" in unread.name_words:
        judged = "reseat_pressure_psig" if unread.points_to("reseat_pressure_psig") else "opening_pressure_psig"
        return [field for field in fitting if field == judged]
    if named := vocabulary.named_by(sorted(unread.name_words - OTHER_THINGS - {"as"})):
        fitting = [field for field in fitting if unread.points_to(field) or BY_FIELD[field] in named]
    return [field for field in fitting if unread.points_to(field)] or fitting


def lacks(record: Record, field: str, fluid: Fluid | None) -> bool:
    """Whether the run needs the field and does not have it."""
    values, fluid = record.values, record.values.get("fluid", fluid)
    field = "area_in2" if field == "orifice_diameter_in" else _STATED_BY.get(field, field)
    if (
        field in values
        or record.unread.get(field) == ""
        or (field == "flow_pressure_psig" and "flow_pressure_psia" in values)
    ):
        return False
    is_disk = "flow_resistance" in values or "drop_bc_psi" in values
    if field in ("capacity", "area_in2", "lift_in", "reseat_pressure_psig", "back_pressure_psig") and is_disk:
        return False
    if field in ("capacity", "collected_mass_lb"):
        return not is_disk and not {"capacity", "collected_mass_lb"} & values.keys()
    if field == "test_length_min":
        return not is_disk and "capacity" not in values
    if field == "marked_burst_pressure_psig":
        return values.get("configuration") == Configuration.WITH_DISK
    if field == "temperature_f":
        return "superheat_f" not in values
    return fluid is None or fluid in BY_FIELD[field].fluids


def _fits(unread: Unread, field: str, fluid: Fluid | None) -> bool:
    """By its unit, its words and its figures."""
    column, said = BY_FIELD[field], unread.name_words
    if (unread.unit and not suits(unread.unit, column)) or not {"humidity", "rh"}.isdisjoint(said):
        return field == "barometer_psia" and not {"altitude", "elevation"}.isdisjoint(said)
    is_condition = column.unit in ("psig", "psia", "psi", "%", "°F")
    names_another_thing = not said.isdisjoint(OTHER_THINGS - {"ambient", "room", "outlet", "calorimeter"})
    if names_another_thing and not (is_condition and unread.is_column and unread.unit):
        return False
    if not is_condition and not said.isdisjoint(_OTHER_PARTS | OTHER_THINGS):
        return False
    if not unread.points_to(field):
        by_unit = unread.unit and (unread.is_column or field in ("barometer_psia", "temperature_f", "area_in2"))
        by_figures = (
            unread.is_column and field in _NEAR_SET and all(0.8 < one < 1.3 for one in _shares_of_set(unread) or [0])
        )
        if field in _BY_WORDS_ONLY or not (by_unit or by_figures):
            return False
    if not unread.is_column and column.reach is Reach.ROW:
        return False
    return _is_possible(unread, field, fluid)


def _shares_of_set(unread: Unread) -> list[float]:
    return [
        psig / one.values["set_pressure_psig"]
        for one, psig in unread.in_unit("psig")
        if "set_pressure_psig" in one.values
    ]


def _is_possible(unread: Unread, field: str, fluid: Fluid | None) -> bool:
    column = BY_FIELD[field]
    is_pressure = unread.unit is None or unread.unit.dimension == "pressure"
    share = median(_shares_of_set(unread) or [0.7]) if is_pressure else 0
    if field in (*_NEAR_SET, "marked_burst_pressure_psig"):
        return 0.5 < share < 3
    if field == "back_pressure_psig":
        return share < 0.8
    if field in ("blowdown", "overpressure"):
        return share < 0.5 and (is_pressure or median(value for _, value in unread.in_unit("%")) < 50)
    if not unread.unit and column.units:
        return True
    figure = median(value for _, value in unread.in_unit("" if column.is_result else column.unit))
    if field == "barometer_psia":
        return (
            bool(unread.unit and unread.unit.reference != "gauge") and BAROMETER_PSIA[0] <= figure <= BAROMETER_PSIA[1]
        )
    if field == "temperature_f" and fluid == Fluid.STEAM:
        return figure >= LEAST_STEAM_F
    least, most = column.plausible or (figure, figure)
    return least <= figure <= most


def figures_of(record: Record, field: str) -> list[Figure]:
    absolute = record.figures.get("flow_pressure_psia", []) if field == "flow_pressure_psig" else []
    return record.figures.get(field, []) + absolute


def could_rival(unread: Unread, field: str) -> bool:
    """Whether it could hold a field that another column was read for."""
    column = BY_FIELD[field]
    if not unread.name_words.isdisjoint(OTHER_THINGS | _OTHER_PARTS - {"inlet"}) or not column.units:
        return False
    if unread.unit and not suits(unread.unit, column):
        return False
    is_unique = unread.unit is not None and field in ("area_in2", "capacity") and "inlet" not in unread.name_words
    has_its_name = any(
        set(words(wording)) <= unread.name_words for wording in (column.name, *column.spellings) if len(wording) > 4
    )
    if not (is_unique or (has_its_name and unread.unit) or doubt_about(unread.heading, [column])):
        return False
    return _is_possible(unread, field, None) and any(figures_of(record, field) for record, _ in unread.figures)


def disagrees(record: Record, field: str, value: float, unit: Unit | None) -> bool:
    figures = [*figures_of(record, field), *record.repeats.get(field, ())]
    return bool(figures) and not any(
        same_figure(one, figure_of(value, unit or one.unit, BY_FIELD[field])) for one in figures
    )
