"""Seeded random entries for every calculator, near enough to the limits that some pass and some fail."""

from functools import cache
from urllib.parse import parse_qsl

from certification.calculators.fields import Choice, Flag, Number, YesNo
from certification.calculators.forms import EquipmentForm
from certification.calculators.registry import CALCULATORS
from tests.certification.calculators.cases import CASES
from tests.release.compare.dice import Dice

_OPTIONAL = {
    "temperature": (40, 150, 500, 700),
    "from_temperature": (40, 150),
    "to_temperature": (40, 150),
    "back_pressure": (5, 20),
    "molecular_weight": (16, 44),
    "k": (1.3,),
    "z": (0.9, 1.1),
    "superheat_factor": (0.9,),
    "combination_factor": (0.9,),
    "coefficient": (0.8,),
    "area": (0.3, 1),
    "disk_size": (1, 2),
    "power": (1, 100, 1500),
    "output": (10_000, 400_000, 5e6),
    "heat_input": (14_000, 6e6),
    "surface": (40, 200),
    "bare_surface": (300, 600),
    "extended_surface": (100, 400),
    "waterwall": (5, 50),
    "auxiliary_firing": (500, 3000),
    "from_z": (0.9,),
    "to_z": (1.1,),
    "relieving_pressure": (100, 2000),
    "steam_pressure": (10, 20),
    "weakest_part": (125, 200),
}
"""Figures to choose from, for the fields that a calculator's case in ``CASES`` may not have."""


_REQUIRED = {
    "forced-flow": {"steaming_capacity": (200_000, 1_000_000)},
    "power-boiler": {"mawp": (20, 200), "steaming_capacity": (3000, 4500)},
    "hot-water-boiler": {"mawp": (30, 100)},
    "vessel": {"mawp": (20, 100, 1400)},
    "marine-evaporator": {"shell_set_pressure": (10, 25), "supply_set_pressure": (40, 85.3)},
    "marine-accumulation-test": {"highest_pressure": (49, 52, 54), "duration": (4, 5)},
    "marine-distiller-vent": {"vent_diameter": (1, 2)},
}
"""Other figures for some fields that a case has, to reach the other side of a limit."""


def answer_of(slug, entries):
    """None if the entries are refused."""
    return CALCULATORS[slug](entries).answer()


@cache
def random_cases(slug, count=12):
    """Entries that are answered, each with its answer."""
    dice = Dice(slug)
    cases = []
    for _ in range(100 * count):
        entries = _entries(dice, slug)
        if answer := answer_of(slug, entries):
            cases.append((entries, answer))
        if len(cases) == count:
            return cases
    raise AssertionError(f"Too few random cases of {slug} are answered.")


def _entries(dice, slug):
    calculator = CALCULATORS[slug]
    entries = {name: text for name, text in parse_qsl(CASES[slug][0]) if not name.startswith("valve")}
    for name, field in calculator.base_fields.items():
        if isinstance(field, Choice):
            if dice.chance(0.6) or name not in entries:
                entries[name] = dice.choice(field.choices[:4] if dice.chance(0.8) else field.choices)[0]
        elif isinstance(field, Flag | YesNo):
            entries[name] = dice.one_of("", "false", "true")
        elif isinstance(field, Number) and name in _OPTIONAL and not field.required and dice.chance(0.4):
            entries[name] = str(dice.choice(_OPTIONAL[name]))
    for name, figures in _REQUIRED.get(slug, {}).items():
        entries[name] = str(dice.choice(figures))
    if issubclass(calculator, EquipmentForm):
        entries |= _valves(dice, slug, entries)
    return {name: text for name, text in entries.items() if text}


def _valves(dice, slug, entries):
    about_a_gas = ("molecular_weight", "temperature")
    alone = answer_of(slug, {name: text for name, text in entries.items() if name not in about_a_gas})
    if alone is None:
        return {}
    roles = CALCULATORS[slug].roles
    count = max(len(roles) - 1, dice.one_of(1, 1, 2, 2, 3))
    valves = {}
    for row in range(1, count + 1):
        setting = float(entries["mawp"]) * dice.one_of(1, 1, 1, 1, 0.95, 1.02, 1.06)
        valves[f"valve{row}_set_pressure"] = str(setting)
        valves[f"valve{row}_capacity"] = str(alone.figures[0].value / count * dice.one_of(0.8, 1.02, 1.3, 2))
        valves[f"valve{row}_size"] = str(dice.one_of(0.375, 0.5, 1, 2, 4, 4, 4, 6))
        if len(roles) > 1:
            valves[f"valve{row}_role"] = roles[-row % len(roles)] if dice.chance(0.8) else roles[0]
    return valves
