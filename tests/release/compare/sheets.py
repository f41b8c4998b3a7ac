"""Random test sheets: a sound series, then replacements, later runs and slips."""

from tests.release.compare import designs
from tests.release.compare.designs import DISKS, area_in2
from tests.release.compare.laboratory import Laboratory
from tests.release.compare.questions import as_csv, call, command

HEADINGS = {
    "serial": "Serial",
    "size": "Size",
    "set_pressure_psig": "Set pressure (psig)",
    "test_date": "Test date",
    "replaces": "Replaces",
    "fluid": "Fluid",
    "area_in2": "Area (in2)",
    "seat_diameter_in": "Seat diameter (in)",
    "lift_in": "Lift (in)",
    "seat_angle_deg": "Seat angle (deg)",
    "opening_pressure_psig": "Opening pressure (psig)",
    "reseat_pressure_psig": "Reseat pressure (psig)",
    "flow_pressure_psig": "Flow pressure (psig)",
    "flow_pressure_psia": "Flow pressure (psia)",
    "back_pressure_psig": "Back pressure (psig)",
    "barometer_psia": "Barometer (psia)",
    "temperature_f": "Temperature (F)",
    "steam_quality_pct": "Steam quality (%)",
    "superheat_f": "Superheat (F)",
    "chatter": "Chatter",
    "molecular_weight": "Molecular weight",
    "specific_heat_ratio": "Specific heat ratio",
    "compressibility": "Compressibility",
    "lot": "Lot",
    "flow_resistance": "Flow resistance",
    "configuration": "Configuration",
    "marked_burst_pressure_psig": "Marked burst pressure (psig)",
    "test_length_min": "Test length (min)",
    "collected_mass_lb": "Collected mass (lb)",
    "valve_leakage_lb_hr": "Valve leakage (lb/hr)",
    "condenser_leakage_lb_hr": "Condenser leakage (lb/hr)",
    "base_pressure_psia": "Base pressure (psia)",
    "base_temperature_r": "Base temperature (R)",
    "rig_diameter_in": "Rig diameter (in)",
    "length_ab_ft": "Length A-B (ft)",
    "length_bc_ft": "Length B-C (ft)",
    "length_cd_ft": "Length C-D (ft)",
    "tap_b_pressure_psia": "Tap B pressure (psia)",
    "drop_ab_psi": "Drop A-B (psi)",
    "drop_bc_psi": "Drop B-C (psi)",
    "drop_cd_psi": "Drop C-D (psi)",
    "rig_calibrated": "Rig calibrated",
}
_OPTIONS = {
    "coefficient": "coefficient",
    "slope": "slope",
    "flow-factor": "flow_factor",
    "three-valve": "listed_capacity",
    "one-size": "flow_resistance",
    "three-size": "flow_resistance",
}
_ALWAYS = ("serial", "size", "set_pressure_psig")


def sheet_case(dice, method):
    basis, earned_by = designs.random_basis(dice, method)
    design = designs.random_design(dice, basis, earned_by)
    laboratory = Laboratory(dice, basis, earned_by)
    certified = []
    if method == "production":
        runs, certified = _production(dice, laboratory, design)
    else:
        runs = _series(dice, laboratory, design)
    with_design = dice.chance(0.5)
    if not with_design or dice.chance(0.5):
        _add_areas(dice, runs, design, earned_by, method)
    for _ in range(dice.one_of(0, 0, 0, 1, 1, 2)):
        _slip(dice, runs)
    if dice.chance(0.04):  # A test that was broken off, and made again with the same device.
        runs.insert(0, dice.choice(runs) | {"chatter": True, "test_date": dice.one_of("2026-01-01", "2026-07-01")})
    if dice.chance(0.2):
        dice.shuffle(runs)
    if dice.chance(0.04):
        designs.spoil_basis(dice, basis)
    if dice.chance(0.15):
        design = designs.spoiled_design(dice, design)
    if dice.chance(0.003):
        runs = []
    given = [call("evaluation:Run", place=f"Row {row}", **run) for row, run in enumerate(runs, 2)]
    judged_by = designs.basis_call(basis, design if with_design else None, certified)
    questions = {
        "evaluate": call("evaluation:evaluate", given, judged_by),
        "signing_blockers": call("evaluation:signing_blockers", given, judged_by),
        "validate_basis": call("evaluation:validate_basis", judged_by),
        "command": _command(dice, runs, basis, certified),
    }
    if given:
        questions["check_run"] = call("evaluation:check_run", dice.choice(given), judged_by)
    return {"kind": "sheet", "method": method, "lower_is_better": method in DISKS, "questions": questions}


def _pressures(dice, size, count):
    low = size["min_pressure_psig"]
    high = size["max_pressure_psig"] * dice.one_of(1, 1, 1, 0.5)
    if high < 20:
        return [15] * count
    return [round(low + (high - low) * step / (count - 1)) for step in range(count)]


def _points(dice, laboratory, design):
    """The size, set pressure and further fields of each run that the method needs."""
    method = laboratory.method
    count = 3 if method in ("coefficient", "three-size") else dice.one_of(1, 1, 1, 2)
    for size in dice.sample(design["sizes"], count):
        pressure = dice.choice(_pressures(dice, size, 4))
        if method == "combination":
            yield size, pressure, {"configuration": "valve alone", "serial": f"C-{size['name']}"}
            disk = {"configuration": "with disk", "marked_burst_pressure_psig": round(0.95 * pressure, 1)}
            yield from [(size, pressure, disk | {"serial": f"C-{size['name']}"})] * 3
        elif method in (*DISKS, "three-valve"):
            yield from [(size, pressure, {})] * 3
        else:
            more = {"serial": f"P-{size['name']}"} if method == "power-actuated" else {}
            yield from ((size, each, more) for each in _pressures(dice, size, 3 if method == "coefficient" else 4))


def _series(dice, laboratory, design):
    points = list(_points(dice, laboratory, design))
    if laboratory.method == "combination" and dice.chance(0.4):  # The same valve again, at a higher setting.
        size, pressure, _ = points[0]
        for _, _, more in points[:4]:
            burst = {"marked_burst_pressure_psig": 1.9 * pressure} if "marked_burst_pressure_psig" in more else {}
            points.append((size, 2 * pressure, more | burst))
    if dice.chance(0.1):
        points = points[: -dice.randint(1, 3)] or points[:1]
    strays = dice.sample(range(len(points)), min(len(points), dice.one_of(0, 0, 0, 0, 1, 1, 1, 2, 3)))
    runs = []
    to_replace = []
    for number, (size, pressure, more) in enumerate(points):
        factor = _stray(dice) if number in strays else 1
        if more.get("configuration") == "with disk":
            factor *= 0.97
        runs.append(laboratory.test(size, pressure, factor, **more))
        if number in strays or dice.chance(0.01):
            to_replace.append((runs[-1], size, more))
    runs += _replacements(dice, laboratory, to_replace, design)
    for _ in range(dice.one_of(0, 0, 0, 0, 1, 2, 4)):
        laboratory.wait()
        size, pressure, more = dice.choice(points)
        runs.append(laboratory.test(size, pressure, dice.one_of(1, 1.03, 0.97, _stray(dice)), **more))
    if "steam" in design["fluids"][1:] and laboratory.method not in DISKS:
        for _ in range(dice.one_of(0, 1, 1, 1, 2)):
            size, pressure, more = dice.choice(points)
            runs.append(laboratory.test(size, pressure, dice.one_of(1, 1, 1, 0.8, 1.1), "steam", **more))
    return runs


def _stray(dice):
    return dice.one_of(0.8, 0.86, 0.9, 0.92, 1.08, 1.12)


def _replacements(dice, laboratory, to_replace, design):
    runs = []
    while to_replace and len(runs) < 10 and dice.chance(0.85):
        old, size, more = to_replace.pop(0)
        laboratory.wait()
        backdated = {"test_date": "2026-01-02"} if dice.chance(0.04) else {}
        for _ in range(dice.one_of(2, 2, 2, 2, 1, 3)):
            factor = _stray(dice) if dice.chance(0.15) else 1
            other = dice.choice(design["sizes"]) if dice.chance(0.05) else size
            pressure = old["set_pressure_psig"] + (5 if dice.chance(0.05) else 0)
            runs.append(laboratory.test(other, pressure, factor, replaces=old["serial"], **more | backdated))
            if factor != 1:
                to_replace.append((runs[-1], other, more))
    return runs


def _production(dice, laboratory, design):
    size = dice.choice(design["sizes"])
    pressures = _pressures(dice, size, 4)
    if laboratory.method == "three-valve":
        pressures = pressures[:1]
    more = {"configuration": dice.one_of("with disk", "valve alone")} if laboratory.method == "combination" else {}
    runs = []
    to_replace = []
    for _ in range(dice.one_of(1, 2, 2, 2, 2, 3)):
        factor = 0.8 if dice.chance(0.2) else 1
        runs.append(laboratory.test(size, dice.choice(pressures), factor, **more))
        if factor != 1 or dice.chance(0.03):
            to_replace.append((runs[-1], size, more))
    runs += _replacements(dice, laboratory, to_replace, design)
    figures = _certified(dice, laboratory, size, pressures[0])
    if dice.chance(0.05):
        figures[0] |= dice.one_of({"value": 0.0}, {"value": -1.0}, {"size": "Z"}, {"method": "log-line"})
    return runs, [] if dice.chance(0.01) else figures


def _certified(dice, laboratory, size, pressure):
    method = laboratory.method
    fluid = laboratory.basis["fluid"]
    if method in DISKS:
        return [{"method": method, "value": round(1.3 * laboratory.resistance, 2)}]
    coefficient = {"method": "coefficient", "value": round(min(0.9 * laboratory.coefficient, 0.878), 3)}
    if method == "coefficient":
        return [coefficient]
    if method == "combination":
        return [coefficient, {"method": method, "value": 0.97}]
    flow_psig = laboratory.rating_psig(pressure)
    capacity = 0.9 * laboratory.flow(size, flow_psig, fluid)
    figure = {"method": method, "fluid": fluid, "size": size["name"]}
    if fluid == "gas" and dice.chance(0.7):
        figure |= {"molecular_weight": laboratory.gas[0], "specific_heat_ratio": laboratory.gas[1]}
        figure |= {"temperature_f": 70.0, "capacity_unit": "lb/hr"}
    if method == "three-valve":
        return [figure | {"value": round(capacity), "set_pressure_psig": pressure}]
    divisor = flow_psig**laboratory.exponent if fluid == "water" else flow_psig + 14.7
    exponent = laboratory.exponent if method == "log-line" else None
    return [figure | {"value": round(capacity / divisor, 3), "exponent": exponent}]


def _add_areas(dice, runs, design, earned_by, method):
    if earned_by != "coefficient" and not (method == "production" and earned_by in (*DISKS, "combination")):
        return
    sizes = {size["name"]: size for size in design["sizes"]}
    both = dice.chance(0.15)
    for run in runs:
        size = sizes[run["size"]]
        if size["seat_angle_deg"]:
            run["seat_diameter_in"] = size["diameter_in"]
            run["lift_in"] = size["lift_in"]
            run["seat_angle_deg"] = size["seat_angle_deg"]
        if both or not size["seat_angle_deg"]:
            run["area_in2"] = round(area_in2(size), 4)


def _slip(dice, runs):
    """Something that goes wrong in a laboratory or at its desk, in one run or in a whole column."""
    run = dice.choice(runs)
    chosen = runs if dice.chance(0.2) else [run]
    figures = [name for name, value in run.items() if isinstance(value, float)] + ["set_pressure_psig"]
    slip = dice.one_of("empty", "scale", "scale", "change", "change", "change")
    if slip == "empty":
        change = {dice.choice([name for name in run if name not in _ALWAYS]): None}
    elif slip == "scale":
        name = dice.choice(figures)
        factor = dice.one_of(0.8, 0.9, 0.97, 1.03, 1.1, 1.25, 0.1, 10, 1000, 0, -1)
        for each in chosen:
            each[name] = each.get(name) and round(each[name] * factor, 4)
        return
    else:
        change = dice.choice(_changes(dice, run, dice.choice(runs)))
    for each in chosen:
        each |= change


def _changes(dice, run, other):
    pressure = run["set_pressure_psig"]
    return (
        {"chatter": True},
        {"steam_quality_pct": dice.one_of(95.0, 98.0, 0.99)},
        {"superheat_f": dice.one_of(20.0, 45.0)},
        {"temperature_f": dice.one_of(35.0, 130.0, 300.0, 400.0, 700.0), "superheat_f": None},
        {"opening_pressure_psig": round(pressure * dice.one_of(0.85, 1.04, 1.2), 1)},
        {"reseat_pressure_psig": round(pressure * dice.one_of(0.5, 0.9, 0.995, 1.1), 1)},
        {"flow_pressure_psig": round(pressure * dice.one_of(0.9, 1.01, 1.4), 1), "flow_pressure_psia": None},
        {"flow_pressure_psia": round(pressure * 1.1 + 14.7, 1)},
        {"back_pressure_psig": round(pressure * dice.one_of(0.05, 0.7, 2), 1)},
        {"barometer_psia": dice.one_of(12.2, 29.9)},
        {"fluid": dice.choice(designs.FLUIDS)},
        {"capacity_unit": dice.one_of("lb/hr", "SCFM", "gpm")},
        {"molecular_weight": 44.09},
        {"specific_heat_ratio": dice.one_of(1.0, 1.13)},
        {"compressibility": 0.9},
        {"flow_resistance": dice.one_of(0.0, 2.0)},
        {"lot": "L-other"},
        {"configuration": dice.one_of("valve alone", "with disk")},
        {"marked_burst_pressure_psig": round(pressure * dice.one_of(0.8, 1.05), 1)},
        {"serial": other["serial"]},
        {"serial": dice.one_of("", "W-1")},
        {"size": dice.one_of(other["size"], "Z", "")},
        {"set_pressure_psig": dice.one_of(other["set_pressure_psig"], 3.0, 4000.0)},
        {"replaces": other["serial"]},
        {"replaces": dice.one_of("V-99", run["serial"])},
        {"test_date": dice.one_of("2025-12-01", "2026-06-01")},
        {"lift_in": dice.one_of(0.3, float("inf"))},
        {"condenser_leakage_lb_hr": 1e6},
    )


def _command(dice, runs, basis, certified):
    rows = [_row(run) for run in runs]
    if rows and dice.chance(0.02):
        row = dice.choice(rows)
        row[dice.choice(list(row))] = dice.one_of("n/a", "", "1,5", "12 bar", "=1+1")
    options = {name: basis[name] for name in ("section", "method", "fluid", "service", "blowdown")}
    options |= {_OPTIONS.get(figure["method"], "slope"): figure["value"] for figure in certified[:1]}
    files = {"sheet.csv": as_csv(rows)}
    return command("evaluate", *files, files=files, device=basis["device_kind"], working=dice.chance(0.5), **options)


def _row(run):
    row = {heading: run[name] for name, heading in HEADINGS.items() if run.get(name) is not None}
    row[f"Capacity ({run.get('capacity_unit') or 'lb/hr'})"] = run.get("capacity")
    return {heading: ("no", "yes")[cell] if isinstance(cell, bool) else cell for heading, cell in row.items()}
