"""Whether a run counts."""

from calculations.wording.templates import Line

PHRASES = {
    "opened-outside": "The device opened at {opening:psig}, outside {low:(psig)} to {high:psig}.",
}

LINES = {
    "blowdown": Line("Blowdown", "opening − reseat", "psi", "{opening:psig} − {reseat:psig}"),
}
