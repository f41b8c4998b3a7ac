import pint
import pytest

from calculations.errors import Refusal
from calculations.units import METRIC, UNITS, find_unit, for_display, from_us, parse_quantity, to_us

REGISTRY = pint.UnitRegistry()
IN_PINT = {
    ("psi", "psi"): {
        **{name: name for name in ("bar", "kPa", "MPa", "mbar", "hPa", "Pa", "atm", "inHg", "mmHg")},
        **{"kg/cm²": "kgf/cm**2", "inH2O": "inH2O", "mmH2O": "mmH2O"},
    },
    ("in", "inch"): {name: name for name in ("ft", "mm", "cm", "m")},
    ("in²", "inch**2"): {f"{name}²": f"{name}**2" for name in ("ft", "mm", "cm", "m")},
    ("lb", "lb"): {"kg": "kg", "g": "g"},
    ("min", "minute"): {"s": "second", "h": "hour"},
    ("lb/hr", "lb/hour"): {"lb/min": "lb/min", "lb/s": "lb/s", "kg/h": "kg/hr", "kg/s": "kg/s", "t/h": "tonne/hr"},
    ("gpm", "gallon/min"): {"L/min": "L/min", "L/s": "L/s", "L/h": "L/hr", "m³/h": "m**3/hr"},
    ("°F", "degF"): {"°C": "degC", "°R": "degR", "K": "kelvin"},
    ("°R", "degR"): {"°C": "degC", "°F": "degF", "K": "kelvin"},
    ("Δ°F", "delta_degF"): {"°C": "delta_degC", "K": "delta_degC", "°F": "delta_degF"},
    ("Btu/hr", "Btu_it/hr"): {"kW": "kW"},
    ("lb/hr/psia", "lb/hr/psi"): {"kg/h/bara": "kg/hr/bar"},
    ("Btu/hr/psia", "Btu_it/hr/psi"): {"kW/bara": "kW/bar"},
    ("gpm/√psi", "gallon/min/psi**0.5"): {"L/min/√bar": "L/min/bar**0.5"},
    ("lb/hr/in²", "lb/hr/inch**2"): {"kg/h/mm²": "kg/hr/mm**2"},
    ("lb/ft³", "lb/ft**3"): {"kg/m³": "kg/m**3"},
    ("ft³/lb", "ft**3/lb"): {"m³/kg": "m**3/kg"},
    ("Btu/lb", "Btu_it/lb"): {"kJ/kg": "kJ/kg"},
}


@pytest.mark.parametrize(("us", "unit"), [(us, unit) for us, units in IN_PINT.items() for unit in units.items()])
def test_factors_agree_with_pint(us, unit):
    expected = REGISTRY.Quantity(37.5, unit[1]).to(us[1]).magnitude
    assert to_us(37.5, unit[0], us[0]) == pytest.approx(expected, rel=1e-9)
    assert from_us(to_us(37.5, unit[0], us[0]), us[0], unit[0]) == pytest.approx(37.5)


@pytest.mark.parametrize(("unit", "celsius"), [("Nm³/h", 0), ("Sm³/h", 15)])
def test_standard_volumes_hold_the_same_amount_of_gas(unit, celsius):
    amount = REGISTRY("100 m**3/hr") * REGISTRY("1 atm") / REGISTRY.Quantity(celsius, "degC").to("K")
    volume = amount * REGISTRY.Quantity(60, "degF").to("K") / REGISTRY("14.7 psi")
    assert to_us(100, unit, "SCFM") == pytest.approx(volume.to("ft**3/min").magnitude, rel=1e-9)


@pytest.mark.parametrize(
    ("text", "us_unit", "expected"),
    [
        ("100", "psig", 100),
        ("7 barg", "psig", 101.5264),
        ("7bar", "psig", 101.5264),
        ("114.7 psia", "psig", 100),
        ("1 MPa(g)", "psia", 159.7377),
        ("645.16mm2", "in²", 1),
        ("−40 C", "°F", -40),
        ("1e3 kg/hr", "lb/hr", 2204.6226),
    ],
)
def test_command_line_figures(text, us_unit, expected):
    assert parse_quantity(text, us_unit) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("text", ["", "abc", "nan", "1e999", "1,234", "1 2", "7 furlongs", "7 mm", "1.2.3"])
def test_bad_figures_are_refused(text):
    with pytest.raises(Refusal):
        parse_quantity(text, "psig")


def test_no_two_units_share_a_spelling():
    assert all(find_unit(f" {name} ") is unit for name, unit in UNITS.items())


def test_display_converts_only_for_metric_and_passes_unknown_units_through():
    assert for_display(100, "psig", metric=False) == (100, "psig")
    assert for_display(100, "psig", metric=True) == (pytest.approx(6.894757), "barg")
    assert for_display(0.855, "", metric=True) == (0.855, "")
    assert for_display(3, "gpm/psi^0.48", metric=True) == (3, "gpm/psi^0.48")
    assert all(UNITS[us].dimension == UNITS[metric].dimension for us, metric in METRIC.items())
