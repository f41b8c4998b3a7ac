"""The keys that the first release wrote, which are written for ever. Never add one, and never take one away.

Any other field of a stored record is left out while it has its default. An older verifier refuses a key that it does
not know, so this lets it read every new report that uses nothing new.
"""

from calculations.devices import CertifiedFigure, Design, Size
from calculations.evaluation.inputs import Basis, Run
from calculations.evaluation.results import Evaluation, GroupResult, NextTest, RunResult
from calculations.working import Finding, Step

_NAMES = {
    Run: """
        serial size set_pressure_psig place test_date replaces fluid capacity capacity_unit area_in2 seat_diameter_in
        lift_in seat_angle_deg opening_pressure_psig reseat_pressure_psig flow_pressure_psig flow_pressure_psia
        back_pressure_psig barometer_psia temperature_f steam_quality_pct superheat_f chatter molecular_weight
        specific_heat_ratio compressibility lot flow_resistance configuration marked_burst_pressure_psig
        test_length_min collected_mass_lb valve_leakage_lb_hr condenser_leakage_lb_hr base_pressure_psia
        base_temperature_r rig_diameter_in length_ab_ft length_bc_ft length_cd_ft tap_b_pressure_psia drop_ab_psi
        drop_bc_psi drop_cd_psi rig_calibrated
    """,
    Basis: """
        section method fluid service blowdown device_kind design certified tested_without_pilot pilot_statement
        edition
    """,
    Design: "sizes fluids area_basis",
    Size: "name inlet_diameter_in diameter_in lift_in seat_angle_deg area_in2 min_pressure_psig max_pressure_psig",
    CertifiedFigure: """
        method value fluid capacity_unit exponent molecular_weight specific_heat_ratio compressibility temperature_f
        size set_pressure_psig
    """,
    Evaluation: "verdict summary additional_tests outliers results runs findings edition rules_version",
    GroupResult: "label verdict symbol unit mean certified exponent figure additional_tests next_tests working",
    NextTest: "count message size set_pressure_psig replaces low high",
    RunResult: """
        serial size set_pressure_psig value unit counts standing group pressure_psi expected low high deviation_pct
        margin working findings
    """,
    Step: "label formula figures value unit clause",
    Finding: "clause severity message serial",
}
RELEASED_KEYS: dict[type, frozenset[str]] = {kind: frozenset(names.split()) for kind, names in _NAMES.items()}
