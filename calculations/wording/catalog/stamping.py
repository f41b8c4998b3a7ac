"""A stamped capacity against the certified one."""

from calculations.wording.templates import Line

PHRASES = {
    "stamp-within": "The stamped {stamped} is within the certified {certified}.",
    "stamp-over": "The stamped {stamped} is over the certified {certified}.",
    "stamp-rounded-up": (
        "The stamped {stamped} is over the certified {certified}. "
        "The excess is under one unit, so it may have been rounded up."
    ),
    "plate-is-for": (
        "A plate gives {fluid} at {temperature:°F}, so it was checked at that, not at the temperature entered."
    ),
    "plate-is-for-saturated": (
        "This plate gives saturated steam, so it was checked for that, not at the temperature entered."
    ),
    "plate-taken-as-saturated": "The steam is taken as saturated. If the plate states a temperature, enter it.",
    "plate-passes-only-as-entered": (
        "That is at {temperature:°F} and without the Z that was entered. The plate is true only if it states "
        "the temperature and the Z that were entered. Check its capacity in steam or air instead."
    ),
    "marked-area-within": "The marked {marked:in²} is within the certified {certified:in²}.",
    "marked-area-over": "The marked {marked:in²} is over the certified {certified:in²}.",
    "marked-area-over-pipe": "The marked {marked:in²} is over the {pipe:in².4} of a pipe of the disk's size.",
    "marked-area-not-listed": "The register has no net flow area for this size. Ask the designated organization.",
    "stamp-very-low": "The stamp is under half of the certified capacity: check the size, the fluid and the unit.",
}

LINES = {
    "stamp-unit": Line("In the unit of the stamp", "from {rated_in}"),
    "stamp-share": Line("Stamped over certified", "W_s/W"),
}
