"""A stamped capacity against the certified one."""

from calculations.wording.templates import Line

PHRASES = {
    "stamp-within": "The stamped {stamped} is within the certified {certified}.",
    "stamp-over": "The stamped {stamped} is over the certified {certified}.",
    "stamp-rounded-up": (
        "The stamped {stamped} is over the certified {certified}. "
        "The excess is under one unit, so it may have been rounded up."
    ),
    "stamp-very-low": "The stamp is under half of the certified capacity: check the size, the fluid and the unit.",
}

LINES = {
    "stamp-unit": Line("In the unit of the stamp", "from {rated_in}"),
    "stamp-share": Line("Stamped over certified", "W_s/W"),
}
