"""PTC 25 Form 5.5.7: a rupture disk's flow resistance from the pressures at four taps of a pipe."""

import math
from dataclasses import dataclass

from calculations import flow
from calculations.errors import Refusal
from calculations.evaluation.columns import problem, recorded
from calculations.evaluation.edges import agree, within
from calculations.evaluation.rules import Rules
from calculations.evaluation.trial import Trial
from calculations.rounding import readable
from calculations.vocabulary import CapacityUnit, Fluid, Severity

FORM = "PTC 25 Form 5.5.7"
RIG_FIELDS = (
    *("base_pressure_psia", "base_temperature_r", "rig_diameter_in"),
    *("length_ab_ft", "length_bc_ft", "length_cd_ft"),
    *("tap_b_pressure_psia", "drop_ab_psi", "drop_bc_psi", "drop_cd_psi"),
)
_GRAVITY = 32.2
_GAS_CONSTANT = 1544


@dataclass(frozen=True)
class _Entrance:
    """The gas, and its state where it enters the pipe."""

    k: float
    weight: float
    mass_velocity: float
    mach: float
    expansion: float
    pressure_psia: float
    temperature_r: float


def rig_resistance(trial: Trial, rules: Rules) -> float:
    """Steps 17 to 35, with the form's two checks of the rig."""
    diameter_ft = recorded(trial.run, "rig_diameter_in") / 12
    entrance = _entrance(trial, diameter_ft)
    taps = {tap: _to_tap(trial, entrance, tap, *reading) for tap, reading in _tap_pressures(trial).items()}
    upstream, across, downstream = (_between(trial, taps, *span) for span in ((27, "AB"), (28, "BC"), (29, "CD")))
    length_ab, length = recorded(trial.run, "length_ab_ft"), recorded(trial.run, "length_bc_ft")
    figures = ("{} × {} / (4 × {})", upstream, diameter_ft, length_ab)
    friction = _show(trial, 30, "Friction factor", "K_AB·D/(4·L_AB)", figures, upstream * diameter_ft / (4 * length_ab))
    _check_roughness(trial, rules, entrance, friction, diameter_ft)
    span = "BC"
    if _uses_tap_d(trial, rules, upstream / length_ab, downstream / recorded(trial.run, "length_cd_ft")):
        span, across, length = "BD", _between(trial, taps, 28, "BD"), length + recorded(trial.run, "length_cd_ft")
    figures = ("4 × {} × {} / {}", friction, length, diameter_ft)
    pipe = _show(trial, 34, "Resistance of the pipe", f"4·f·L_{span}/D", figures, 4 * friction * length / diameter_ft)
    return _show(trial, 35, "Flow resistance K_R", f"K_{span} − K_pipe", ("{} − {}", across, pipe), across - pipe)


def air_viscosity_cp(temperature_r: float) -> float:
    """By Sutherland's law.

    >>> round(air_viscosity_cp(540), 4)
    0.0185
    """
    return float(0.01716 * (temperature_r / 491.67) ** 1.5 * (491.67 + 198.72) / (temperature_r + 198.72))


def _show(
    trial: Trial, number: int, label: str, formula: str, figures: tuple[object, ...], value: float, unit: str = ""
) -> float:
    return trial.show(f"({number}) {label}", formula, figures, value, unit, FORM)


def _entrance(trial: Trial, diameter_ft: float) -> _Entrance:
    run, air = trial.run, trial.fluid != Fluid.GAS
    k = run.specific_heat_ratio or flow.AIR_K
    weight = run.molecular_weight or flow.AIR_MOLECULAR_WEIGHT
    if k <= 1:
        raise Refusal(problem(run, "specific_heat_ratio", "Form 5.5.7 needs a ratio above 1."))
    base_psia, base_r, mass_flow = (recorded(run, field) for field in (*RIG_FIELDS[:2], "capacity"))
    if run.capacity_unit == CapacityUnit.SCFM:
        by_mass = float(flow.air_lb_hr(mass_flow)) * (1 if air else weight / flow.AIR_MOLECULAR_WEIGHT)
        figures = ("{} × 60 × 0.0764 × {} / 28.97", mass_flow, flow.AIR_MOLECULAR_WEIGHT if air else weight)
        mass_flow = _show(trial, 6, "Mass flow", "SCFM·60·0.0764·M/28.97", figures, by_mass, "lb/hr")
    velocity = mass_flow / (3600 * math.pi * diameter_ft**2 / 4)
    figures = ("{} / (3600 × π × {}² / 4)", mass_flow, diameter_ft)
    _show(trial, 17, "Mass velocity G", "W/(3600·π·D²/4)", figures, velocity, "lb/ft²·s")
    mach = _entrance_mach(
        trial, velocity / (144 * base_psia) / math.sqrt(_GRAVITY * weight * k / (_GAS_CONSTANT * base_r)), k
    )
    y = 1 + (k - 1) * mach**2 / 2
    formula = "G/(144·P_B)·√(Y₁^((k+1)/(k−1))·1544·T₀/(32.2·M·k)), Y₁ = 1 + (k−1)·M₁²/2"
    pattern = "{} / (144 × {}) × √({}^{} × 1544 × {} / (32.2 × {} × {}))"
    solved = (pattern, velocity, base_psia, y, (k + 1) / (k - 1), base_r, weight, k)
    _show(trial, 18, "Mach number at the entrance M₁", formula, solved, mach)
    pressure, powers = base_psia / y ** (k / (k - 1)), ("{} / {}^{}", base_psia, y, k / (k - 1))
    _show(trial, 19, "Pressure at the entrance P₁", "P_B/Y₁^(k/(k−1))", powers, pressure, "psia")
    ratio = ("{} × ({} / {})^{}", base_r, pressure, base_psia, (k - 1) / k)
    temperature = _show(trial, 20, "Temperature at the entrance T₁", "T₀·(P₁/P_B)^((k−1)/k)", ratio, base_r / y, "°R")
    return _Entrance(k, weight, velocity, mach, y, pressure, temperature)


def _entrance_mach(trial: Trial, stagnation_mach: float, k: float) -> float:
    """The subsonic root of step 18, by bisection."""

    def flows_less(mach: float) -> bool:
        return bool(mach < stagnation_mach * (1 + (k - 1) * mach**2 / 2) ** ((k + 1) / (2 * (k - 1))))

    if flows_less(1) or stagnation_mach < 1e-4:
        cause = "this flow is not possible in a pipe of that diameter at that base pressure. Check their units."
        raise Refusal(problem(trial.run, "capacity", cause))
    low, high = 0.0, 1.0
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if flows_less(middle) else (low, middle)
    return high


def _tap_pressures(trial: Trial) -> dict[str, tuple[float, str]]:
    """Each tap's pressure, with the column that answers for it."""
    b, ab, bc, cd = (recorded(trial.run, field) for field in RIG_FIELDS[-4:])
    if b + ab > recorded(trial.run, "base_pressure_psia"):
        cause = f"it puts tap A at {readable(b + ab)} psia, above the base pressure that feeds it."
        raise Refusal(problem(trial.run, "tap_b_pressure_psia", cause))
    return {
        "A": (
            trial.show("Pressure at tap A", "P_tapB + ΔP_AB", ("{} + {}", b, ab), b + ab, "psia", FORM),
            "drop_ab_psi",
        ),
        "B": (b, "tap_b_pressure_psia"),
        "C": (
            trial.show("Pressure at tap C", "P_tapB − ΔP_BC", ("{} − {}", b, bc), b - bc, "psia", FORM),
            "drop_bc_psi",
        ),
        "D": (
            trial.show("Pressure at tap D", "P_tapC − ΔP_CD", ("{} − {}", b - bc, cd), b - bc - cd, "psia", FORM),
            "drop_cd_psi",
        ),
    }


def _to_tap(trial: Trial, entrance: _Entrance, tap: str, pressure_psia: float, field: str) -> float:
    """Steps 21 to 26: the resistance from the entrance to one tap."""
    k, weight, m1, y1 = entrance.k, entrance.weight, entrance.mach, entrance.expansion
    if pressure_psia <= entrance.pressure_psia * m1 * math.sqrt(2 * y1 / (k + 1)):
        cause = f"it puts tap {tap} at {readable(pressure_psia)} psia, where this flow would be supersonic."
        raise Refusal(problem(trial.run, field, cause))
    x = (k - 1) * (m1 * entrance.pressure_psia / pressure_psia) ** 2
    temperature = entrance.temperature_r * 2 * y1 / (1 + math.sqrt(1 + 2 * x * y1))  # The same, without cancellation.
    formula = "T₁·(√(1 + 2·x·Y₁) − 1)/x, x = (k−1)·M₁²·(P₁/P_tap)²"
    figures: tuple[object, ...] = ("{} × (√(1 + 2 × {} × {}) − 1) / {}", entrance.temperature_r, x, y1, x)
    _show(trial, 21, f"Temperature at tap {tap}", formula, figures, temperature, "°R")
    sonic = math.sqrt(_GRAVITY * k * _GAS_CONSTANT * temperature / weight)
    figures = ("√(32.2 × {} × 1544 × {} / {})", k, temperature, weight)
    _show(trial, 22, f"Sonic velocity at tap {tap}", "√(32.2·k·1544·T/M)", figures, sonic, "ft/s")
    volume = _GAS_CONSTANT * temperature / (weight * 144 * pressure_psia)
    figures = ("1544 × {} / ({} × 144 × {})", temperature, weight, pressure_psia)
    _show(trial, 23, f"Specific volume at tap {tap}", "1544·T/(M·144·P)", figures, volume, "ft³/lb")
    figures = ("{} × {} / {}", entrance.mass_velocity, volume, sonic)
    mach = _show(trial, 24, f"Mach number at tap {tap}", "G·V/C", figures, entrance.mass_velocity * volume / sonic)
    figures = ("1 + {} × {}² / 2", k - 1, mach)
    y = _show(trial, 25, f"Expansion factor at tap {tap}", "1 + (k−1)·M_tap²/2", figures, 1 + (k - 1) * mach**2 / 2)
    resistance = (1 / m1**2 - 1 / mach**2 - (k + 1) / 2 * math.log(mach**2 * y1 / (m1**2 * y))) / k
    formula = "(1/M₁² − 1/M_tap² − (k+1)/2·ln(M_tap²·Y₁/(M₁²·Y_tap)))/k"
    figures = ("(1/{0}² − 1/{1}² − {2} × ln({1}² × {3} / ({0}² × {4}))) / {5}", m1, mach, (k + 1) / 2, y1, y, k)
    return _show(trial, 26, f"Resistance to tap {tap}", formula, figures, resistance)


def _between(trial: Trial, taps: dict[str, float], number: int, span: str) -> float:
    first, last = taps[span[0]], taps[span[1]]
    label, formula = f"Resistance from tap {span[0]} to {span[1]}", f"K_{span[1]} − K_{span[0]}"
    return _show(trial, number, label, formula, ("{} − {}", last, first), last - first)


def _check_roughness(trial: Trial, rules: Rules, entrance: _Entrance, friction: float, diameter_ft: float) -> None:
    if friction <= 0:
        raise Refusal(problem(trial.run, "drop_ab_psi", "it is too small to give the pipe's friction."))
    base_r, root, span = recorded(trial.run, "base_temperature_r"), math.sqrt(friction), rules.edition.rig_roughness_in
    viscosity = _show(
        trial, 31, "Viscosity of air", "Sutherland's law", ("{} °R", base_r), air_viscosity_cp(base_r), "cP"
    )
    reynolds = diameter_ft * entrance.mass_velocity / (viscosity / 1488)
    figures = ("{} × {} / ({} / 1488)", diameter_ft, entrance.mass_velocity, viscosity)
    _show(trial, 32, "Reynolds number", "D·G/(μ/1488)", figures, reynolds)
    roughness = 44.4 * diameter_ft * (10 ** (-1 / (4 * root)) - 1.256 / (reynolds * root))
    figures = ("44.4 × {0} × (10^(−1/(4 × √{1})) − 1.256 / ({2} × √{1}))", diameter_ft, friction, reynolds)
    _show(trial, 33, "Pipe roughness", "44.4·D·(10^(−1/(4·√f)) − 1.256/(Re·√f))", figures, roughness, "in")
    if not within(roughness, span.low, span.high):
        limits = f"{readable(span.low)} to {readable(span.high)} in"
        trial.discount(span.clause, f"The pipe's roughness comes out at {readable(roughness, 3)} in, outside {limits}.")


def _uses_tap_d(trial: Trial, rules: Rules, upstream_per_ft: float, downstream_per_ft: float) -> bool:
    """Whether turbulence behind the disk disturbs tap C, on a rig that is known to be sound when empty."""
    limit, off = rules.edition.rig_agreement_pct, 100 * (downstream_per_ft / upstream_per_ft - 1)
    figures = ("100 × ({} / {} − 1)", downstream_per_ft, upstream_per_ft)
    trial.show("C-D against A-B, per foot", "100·((K_CD/L_CD)/(K_AB/L_AB) − 1)", figures, off, "%", limit.clause)
    if agree(downstream_per_ft, upstream_per_ft, limit.value):
        return False
    cause = f"The resistance of C-D is {readable(abs(off), 3)}% off that of A-B, more than {limit.value}%"
    if trial.run.rig_calibrated:
        trial.report(Severity.NOTE, limit.clause, f"{cause}. The empty rig passed, so B-D is used in place of B-C.")
    else:
        trial.discount(limit.clause, f"{cause}, and no passing calibration of the empty rig is recorded.")
    return bool(trial.run.rig_calibrated)
