"""What every assessment of a piece of equipment can say about its valves."""

from calculations.wording.templates import Line

PHRASES = {
    "no-valve-set-within": "At least one main valve must be set at or below {limit:psig}.",
    "valve-set-too-high": "Valve {number} is set at {setting:psig}; its limit is {limit:psig}.",
    "valve-size-not-given": "Valve {number} has no inlet size given; it must be {sizes}.",
    "valve-size-outside": "Valve {number} is NPS {size}; it must be {sizes}.",
    "valve-sizes-between": "NPS {smallest} to {largest}",
    "valve-sizes-from": "NPS {smallest} or larger",
    "capacity-short": "{what}: {provided}, where {needed} is needed.",
    "too-little-capacity": "Too little capacity",
}

LINES = {
    "capacity-provided": Line("Capacity provided", "sum of the valves credited"),
    "need-by-heat": Line("Required capacity", "Q/1000", symbols="Q:Btu/hr"),
    "steam-by-output": Line("By output", "Q/1000", "lb/hr", symbols="Q:Btu/hr"),
    "highest-setting": Line("Highest setting allowed", "{factor:.2x}·MAWP", "psig", symbols="MAWP:psig"),
}
