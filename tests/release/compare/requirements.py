"""Random boilers and vessels, with the valves that are meant to protect them."""

from tests.release.compare.designs import FLUIDS
from tests.release.compare.questions import call, term

_ROLES = ("main",) * 3 + ("superheater", "reheater-outlet", "power-actuated", "supplemental")


def requirements_case(dice):
    questions = _power_boilers(dice) | _heating(dice) | _vessels(dice)
    return {"kind": "requirements", "questions": questions}


def _ask(name, /, *args, **kwargs):
    return call(f"requirements.{name}", *args, **kwargs)


def _valves(dice, mawp, load):
    roles = ("main", "main", dice.choice(_ROLES))
    return [
        _ask(
            "assessment:Valve",
            set_pressure_psig=round(mawp * dice.one_of(0.85, 0.97, 1, 1, 1, 1.03, 1.05, 1.1, 1.2), 1),
            capacity=round(load * dice.one_of(0.1, 0.4, 0.6, 1.1, 2), 1),
            inlet_nps=dice.one_of(None, 0.5, 0.75, 2, 4, 6),
            role=_ask("assessment:Role", dice.choice(roles)),
        )
        for _ in range(dice.one_of(0, 1, 1, 2, 2, 3, 4))
    ]


def _power_boilers(dice):
    mawp = dice.between(15, 3500)
    load = dice.between(500, 1e7)
    valves = _valves(dice, mawp, load)
    kind = dice.one_of("steam", "steam", "waste-heat", "electric", "high-temperature-water")
    heat = {"power_kw": dice.maybe(0.6, load / 3.5)}
    boiler = _ask(
        "power_boiler:PowerBoiler",
        mawp_psig=mawp,
        kind=_ask("power_boiler:BoilerKind", kind),
        steaming_capacity_lb_hr=dice.maybe(0.85, load),
        auxiliary_firing_lb_hr=dice.maybe(0.3, load / 2),
        auxiliary_replaces_waste_heat=dice.chance(0.3),
        output_btu_hr=dice.maybe(0.7, 1000 * load),
        bare_surface_ft2=dice.maybe(0.8, dice.between(100, 2000)),
        extended_surface_ft2=dice.maybe(0.3, dice.between(100, 2000)),
        has_superheater=dice.chance(0.3),
        twin_valves=dice.chance(0.2),
        **heat,
    )
    heat |= {"surface_ft2": dice.maybe(0.5, load / 6), "absorption_btu_hr": dice.maybe(0.5, 1000 * load)}
    fuel = {"fuel_per_hr": load / 100, "heating_value_btu": 18000, "latent_heat_btu_lb": 130}
    fuel["operating_pressure_psig"] = dice.maybe(0.6, mawp * dice.uniform(0.3, 1))
    return {
        "power boiler": _ask("power_boiler:assess_power_boiler", boiler, valves),
        "economizer": _ask("boiler_parts:assess_economizer", mawp, 1000 * load, valves),
        "superheater": _ask("boiler_parts:assess_fired_superheater", mawp, valves, **heat),
        "reheater": _ask("boiler_parts:assess_reheater", mawp, load, valves),
        "vaporizer": _ask("boiler_parts:assess_vaporizer", mawp, valves, **fuel),
        "forced flow": _ask("forced_flow:assess_forced_flow", mawp, load, valves, trip_controls=dice.chance(0.5)),
    }


def _heating(dice):
    mawp = dice.one_of(15, 15, 30, 125, 160, 200)
    load = dice.between(50, 1e4)
    valves = _valves(dice, mawp, load * dice.one_of(1, 1000))
    heat = {"input_btu_hr": dice.maybe(0.6, 1200 * load), "power_kw": dice.maybe(0.5, load / 3.5)}
    boiler = _ask(
        "heating:HeatingBoiler",
        steam=dice.chance(0.5),
        mawp_psig=mawp,
        construction=_ask("heating:Construction", dice.one_of("firetube", "watertube", "cast-iron", "electric")),
        firing=_ask("heating:Firing", dice.one_of("hand", "stoker", "burner")),
        output_btu_hr=dice.maybe(0.7, 1000 * load),
        surface_ft2=dice.maybe(0.7, load / 8),
        waterwall_ft2=dice.maybe(0.3, load / 40),
        **heat,
    )
    kind = _ask("heating:Exchanger", dice.one_of("steam-to-water", "water-to-water", "water-to-steam"))
    steam = {"steam_pressure_psig": dice.maybe(0.7, dice.between(5, 200))}
    heat["weakest_part_psig"] = dice.maybe(0.4, 100)
    return {
        "heating boiler": _ask("heating:assess_heating_boiler", boiler, valves),
        "exchanger": _ask("heating:assess_heat_exchanger", kind, mawp, 1000 * load, valves, **steam),
        "water heater": _ask("water_heater:assess_water_heater", mawp, valves, **heat),
    }


def _vessels(dice):
    mawp = dice.between(10, 2000)
    load = dice.between(100, 1e5)
    valves = _valves(dice, mawp, load)
    hazard = _ask("vessel:Hazard", dice.one_of("operating", "fire", "liquefied-gas"))
    vessel = [mawp, term("Fluid", dice.choice(FLUIDS)), load, valves]
    shell = mawp * dice.one_of(0.9, 1, 1.1)
    source = mawp * dice.between(0.8, 8)
    return {
        "vessel": _ask("vessel:assess_vessel", *vessel, hazard=hazard, prorated=dice.chance(0.4)),
        "evaporator": _ask("marine:assess_evaporator", mawp, shell, source, dice.between(0.1, 3), valves),
        "unfired boiler": _ask("marine:assess_unfired_boiler", mawp, load, valves),
        "tube failure": _ask("marine:assess_tube_failure", mawp, shell, source, dice.between(0.3, 2), valves),
        "accumulation": _ask("marine:judge_accumulation_test", mawp, mawp * dice.uniform(1, 1.15), dice.between(3, 30)),
        "vent": _ask("marine:judge_distiller_vent", dice.between(0.05, 1), shutoff_valve=dice.chance(0.3)),
    }
