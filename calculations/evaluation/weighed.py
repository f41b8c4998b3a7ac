"""PTC 25 Form 5.5.1: a capacity from weighed water or condensate."""

import math

from calculations.errors import Refusal
from calculations.evaluation.columns import blaming, problem, recorded
from calculations.evaluation.conditions import superheat_f
from calculations.evaluation.trial import Trial
from calculations.properties import saturated_steam_volume_ft3_lb, saturation_temperature_f, steam_volume_ft3_lb
from calculations.vocabulary import Severity

FORM = "PTC 25 Form 5.5.1"


def weighed_steam_lb_hr(trial: Trial) -> float:
    """Steps 18 to 20: the flow, corrected to dry saturated steam."""
    run, pressure = trial.run, trial.pressure_psia
    mass, minutes = recorded(run, "collected_mass_lb"), recorded(run, "test_length_min")
    with blaming(run, "flow_pressure_psig"):
        dry = saturated_steam_volume_ft3_lb(pressure)
        trial.show(
            "(18) Volume of dry saturated steam", "v_ref, IAPWS-IF97", ("{} psia", pressure), dry, "ft³/lb", FORM
        )
        actual = _inlet_volume_ft3_lb(trial)
    gained, lost = run.valve_leakage_lb_hr or 0.0, run.condenser_leakage_lb_hr or 0.0
    capacity = 60 * mass / minutes * math.sqrt(actual / dry) + gained - lost
    if capacity <= 0:
        raise Refusal(problem(run, "condenser_leakage_lb_hr", "it is more than all that was collected."))
    figures = ("60 × {} / {} × √({} / {}) + {} − {}", mass, minutes, actual, dry, gained, lost)
    return trial.show("(20) Capacity", "60·w/t·√(v_act/v_ref) + w_vl − w_cl", figures, capacity, "lb/hr", FORM)


def weighed_water_lb_hr(trial: Trial) -> float:
    """Step 27: the mass flow as measured."""
    mass, minutes = recorded(trial.run, "collected_mass_lb"), recorded(trial.run, "test_length_min")
    gained = trial.run.valve_leakage_lb_hr or 0.0
    figures = ("60 × {} / {} + {}", mass, minutes, gained)
    return trial.show("(27) Measured flow", "60·w/t + w_vl", figures, 60 * mass / minutes + gained, "lb/hr", FORM)


def _inlet_volume_ft3_lb(trial: Trial) -> float:
    pressure, superheat, quality = trial.pressure_psia, superheat_f(trial), trial.run.steam_quality_pct
    if superheat and superheat > 0:
        volume = steam_volume_ft3_lb(pressure, saturation_temperature_f(pressure) + superheat)
        figures = ("{} psia, {} °F of superheat", pressure, superheat)
    else:
        volume = saturated_steam_volume_ft3_lb(pressure, min((quality or 100) / 100, 1))
        figures = ("{} psia, {}% quality", pressure, quality or 100)
    if quality is None and trial.run.superheat_f is None and not superheat:
        trial.report(
            Severity.WARNING, FORM, "No quality or superheat is recorded: the steam is taken as dry saturated."
        )
    return trial.show("(19) Volume at the inlet", "v_act, IAPWS-IF97", figures, volume, "ft³/lb", FORM)
