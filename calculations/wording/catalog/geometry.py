"""A design's table of sizes."""

_MORE_THAN = "{area:in².4} is more than the {opening:in².4} of"
_BEVEL = "at this lift a seat of {angle} degrees opens only {share:%.3} of the throat"
_STEAM_BOILER = "a valve for a steam heating boiler is from {least} to {most}"

PHRASES = {
    "size-figure": "Size {size}, {figure}: {cause}.",
    "kind-not-for-power-boiler": (
        "Device kind: a Section I valve is direct spring-loaded or power-actuated, and a {kind} is neither."
    ),
    "size-figure-not-positive": "it must be a number over zero",
    "size-figure-implausible": "no device has such a figure. Check it and its unit",
    "seat-past-flat": "it is at most 90 degrees, which is a flat seat",
    "bore-over-pipe": "{bore:in.4} is more than {percent:%} over the {pipe:in.4} bore of standard {nps} pipe",
    "area-contradicts-throat": (
        "{area:in².4} is not within {percent:%} of the {dimensioned:in².4} that the throat diameter gives"
    ),
    "area-contradicts-lift": (
        "{area:in².4} is not within {percent:%} of the {dimensioned:in².4} that seat and lift give"
    ),
    "area-over-dimensions": (
        "{area:in².4} is {percent:%.2} over the {dimensioned:in².4} that its dimensions give, and ratings go with the "
        "stated area. Check both"
    ),
    "area-over-inlet": f"{_MORE_THAN} the inlet bore",
    "area-over-throat": f"{_MORE_THAN} the throat or seat bore",
    "area-over-flat-seat": f"{_MORE_THAN} a flat seat at this lift",
    "area-over-pipe": f"{_MORE_THAN} standard {{nps}} pipe, which stands for the inlet bore while that is not given",
    "net-area-over-pipe": f"{_MORE_THAN} standard {{nps}} pipe, which no net area may exceed",
    "lift-short-of-throat": (
        "{lift:in.4} is under the {least:in.4} that opens a throat of {throat:in.4}. "
        "It is the lift that sets the area of this size, and not the throat"
    ),
    "bevel-short-of-throat": f"{_BEVEL}, unless the seat is wider than the throat. Check what sets the flow area",
    "bevel-unlike-others": (
        f"{_BEVEL}, and another size opens {{widest:%.3}}. One coefficient on the throat cannot rate both"
    ),
    "net-area-of-a-valve": (
        "Flow area is set by: a net area is for a disk. For a valve, choose the nozzle throat, or lift and seat."
    ),
    "seat-too-steep": "the seat of a Section I valve is from {least} to 90 degrees, not {angle}",
    "inlet-not-for-steam-boiler": f"{_STEAM_BOILER}, not {{nps}}",
    "bore-not-for-steam-boiler": f"{_STEAM_BOILER}, and none of those is bored to {{bore:in.4}}",
    "seat-over-inlet": "a seat of {seat:in.4} is wider than the inlet bore of {bore:in.4}",
    "lowest-above-highest": "it is above the highest",
    "service-ends-at": "this service ends at {most:psig.4}",
    "breaking-pin-span": "a breaking pin is rated from {low:psig.4} to {high:psig.4}",
    "needed-for-coefficient": "it is not given, and a coefficient cannot be signed for without it",
    "needed-if-by-coefficient": "it is not given, and is needed for signing if the design is certified by coefficient",
    "inlet-not-read": (
        "“{inlet}” was not read as one nominal size, so nothing was checked against it. Write it like NPS 2 or DN 50"
    ),
    "net-area-unchecked": "neither it nor its bore is given, so the net area was not checked against the pipe's",
    "area-unlike-letter": (
        "{area:in².4} is {ratio:.2f} times the {effective:in².4} of a standard {letter} orifice. "
        "Check the area and the letter"
    ),
}
