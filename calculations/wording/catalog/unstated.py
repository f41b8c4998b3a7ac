"""What was not given, and what was taken for it."""

PHRASES = {
    "one-and-more": "{first}; {rest}",
    "taken-as-absent": (
        "Not given, and so taken to be absent: {things}. If present, any such thing can ask more of the valves. "
        "Enter it, or enter 0 or No."
    ),
    "absent-output": "heat from a fuel",
    "absent-rated-output": "an output rated as heat",
    "absent-power": "electric heat",
    "absent-steaming": "a designed steaming capacity",
    "absent-auxiliary-firing": "auxiliary firing",
    "absent-bare-surface": "bare tube heating surface",
    "absent-extended-surface": "extended heating surface",
    "absent-waterwall": "waterwall surface",
    "absent-superheater": "an attached superheater",
    "absent-twins": "valves that share a Y-base or a body",
    "weakest-part-not-given": (
        "The lowest pressure rating in the rest of the system was not given. If a tank, pump or pipe is rated under "
        "the heater's {mawp:psig}, the valves must be set lower."
    ),
    "taken-as-standard": "Not given, and so taken as: {conditions}. The capacity can be lower if that is not the case.",
    "standard-steam": "dry saturated steam",
    "standard-temperature": "a temperature of {temperature:°F}",
    "standard-compressibility": "a compressibility Z of 1",
    "standard-given-temperature": "the given fluid at {temperature:°F}",
    "standard-wanted-temperature": "the wanted fluid at {temperature:°F}",
    "standard-given-compressibility": "a Z of 1 for the given gas",
    "standard-wanted-compressibility": "a Z of 1 for the wanted gas",
    "standard-steam-pressure": "steam at no more than {limit:psig}",
    "standard-back-pressure": "no back pressure",
    "standard-no-disk": "no rupture disk at the inlet",
    "standard-friction": "a friction factor of {factor}",
    "standard-fittings": "a resistance of {resistance} for the entrance, with no fittings",
    "standard-disk-size": "a disk as large as the pipe",
    "choice-not-given": "“{question}” was not given, so it is taken as “{choice}”.",
}
