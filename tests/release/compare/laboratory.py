"""A made-up laboratory. Its physics is rough: it only has to give readings that look like tests."""

import math
from datetime import date, timedelta

from tests.release.compare.designs import DISKS, USUAL_UNITS, area_in2

_PCT_OVER = {"I": 3, "III": 10, "IV": 10, "VIII": 10}
_PSI_OVER = {"I": 2, "III": 3, "IV": 0, "VIII": 3}


class Laboratory:
    """Keeps the same habits through one sheet, such as its units and what it records."""

    def __init__(self, dice, basis, method):
        self.dice = dice
        self.basis = basis
        self.method = method
        self.count = 0
        self.day = date(2026, 1, 5)
        self.coefficient = dice.uniform(0.55, 0.99)
        self.exponent = dice.one_of(0.5, 0.5, 0.47, 0.53, 0.6) if method == "log-line" else 0.5
        self.resistance = dice.between(0.3, 3)
        self.scatter = dice.one_of(0, 0.005, 0.015, 0.015, 0.03, 0.055)
        self.thorough = dice.chance(0.7)
        self.raw = dice.chance(0.25)
        self.other_unit = dice.chance(0.3)
        self.absolute = dice.chance(0.2)
        self.gas = dice.one_of((28.013, 1.4), (16.04, 1.31), (44.01, 1.3))
        self.gives_k = dice.chance(0.75)

    def rating_psig(self, set_psig):
        section = self.basis["section"]
        service = self.basis["service"]
        if service == "steam-boiler":
            return set_psig + 5
        percent = 20 if service == "liquefied-gas" else _PCT_OVER[section]
        return set_psig + max(set_psig * percent / 100, 0 if service == "organic-vapor" else _PSI_OVER[section])

    def flow(self, size, flow_psig, fluid):
        """In the usual unit of the fluid."""
        area = area_in2(size) * self.coefficient
        if fluid == "water":
            return 38 * area * 10 * (flow_psig / 100) ** self.exponent
        constant = {"steam": 51.5, "air": 18.331, "gas": 345 * math.sqrt(self.gas[0] / 530)}[fluid]
        return constant * area * (flow_psig + 14.7)

    def test(self, size, set_psig, factor=1.0, fluid=None, **more):
        """One run, ``factor`` times as good as the usual device."""
        dice = self.dice
        self.count += 1
        run = {"serial": f"V-{self.count}", "size": size["name"], "set_pressure_psig": set_psig, "fluid": fluid}
        run["test_date"] = self.day.isoformat()
        fluid = fluid or self.basis["fluid"]
        opened = dice.one_of(set_psig, round(dice.near(set_psig, 0.004), 1))
        if self.basis["service"] == "liquefied-gas":
            opened = max(opened, set_psig)
        if self.thorough:
            run["opening_pressure_psig"] = opened
        if fluid == "gas":
            run["molecular_weight"] = self.gas[0]
            run["specific_heat_ratio"] = self.gas[1] if self.gives_k else None
            run["compressibility"] = 1.0 if self.thorough else None
        if self.method in DISKS:
            run |= self._disk(size, factor, fluid)
        else:
            run |= self._valve(size, set_psig, opened, dice.near(factor, self.scatter), fluid)
        return run | more

    def wait(self):
        self.day += timedelta(days=self.dice.one_of(0, 1, 7, 7))

    def _valve(self, size, set_psig, opened, factor, fluid):
        dice = self.dice
        flow_psig = math.floor(self.rating_psig(min(set_psig, opened)) * 100) / 100
        capacity = self.flow(size, flow_psig, fluid) * factor
        run = {"capacity_unit": USUAL_UNITS[fluid]}
        if fluid != "steam":
            run["temperature_f"] = round(dice.uniform(60, 80), 1)
        if self.thorough:
            run["reseat_pressure_psig"] = round(opened - max(2.5, 0.03 * opened), 1)
            run["barometer_psia"] = dice.one_of(14.7, 14.6)
            run["chatter"] = False
            if self.absolute:
                run["flow_pressure_psia"] = round(flow_psig + run["barometer_psia"], 2)
            else:
                run["flow_pressure_psig"] = flow_psig
            if fluid == "steam":
                run |= dice.one_of({"steam_quality_pct": 99.5}, {"superheat_f": 8.0})
        if self.raw and fluid in ("steam", "water"):
            mass_flow = capacity * (500 if fluid == "water" else 1)
            run |= {"test_length_min": 10.0, "collected_mass_lb": round(mass_flow / 6, 2)}
            run["valve_leakage_lb_hr"] = dice.maybe(0.5, 0.5)
            run["condenser_leakage_lb_hr"] = dice.maybe(0.5 if fluid == "steam" else 0, 0.25)
            if dice.chance(0.8):
                return run | {"capacity_unit": None}
        elif self.other_unit and fluid != "steam":
            capacity *= {"air": 4.54, "water": 500, "gas": 28.97 / (4.584 * self.gas[0])}[fluid]
            run["capacity_unit"] = "SCFM" if fluid == "gas" else "lb/hr"
        return run | {"capacity": float(f"{capacity:.6g}")}

    def _disk(self, size, factor, fluid):
        dice = self.dice
        run = {"lot": f"L-{size['name']}" if self.thorough else None}
        resistance = dice.near(self.resistance / factor**8, 3 * self.scatter)
        if not self.raw:
            return run | {"flow_resistance": round(resistance, 3)}
        across = round(0.55 + 2.2 * min(resistance, 6), 3)
        weight = self.gas[0] if fluid == "gas" else 28.97
        in_scfm = {"capacity": round(2860 * math.sqrt(28.97 / weight)), "capacity_unit": "SCFM"}
        in_lb_hr = {"capacity": round(13100 * math.sqrt(weight / 28.97)), "capacity_unit": "lb/hr"}
        return run | {
            **(in_scfm if self.other_unit else in_lb_hr),
            "base_pressure_psia": 45.8,
            "base_temperature_r": round(dice.near(530, 0.01), 1),
            "rig_diameter_in": 3.068,
            "length_ab_ft": 7.67,
            "length_bc_ft": 3.58,
            "length_cd_ft": 7.67,
            "tap_b_pressure_psia": 41.5,
            "drop_ab_psi": 1.21,
            "drop_bc_psi": across,
            "drop_cd_psi": round(1.21 * (42.1 / (40.8 - across)) ** 1.2 * dice.one_of(1, 1, 1, 0.85), 4),
            "flow_resistance": dice.maybe(0.03, round(resistance, 3)),
            "rig_calibrated": dice.one_of(True, True, True, True, False, None),
        }
