"""Random bases and designs, as plain dicts with the field names of ``Basis`` and ``Size``."""

import math

from tests.release.compare.questions import call

SERVICES = {
    "I": ("general", "general", "organic-vapor", "forced-flow", "high-temperature-water"),
    "III": ("general", "main-steam"),
    "IV": ("steam-boiler", "hot-water"),
    "VIII": ("general", "general", "general", "liquefied-gas"),
}
SECTIONS_OF = {
    "coefficient": ("I", "IV", "VIII", "VIII"),
    "slope": ("I", "IV", "VIII", "VIII"),
    "three-valve": ("I", "IV", "VIII"),
    "flow-factor": ("VIII",),
    "log-line": ("VIII",),
    "power-actuated": ("I",),
    "one-size": ("VIII",),
    "three-size": ("VIII",),
    "combination": ("VIII",),
    "production": ("I", "IV", "VIII", "VIII"),
}
FLUIDS = ("steam", "air", "gas", "water")
DISKS = ("one-size", "three-size")
VALVE_KINDS = {
    "I": ("safety-valve", "safety-relief-valve", "pilot-operated"),
    "IV": ("safety-valve", "relief-valve", "temperature-and-pressure"),
    "VIII": ("safety-relief-valve", "relief-valve", "pilot-operated", "breaking-pin", "non-reclosing"),
}
OWN_KINDS = {"power-actuated": "power-actuated", "combination": "disk-combination"}
OWN_KINDS |= dict.fromkeys(DISKS, "rupture-disk")
KINDS = tuple(dict.fromkeys([*VALVE_KINDS["I"], *VALVE_KINDS["IV"], *VALVE_KINDS["VIII"], *OWN_KINDS.values()]))
USUAL_UNITS = {"steam": "lb/hr", "air": "SCFM", "gas": "lb/hr", "water": "gpm"}


def random_basis(dice, method):
    """The basis, and the method that its devices are certified by: for production samples the two differ."""
    section = dice.choice(SECTIONS_OF[method])
    earned_by = method
    if method == "production":
        earned_by = dice.choice([one for one in SECTIONS_OF if section in SECTIONS_OF[one] and one != method])
    basis = {
        "section": section,
        "method": method,
        "fluid": dice.choice(fluids_for(section, earned_by)),
        "service": dice.choice(SERVICES[section]),
        "blowdown": dice.one_of("adjustable", "adjustable", "fixed"),
        "device_kind": dice.maybe(0.5, OWN_KINDS.get(earned_by) or dice.choice(VALVE_KINDS[section])),
    }
    if earned_by == "slope" and section == "IV":
        basis["service"] = "hot-water"
    if basis["fluid"] == "water" and dice.chance(0.8):
        basis["service"] = "general"
    if dice.chance(0.4 if basis["device_kind"] == "pilot-operated" else 0.005):
        basis["tested_without_pilot"] = True
        basis["pilot_statement"] = dice.one_of("", "The pilot opens the valve fully.")
    return basis, earned_by


def spoil_basis(dice, basis):
    choices = {
        "section": tuple(SERVICES),
        "fluid": FLUIDS,
        "service": [service for services in SERVICES.values() for service in services],
        "device_kind": KINDS,
        "edition": ("1066",),
    }
    name = dice.choice(list(choices))
    basis[name] = dice.choice(choices[name])


def fluids_for(section, method):
    if section in ("I", "IV"):
        return ("steam",)
    if method in ("flow-factor", "log-line"):
        return ("water",)
    if method in DISKS:
        return ("air", "gas")
    return FLUIDS[:3] if method in ("slope", "combination") else FLUIDS


def random_design(dice, basis, method):
    area_basis = "net-area" if method in DISKS else dice.one_of("nozzle", "nozzle", "lift")
    lowest = dice.one_of(15, 15, 30, 50, 100)
    highest = lowest * dice.one_of(5, 10, 25)
    if basis["service"] == "steam-boiler":
        lowest = dice.one_of(5, 15)
        highest = 15
    elif basis["device_kind"] == "breaking-pin":
        lowest = dice.one_of(30, 50, 100)
        highest = dice.one_of(300, 375, 300, 375, 500)
    angle = 60 if dice.chance(0.03) else dice.one_of(45, 90)
    sizes = []
    for number, name in enumerate("DEFGH"[: dice.one_of(3, 3, 3, 4, 5)]):
        diameter = round(dice.near(0.5 * 1.4**number, 0.05), 3)
        size = {"name": name, "min_pressure_psig": lowest, "max_pressure_psig": highest, "diameter_in": diameter}
        size["inlet_diameter_in"] = round(diameter / (dice.one_of(0.1, 0.85) if dice.chance(0.04) else 0.5), 3)
        size["lift_in"] = round(diameter * (0.12 if dice.chance(0.03) else 0.1), 4)
        size["seat_angle_deg"] = angle if area_basis == "lift" else None
        if area_basis == "net-area" or dice.chance(0.3):
            size["area_in2"] = round(area_in2(size), 4)
        sizes.append(size)
    fluids = [basis["fluid"]]
    if basis["fluid"] in ("air", "gas") and dice.chance(0.3):
        fluids.append("steam")
    return {"sizes": sizes, "fluids": fluids, "area_basis": area_basis}


def spoiled_design(dice, design):
    sizes = [dict(size) for size in design["sizes"]]
    size = dice.choice(sizes)
    changes = (
        {"name": "D"},
        {"name": "Z"},
        {"diameter_in": None, "area_in2": None},
        {"inlet_diameter_in": None},
        {"lift_in": None},
        {"lift_in": -1.0},
        {"area_in2": round(area_in2(size) * 1.2, 4)},
        {"min_pressure_psig": size["max_pressure_psig"] + 1},
        {"max_pressure_psig": size["min_pressure_psig"] * 2},
        {"max_pressure_psig": size["max_pressure_psig"] * 4},
        {"min_pressure_psig": 1},
    )
    size |= dice.choice(changes)
    return design | {"sizes": sizes, "fluids": dice.maybe(0.15, [dice.choice(FLUIDS)]) or design["fluids"]}


def area_in2(size):
    if size["seat_angle_deg"]:
        return math.pi * size["diameter_in"] * size["lift_in"] * (1 if size["seat_angle_deg"] == 90 else 0.707)
    return math.pi * size["diameter_in"] ** 2 / 4


def design_call(design):
    return call("devices:Design", **design | {"sizes": [call("devices:Size", **size) for size in design["sizes"]]})


def basis_call(basis, design=None, certified=()):
    figures = [call("devices:CertifiedFigure", **figure) for figure in certified]
    return call("evaluation:Basis", **basis, design=design and design_call(design), certified=figures)
