"""How a message names the place of a bad figure."""

from collections.abc import Iterator
from contextlib import contextmanager

from calculations.errors import Refusal
from calculations.evaluation.inputs import Run

COLUMNS = {
    "serial": "Serial",
    "size": "Size",
    "set_pressure_psig": "Set pressure",
    "test_date": "Test date",
    "replaces": "Replaces",
    "fluid": "Fluid",
    "capacity": "Capacity",
    "area_in2": "Area",
    "seat_diameter_in": "Seat diameter",
    "lift_in": "Lift",
    "seat_angle_deg": "Seat angle",
    "opening_pressure_psig": "Opening pressure",
    "reseat_pressure_psig": "Reseat pressure",
    "flow_pressure_psig": "Flow pressure",
    "flow_pressure_psia": "Flow pressure",
    "back_pressure_psig": "Back pressure",
    "barometer_psia": "Barometer",
    "temperature_f": "Temperature",
    "steam_quality_pct": "Steam quality",
    "superheat_f": "Superheat",
    "molecular_weight": "Molecular weight",
    "specific_heat_ratio": "Specific heat ratio",
    "compressibility": "Compressibility",
    "lot": "Lot",
    "flow_resistance": "Flow resistance",
    "configuration": "Configuration",
    "marked_burst_pressure_psig": "Marked burst pressure",
    "test_length_min": "Test length",
    "collected_mass_lb": "Collected mass",
    "valve_leakage_lb_hr": "Valve leakage",
    "condenser_leakage_lb_hr": "Condenser leakage",
    "base_pressure_psia": "Base pressure",
    "base_temperature_r": "Base temperature",
    "rig_diameter_in": "Rig diameter",
    "length_ab_ft": "Length A-B",
    "length_bc_ft": "Length B-C",
    "length_cd_ft": "Length C-D",
    "tap_b_pressure_psia": "Tap B pressure",
    "drop_ab_psi": "Drop A-B",
    "drop_bc_psi": "Drop B-C",
    "drop_cd_psi": "Drop C-D",
    "pops_psig": "Pops",
    "stated_coefficient": "Stated K_D",
}


def place_of(run: Run) -> str:
    return run.place or f"Run {run.serial}"


def problem(run: Run, field: str, cause: str) -> str:
    return f"{place_of(run)}, {COLUMNS[field]}: {cause}"


@contextmanager
def blaming(run: Run, field: str) -> Iterator[None]:
    """Put the run's place and a column before whatever a formula refuses."""
    try:
        yield
    except Refusal as refusal:
        raise Refusal(*(problem(run, field, cause) for cause in refusal.problems)) from refusal


def recorded(run: Run, field: str) -> float:
    """A figure that the method cannot do without."""
    value: float | None = getattr(run, field)
    if value is None:
        raise Refusal(problem(run, field, "this figure is needed, and it is empty."))
    return value
