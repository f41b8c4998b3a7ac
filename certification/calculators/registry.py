"""Every calculator, by group and by slug. ``CALCULATORS[slug](data, metric=False).answer()`` runs one."""

from certification.calculators.catalog import boilers, conversions, disks, heating, marine, ratings, vessels
from certification.calculators.forms import CalculatorForm

GROUPS: dict[str, tuple[type[CalculatorForm], ...]] = {
    "Rate a valve": (
        ratings.Coefficient,
        ratings.Slope,
        ratings.ThreeValve,
        ratings.FlowFactor,
        ratings.LogLine,
        ratings.PowerActuated,
    ),
    "Convert a capacity": (
        conversions.OtherFluid,
        conversions.BoilerValveOnVessel,
        conversions.HigherOverpressure,
        conversions.SaturatedWater,
    ),
    "Disks and non-reclosing devices": (disks.ShortDisk, disks.DiskSystem, disks.NonReclosing),
    "What a power boiler needs": (
        boilers.Boiler,
        boilers.ForcedFlow,
        boilers.FiredSuperheater,
        boilers.Reheater,
        boilers.Economizer,
        boilers.Vaporizer,
    ),
    "What a heating boiler, heater or vessel needs": (
        heating.SteamBoiler,
        heating.HotWaterBoiler,
        heating.HeatExchanger,
        heating.WaterHeater,
        vessels.Vessel,
    ),
    "Marine equipment": (
        marine.Evaporator,
        marine.UnfiredBoiler,
        marine.TubeFailure,
        marine.AccumulationTest,
        marine.DistillerVent,
    ),
}
CALCULATORS = {calculator.slug: calculator for group in GROUPS.values() for calculator in group}
