"""PTC 25 Form 5.5.1: a capacity from weighed water or condensate."""

import math

from calculations.errors import Refusal
from calculations.evaluation.columns import blaming, problem, recorded
from calculations.evaluation.conditions import superheat_f
from calculations.evaluation.trial import Trial
from calculations.properties import saturated_steam_volume_ft3_lb, saturation_temperature_f, steam_volume_ft3_lb


def weighed_steam_lb_hr(trial: Trial, form: str) -> float:
    """Steps 18 to 20: the flow, corrected to dry saturated steam."""
    run = trial.run
    mass = recorded(run, "collected_mass_lb")
    minutes = recorded(run, "test_length_min")
    with blaming(run, "flow_pressure_psig"):
        dry = saturated_steam_volume_ft3_lb(trial.pressure_psia)
        trial.show("dry-steam-volume", dry, form, P=trial.pressure_psia)
        actual = _inlet_volume_ft3_lb(trial, form)
    gained = run.valve_leakage_lb_hr or 0.0
    lost = run.condenser_leakage_lb_hr or 0.0
    capacity = 60 * mass / minutes * math.sqrt(actual / dry) + gained - lost
    if capacity <= 0:
        raise Refusal(problem(run, "condenser_leakage_lb_hr", "it is more than all that was collected."))
    return trial.show(
        "weighed-steam", capacity, form, w=mass, t=minutes, v_act=actual, v_ref=dry, w_vl=gained, w_cl=lost
    )


def weighed_water_lb_hr(trial: Trial, form: str) -> float:
    """Step 27: the mass flow as measured."""
    mass = recorded(trial.run, "collected_mass_lb")
    minutes = recorded(trial.run, "test_length_min")
    gained = trial.run.valve_leakage_lb_hr or 0.0
    return trial.show("weighed-water", 60 * mass / minutes + gained, form, w=mass, t=minutes, w_vl=gained)


def _inlet_volume_ft3_lb(trial: Trial, form: str) -> float:
    pressure = trial.pressure_psia
    superheat = superheat_f(trial) if trial.run.superheat_f is None else trial.run.superheat_f
    quality = trial.run.steam_quality_pct
    # Of two readings that disagree, the one that gives the lower capacity is used.
    if superheat and superheat > 0 and (quality is None or (quality >= 100 and trial.run.superheat_f is not None)):
        volume = steam_volume_ft3_lb(pressure, saturation_temperature_f(pressure) + superheat)
        return trial.show("superheated-volume", volume, form, P=pressure, superheat=superheat)
    volume = saturated_steam_volume_ft3_lb(pressure, min((quality or 100) / 100, 1))
    return trial.show("wet-volume", volume, form, P=pressure, quality=quality or 100)
