"""Random plans, ratings, nameplates and conversions."""

from tests.release.compare import designs
from tests.release.compare.designs import FLUIDS, KINDS, SERVICES
from tests.release.compare.questions import as_csv, call, command, reading, term

_RATED = ("coefficient", "coefficient", "slope", "three-valve", "flow-factor", "log-line", "power-actuated")
_RATING = ("rating_pressure_psia", "capacity", "stamped", "stamped_btu_hr", "unit", "estimated", "steps", "findings")
_SIZE_HEADINGS = {
    "name": "Size",
    "min_pressure_psig": "Lowest set pressure (psig)",
    "max_pressure_psig": "Highest set pressure (psig)",
    "area_in2": "Flow area (in2)",
    "inlet_diameter_in": "Inlet diameter (in)",
    "diameter_in": "Diameter (in)",
    "lift_in": "Lift (in)",
    "seat_angle_deg": "Seat angle (deg)",
}


def plan_case(dice):
    basis, earned_by = designs.random_basis(dice, dice.choice(list(designs.SECTIONS_OF)))
    design = designs.random_design(dice, basis, earned_by)
    if dice.chance(0.3):
        design = designs.spoiled_design(dice, design)
    if dice.chance(0.05):
        designs.spoil_basis(dice, basis)
    most_psig = dice.maybe(0.6, dice.between(15, 3000))
    most_flow = dice.maybe(0.5, dice.between(100, 1e5))
    coefficient = dice.maybe(0.3, dice.one_of(0.6, 0.8, 0.9, 0.0))
    set_psig = dice.maybe(0.3, dice.one_of(15, 100, 250))
    rows = [{heading: size.get(name) for name, heading in _SIZE_HEADINGS.items()} for size in design["sizes"]]
    options = {name: basis[name] for name in ("section", "method", "fluid", "service")}
    options |= {"device": basis["device_kind"], "area_basis": design["area_basis"]}
    options |= {"max_pressure": most_psig, "max_flow": most_flow, "expected_kd": coefficient, "set_pressure": set_psig}
    judged_by = designs.basis_call(basis, design, [{"method": earned_by, "value": 0.5}])
    wishes = {"coefficient": coefficient, "set_pressure_psig": set_psig}
    files = {"sizes.csv": as_csv(rows)}
    terms = [term("Section", basis["section"]), term("DeviceKind", dice.choice(KINDS))]
    questions = {
        "plan_tests": call("evaluation.planning:plan_tests", judged_by, most_psig, most_flow, **wishes),
        "command": command("plan", *files, files=files, for_steam=len(design["fluids"]) > 1, **options),
        "methods_for": call("evaluation:methods_for", *terms, term("Service", basis["service"])),
    }
    return {"kind": "plan", "questions": questions}


def random_duty(dice, method="coefficient"):
    section = "III" if dice.chance(0.12) else dice.choice(designs.SECTIONS_OF[method])
    service = dice.choice(SERVICES[section])
    fluid = dice.choice(FLUIDS if dice.chance(0.05) else designs.fluids_for(section, method))
    if service == "organic-vapor" and dice.chance(0.7):
        fluid = "gas"
    elif (service == "main-steam" or (service, fluid) == ("liquefied-gas", "water")) and dice.chance(0.9):
        service = "general" if fluid != "steam" else service
    duty = {"section": section, "service": service, "fluid": fluid}
    duty["back_pressure_psig"] = dice.maybe(0.15, dice.between(0.5, 80))
    duty["temperature_f"] = dice.maybe(0.3, dice.between(350, 1200) if fluid == "steam" else dice.between(30, 400))
    duty["superheat_factor"] = dice.maybe(0.15 if fluid == "steam" else 0.01, round(dice.uniform(0.6, 1.1), 3))
    if fluid == "gas" or dice.chance(0.01):
        duty["molecular_weight"] = dice.maybe(0.95, dice.between(2, 150))
        duty["specific_heat_ratio"] = dice.maybe(0.6, round(dice.uniform(0.98, 1.7), 2))
        duty["compressibility"] = dice.maybe(0.4, round(dice.uniform(0.6, 1.2), 2))
    if method == "power-actuated" or dice.chance(0.01):
        duty["temperature_f"] = dice.maybe(0.9, dice.between(700, 1100))
        duty["operating_pressure_psig"] = dice.maybe(0.7, dice.between(20, 3000))
        duty["superheat_factor"] = dice.maybe(0.03, 0.9)
    return duty


def _figure(dice, method, duty, pressure):
    figure = {"method": method, "value": dice.between(0.4, 0.9) if method == "coefficient" else dice.between(1, 5000)}
    figure["fluid"] = dice.one_of(None, duty["fluid"], duty["fluid"], dice.choice(FLUIDS))
    if method == "log-line" or dice.chance(0.01):
        figure["exponent"] = dice.maybe(0.95, dice.one_of(0.5, 0.48, 0.53, 0.5, -1.0))
    if method == "three-valve":
        figure["set_pressure_psig"] = dice.one_of(pressure, pressure, pressure, None, 50)
    if figure["fluid"] == "gas" and dice.chance(0.8):
        figure |= {"molecular_weight": 28.013, "specific_heat_ratio": dice.maybe(0.7, 1.4), "temperature_f": 70.0}
    figure["capacity_unit"] = dice.maybe(0.2, dice.one_of("lb/hr", "lb/hr", "SCFM", "gpm"))
    figure["size"] = dice.maybe(0.1, dice.one_of("D", "E"))
    if dice.chance(0.03):
        figure |= dice.one_of({"value": 0.0}, {"value": 1.2}, {"method": dice.choice(list(designs.SECTIONS_OF))})
    return figure


def rate_case(dice):
    method = dice.choice(_RATED)
    duty = random_duty(dice, method)
    pressure = dice.one_of(15, 15, 10, 20) if duty["service"] == "steam-boiler" else dice.between(5, 5000)
    if duty.get("operating_pressure_psig"):
        pressure = dice.near(1.1 * duty["operating_pressure_psig"], 0.1)
    figure = _figure(dice, method, duty, pressure)
    area = dice.maybe(0.97, dice.between(0.05, 30)) if method == "coefficient" else None
    factor = dice.maybe(0.2 if duty["section"] == "VIII" else 0.02, dice.one_of(0.9, 0.97, 1.0, 1.05))
    disk = factor and call("devices:CertifiedFigure", method="combination", value=factor)
    given = [call("devices:CertifiedFigure", **figure), call("rating:Duty", **duty | _tables(dice))]
    design = designs.random_design(dice, duty | {"device_kind": None}, method)
    design = designs.design_call(designs.spoiled_design(dice, design) if dice.chance(0.3) else design)
    rating = call("rating:rate", *given, pressure, area_in2=area, combination=disk)
    of_design = call("rating:rate", *given, pressure, design=design, size=dice.one_of("D", "D", "E", "Z", None))
    table = call("rating:rate_table", *given, [pressure, 1.2 * pressure], area and [area, 2 * area], combination=disk)
    stamped = dice.between(10, 1e5)
    unit = dice.one_of(None, None, None, "lb/hr", "kg/h", "Btu/hr", "L/min")
    questions = {
        "rate": reading(rating, *_RATING),
        "rate a size": reading(of_design, *_RATING),
        "rate_table": reading(table, "rating_pressure_psia", "capacity", "stamped", "unit", "findings"),
        "capacity_table": call("rating:capacity_table", given[:1], design, given[1], [15, 100, pressure]),
        "nameplate": call("nameplate:nameplate", _device(dice, duty["section"], method, pressure), rating),
        "stamp": call("stamping:check_stamped_capacity", rating, stamped, unit),
        "command": _rate_command(dice, method, figure, duty, pressure, area, factor),
    }
    return {"kind": "rate", "questions": questions}


def _tables(dice):
    if dice.chance(0.8):
        return {}
    factors = [[1.0, 0.9, 0.7], [None, 0.95, 0.72]]
    table = call("rating.superheat_table:SuperheatTable", "K_sh", [20.0, 2000.0], [400.0, 700.0, 1100.0], factors)
    return {"superheat_tables": [table]}


def _rate_command(dice, method, figure, duty, pressure, area, factor):
    options = {
        "listed_capacity" if method == "three-valve" else method: figure["value"],
        "exponent": figure.get("exponent"),
        "set_pressure": dice.one_of(pressure, pressure, f"{pressure / 14.5:.2f}barg"),
        "back_pressure": duty["back_pressure_psig"],
        "temperature": duty["temperature_f"],
        "superheat_factor": duty["superheat_factor"],
        "operating_pressure": duty.get("operating_pressure_psig"),
        "molecular_weight": duty.get("molecular_weight"),
        "k": duty.get("specific_heat_ratio"),
        "z": duty.get("compressibility"),
        "combination_factor": factor,
        "area": area,
    }
    if area and dice.chance(0.2):
        options |= {"area": None, "seat_diameter": 1.5, "lift": 0.2, "seat_angle": dice.one_of(45, 90, 60, None)}
    options |= {name: duty[name] for name in ("section", "service", "fluid")}
    return command("rate", working=dice.chance(0.7), **options)


def _device(dice, section, method, pressure):
    kind = "power-actuated" if method == "power-actuated" else dice.choice(KINDS)
    optional = {
        "assembler": "Example Assembly",
        "certified": False,
        "cold_test_pressure_psig": pressure + 2,
        "gas_service_only": True,
        "fluid_name": "Diphenyl",
        "pin_pressure_psig": pressure,
        "disk_manufacturer": "Example Disks",
        "combination_factor": 0.97,
        "lot": "L-1",
        "net_area_in2": 1.2,
        "flow_resistance": 0.8,
    }
    return call(
        "nameplate:Device",
        kind=term("DeviceKind", kind),
        section=section,
        manufacturer="Example Valves",
        type_number=dice.one_of("EX-1", ""),
        inlet_size="1",
        set_pressure_psig=pressure + dice.chance(0.03),
        year_built=2026,
        **{name: value for name, value in optional.items() if dice.chance(0.4)},
    )


def convert_case(dice):
    options = {"unit": dice.maybe(0.4, dice.one_of("lb/hr", "SCFM", "kg/h", "gpm"))}
    for side in ("from", "to"):
        fluid = dice.one_of("steam", "steam", "air", "air", "gas", "methane", "propane", "freon 12", "water")
        gas = 0.01 if fluid in ("steam", "air") else 0.5
        options[side] = fluid
        options[f"{side}_temperature"] = dice.maybe(0.05 if fluid == "steam" else 0.5, dice.between(20, 500))
        options[f"{side}_k"] = dice.maybe(gas, round(dice.uniform(1, 1.7), 2))
        options[f"{side}_z"] = dice.maybe(gas, round(dice.uniform(0.7, 1.1), 2))
        options[f"{side}_molecular_weight"] = dice.maybe(0.9 if fluid == "gas" else 0.01, dice.between(2, 150))
    options["relieving_pressure"] = dice.maybe(0.2, dice.between(500, 4000))
    pressure = dice.between(5, 3500)
    capacity = dice.between(10, 1e5)
    area = dice.between(0.1, 20)
    valve = dice.one_of({}, {"coefficient": dice.between(0.5, 0.9), "area_in2": area})
    duty = call("rating:Duty", **random_duty(dice, dice.one_of("coefficient", "combination", "flow-factor")))
    bore = dice.between(1, 8)
    lengths = {"inlet_length_in": bore * dice.between(1, 10), "discharge_length_in": bore * dice.between(1, 7)}
    piping = call("conversion.disks:Piping", diameter_in=bore, **lengths)
    prorated = [capacity, term("Fluid", dice.choice(FLUIDS)), pressure, pressure * dice.uniform(1.05, 1.3)]
    short = [duty, pressure, area, piping]
    hot_water = [pressure, area, dice.uniform(0.5, 1), dice.uniform(0.1, 0.9)]
    questions = {
        "command": command("convert", capacity, working=dice.chance(0.7), **options),
        "section_i_on_vessel": call("conversion.overpressure:section_i_on_vessel", capacity, pressure, **valve),
        "prorate": call("conversion.overpressure:prorate", *prorated, **valve),
        "non_reclosing": call("conversion.disks:non_reclosing_capacity", duty, pressure, area),
        "short_disk": call("conversion.disks:short_disk_capacity", *short, disk_nps=2, pipe_nps=dice.one_of(1, 2, 3)),
        "disk_system": call("conversion.disks:disk_system_capacity", duty, pressure, piping, dice.maybe(0.7, 1.1)),
        "saturated_water": call("conversion.saturated_water:saturated_water_capacity", *hot_water),
    }
    return {"kind": "convert", "questions": questions}
