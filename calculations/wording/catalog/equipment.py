"""What every assessment of a piece of equipment can say about its valves."""

from calculations.wording.templates import Line

PHRASES = {
    "no-valve-set-within": "At least one main valve must be set at or below {limit:psig}.",
    "valve-set-too-high": "Valve {number} is set at {setting:psig}; its limit is {limit:psig}.",
    "valve-size-not-given": "Valve {number} has no inlet size given; it must be {sizes}.",
    "valve-size-outside": "Valve {number} is NPS {size}; it must be {sizes}.",
    "valve-sizes-between": "NPS {smallest} to {largest}",
    "valve-sizes-from": "NPS {smallest} or larger",
    "valve-capacity-unchecked": "Without an inlet size, it cannot be checked that valve {number} flows its capacity.",
    "valve-gas-unknown": (
        "Without the molecular weight and the temperature, valve {number} could be held only to what the heaviest "
        "gas would flow."
    ),
    "capacity-short": "{what}: {provided}, where {needed} is needed.",
    "too-little-capacity": "Too little capacity",
}

_IDEAL = "Valve {number}, an ideal nozzle of its inlet"
LINES = {
    "inlet-steam": Line(_IDEAL, "51.5·A·P·N", symbols="A:in² P:psia"),
    "inlet-heat": Line(_IDEAL, "1000·51.5·A·P·N", symbols="A:in² P:psia"),
    "inlet-air": Line(_IDEAL, "18.331·A·P", symbols="A:in² P:psia"),
    "inlet-gas": Line(_IDEAL, "C·A·P·√(M/T)", symbols="A:in² P:psia T:°R"),
    "inlet-water": Line(_IDEAL, "4.814·A·√(62.3058·ΔP)", symbols="A:in² ΔP:psi"),
    "capacity-provided": Line("Capacity provided", "sum of the valves credited"),
    "need-by-heat": Line("Required capacity", "Q/1000", symbols="Q:Btu/hr"),
    "steam-by-output": Line("By output", "Q/1000", "lb/hr", symbols="Q:Btu/hr"),
    "highest-setting": Line("Highest setting allowed", "{factor:.2x}·MAWP", "psig", symbols="MAWP:psig"),
}
