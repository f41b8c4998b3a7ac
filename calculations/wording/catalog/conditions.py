"""Whether a run counts, and whether a sample passes."""

from calculations.wording.templates import Line

PHRASES = {
    "does-not-count": "{cause} The run does not count.",
    "sample-fails": "{cause} The sample fails.",
    "chattered": "The device chattered, fluttered or did not reach lift.",
    "wrong-test-fluid": "The test fluid was {fluid}; it must be {allowed}.",
    "fluid-not-comparable": "A run on {fluid} cannot be compared with a series on {series}.",
    "water-temperature-outside": "The water was at {temperature:°F}, outside {low:(°F)} to {high:°F}.",
    "steam-too-wet": "The steam quality was {quality:%}, under the least allowed, {least:%}.",
    "steam-too-hot": "The steam had {superheat:Δ°F.4} of superheat, over the {most:Δ°F} allowed.",
    "opened-outside": "The device opened at {opening:psig}, outside {low:(psig)} to {high:psig}.",
    "pop-outside": "Pop {number} was at {opening:psig}, outside {low:(psig)} to {high:psig}.",
    "burst-outside": "The disk burst at {opening:psig}, outside {low:(psig)} to {high:psig}.",
    "blowdown-too-long": "The blowdown was {blowdown:psi}, over the {most:psi} allowed.",
    "blowdown-too-short": "The blowdown was {blowdown:psi}, under the least allowed, {least:psi}.",
    "flow-pressure-too-high": "The flow pressure was {flowed:psig}, over the limit of {most:psig}.",
    "flow-pressure-too-low": "The flow pressure was {flowed:psig}, under the least allowed, {least:psig}.",
    "flowed-below-opening": (
        "The flow pressure was {flowed:psig}, under the {opening:psig} that opens the valve. Check that reading."
    ),
    "tap-b-too-high": "Tap B was at {tap:psig}, and the flow pressure may be at most {most:psig}.",
    "not-at-boiler-setting": "The valve was set at {marked:psig}; all nine are set at {required:psig}.",
    "disk-not-at-minimum": "The disk is marked {marked:psig}, not the {least:psig} minimum of its size.",
    "disk-does-not-suit-valve": (
        "The disk is marked at {share:%.4} of the valve's set pressure, outside {low:(%)} to {high:%}."
    ),
    "not-recorded": "The {name} is not recorded, so it was not checked. The report cannot be signed without it.",
    "no-pilot-statement": (
        "A valve tested without its pilot needs the observer's statement that the pilot opens it fully in time."
    ),
    "stated-coefficient-differs": (
        "The laboratory states a K_D of {stated}, but the readings give {computed:.4}, which is used. "
        "Check the area, the pressures and the units of both."
    ),
    # Void runs
    "void": "It is marked void (“{mark}”). Its value would have been {value:.5}.",
    "void-without-value": "It is marked void (“{mark}”), and its readings give no value.",
    "void-sample-still-fails": "It is marked void (“{mark}”), but no such mark takes back a failure.",
    "void-sample-unknown": "The record cannot show whether this void sample would have passed.",
    "void-outside-band": "This void run would have been outside the band.",
    "void-would-fail": "This void run would have failed.",
    "void-was-replaced": (
        "{serials} named this void run under Replaces. Being void, it uses up none of the replacements allowed."
    ),
    "void-decides": "If the void runs counted ({serials}), the verdict would be “{verdict}”.",
    # Production samples
    "under-stamped-capacity": "It flowed {flowed:.5}, under its stamped capacity of {stamped}.",
    "over-certified-resistance": "Its K_R of {resistance:.4} is over the certified {certified}.",
    "sample-area-unchecked": "The net flow area was not checked: its minimum is not known.",
    "net-area-too-small": "Its net flow area of {area:in²} is under the design's minimum of {least:in²}.",
    "sample-replaces-nothing": "{serial} passed, so this sample replaces nothing. It must pass like any other.",
    "sample-before-failure": "This was tested before {serial} failed, so it does not make that failure good.",
    "second-failure": (
        "{serial} was tested because {first} failed, and failed too. That is cause to revoke "
        "the permission within {days} days, unless cause, remedy and new tests are shown."
    ),
    "made-good": "Made good by {serials}.",
}

LINES = {
    "mean-of-pops": Line("Opening pressure", "mean of the pops", "psig", "{total:psig} / {count}"),
    "blowdown": Line("Blowdown", "opening − reseat", "psi", "{opening:psig} − {reseat:psig}"),
    "rated-at-actual-setting": Line(
        "Rated at the actual set pressure", "listed·P/P_listed", figures="{listed} × {P:psia} / {P_listed:psia}"
    ),
    "capacity-on-the-line": Line(
        "Certified capacity", "certified dW/dP·P, rounded down", figures="{slope:lb/hr/psia} × {P:psia}"
    ),
}
