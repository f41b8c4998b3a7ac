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
    ("Btu/hr", "Btu_it/hr"): {"kW": "kW", "MBH": "kBtu_it/hr", "MMBtu/hr": "MBtu_it/hr", "kcal/h": "kcal_it/hr"},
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


@pytest.mark.parametrize(("unit", "celsius"), [("Nm³/h", 0), ("Sm³/h", 15), ("Sm³/h at 20 °C", 20)])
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


SPELLINGS = {
    "Btu/hr": "BTUH|BTU/H|Btu per hour|BTU/Hr.",
    "MBH": "mbh|kBtu/h",
    "boiler hp": "BHP|Boiler Horsepower|boiler H.P.",
    "lb air/min": "lbs. Air/min|lb of air a minute|pounds of air per minute|lb/min air @ 60°F|lb/min of air at 60 F",
    "lb/min": "lb/min air",
    "t/h": "TPH|吨/小时|t/Std.",
    "kg/h": "千克每小时|公斤/时|㎏/h|kg/ora|kg por hora",
    "SCFM": "SCFM @ 60°F|scfm@60F|SCFM (60 °F)|SCFM at 60 deg F and 14.7 psia|SCFM air @ 15.6 °C|CFM (60°F, 1 atm)",
    "SCFM at 68 °F": "SCFM @ 68F|SCFM @ 20°C",
    "SCFM at 70 °F": "SCFM (70°F, 14.696 psia)",
    "Nm³/h": "m³/h i.N.|m³(n)/h|N㎥/h|标准立方米/小时|m³/h (0 °C, 1013,25 mbar)|Nm3/h bei 0°C|Nmc/h",
    "Sm³/h": "Nm³/h @ 15°C|Smc/h",
    "gpm": "GPM @ 70°F",
    "inHg": '"Hg|” Hg|in. Hg|inches of mercury|inHg at 32 F',
    "inHga": "in Hg abs",
    "inH2O": '"WC|" w.c.|in. H2O|inches of water',
    "mmH2O": "mm WS|mmCE|毫米水柱",
    "barg": "barü|bar (ü)|bar eff.|bar rel.|bars relatifs|bar man.|bar Überdruck",
    "bara": "bar abs.|bar ass.|bar absolu|bar absolutos",
    "MPag": "MPa(G)|MPa·G|㎫G|MPa（表压）|表压 MPa|兆帕(表压)|MPa(ゲージ圧)|MPa(게이지)",
    "MPaa": "MPa(A)|MPa(绝压)|MPa(絶対圧)",
    "kg/cm²g": "kgf/㎠G|atü",
    "°C": "℃|摄氏度|Grad C",
    "mm": "㎜|毫米|ミリ",
    "mm²": "㎟|平方毫米|mmq",
    "in": '"|″|Zoll|pouces|pulg.|英寸',
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_spellings_of_the_trade_and_of_other_languages(name):
    found = {spelling: find_unit(spelling) for spelling in SPELLINGS[name].split("|")}
    assert found == dict.fromkeys(found, UNITS[name])


@pytest.mark.parametrize(
    "spelling",
    [
        *("SCFM @ 80°F", "SCFM @ 60°C", "SCFM @ 60°F, 14.4 psia", "SCFM @ 60F 14.7 psig", "CFM @ 60°F", "m³/h @ 0°C"),
        *("lb air/min @ 70°F", "lb/hr @ 60°F", "gpm @ 150°F", "MBtu/hr", "hp", "tons/hr", "ACFM", "MW"),
    ],
)
def test_another_base_and_a_unit_of_two_meanings_are_not_guessed(spelling):
    assert find_unit(spelling) is None


@pytest.mark.parametrize(
    ("text", "us_unit", "fluid", "expected"),
    [
        ("383,000", "lb/hr", "", 383_000),
        ("383,000 kg/h", "kg/h", "", 383_000),
        ("1,250.5 psig", "psig", "", 1250.5),
        ("1,250,000 BTUH", "lb/hr", "steam", 1250),
        ("650 MBH", "lb/hr", "steam", 650),
        ("100 BHP", "Btu/hr", "", 3_347_500),
        ("12,500 Btu/hr/psia", "lb/hr/psia", "steam", 12.5),
        ("76.4 lb air/min", "SCFM", "air", 1000),
        ("1000 SCFM @ 70°F", "SCFM", "air", 981.12),
        ("2 TPH", "lb/hr", "steam", 4409.25),
        ('3/4"', "in", "", 0.75),
        ("1-1/2 in", "in", "", 1.5),
        ("1½", "in", "", 1.5),
    ],
)
def test_figures_of_the_trade(text, us_unit, fluid, expected):
    assert parse_quantity(text, us_unit, fluid) == pytest.approx(expected, abs=0.005)


@pytest.mark.parametrize(
    ("text", "us_unit", "fluid", "words"),
    [
        ("10,342 bar", "psig", "", "could be 10342 or 10.342"),
        ("1,250 t/h", "lb/hr", "steam", "could be 1250 or 1.25"),
        ("1,250", "in", "", "could be"),
        ("38,30,00", "lb/hr", "", "not a number"),
        ("11/2", "in", "", "not a known unit"),
        ("650 MBH", "lb/hr", "gas", "only be a flow of steam"),
        ("650 MBH", "lb/hr", "", "cannot be expressed"),
        ("10 lb air/min", "SCFM", "gas", "only be a flow of air"),
    ],
)
def test_a_doubtful_figure_or_a_unit_of_another_fluid_is_refused(text, us_unit, fluid, words):
    with pytest.raises(Refusal, match=words):
        parse_quantity(text, us_unit, fluid)
