"""Are a rupture disk's marked flow resistance and net area no better than the certified ones?"""

from calculations import flow
from calculations.arrays import exceeds, require_positive
from calculations.devices import Size
from calculations.editions import get_edition
from calculations.geometry import inlet_nps, pipe_bore_in
from calculations.rounding import readable
from calculations.wording import say
from certification.directory.checking.plate import Answer, Outcome, Plate

RESISTANCE = "Flow resistance"
NET_AREA = "Net flow area"


def check_resistance(certified: float, plate: Plate) -> Answer:
    if plate.flow_resistance is None:
        return Answer(RESISTANCE, Outcome.UNSETTLED, ("A disk is marked with a flow resistance K_R: enter that.",))
    low = exceeds(certified, plate.flow_resistance)
    marked = readable(plate.flow_resistance)
    sentence = f"The marked {marked} is {'under' if low else 'not under'} the certified {readable(certified)}."
    if low:
        return Answer(RESISTANCE, Outcome.FAILED, (sentence,))
    if plate.capacity is not None:
        unchecked = "A disk has no certified capacity, so the capacity that was entered cannot be checked."
        return Answer(RESISTANCE, Outcome.UNSETTLED, (sentence, unchecked))
    return Answer(RESISTANCE, Outcome.PASSED, (sentence,))


def check_net_area(size: Size, plate: Plate, edition: str, metric: bool) -> Answer:
    marked = plate.net_area_in2
    if marked is None:
        return Answer(NET_AREA, Outcome.UNSETTLED, ("A disk is marked with a minimum net flow area: enter that.",))
    require_positive(marked, "net flow area", "in²")
    bore = pipe_bore_in(inlet_nps(size))
    rounding = 1 + get_edition(edition).geometry.net_area_rounding_pct / 100
    if size.area_in2 is not None and exceeds(marked, size.area_in2):
        outcome = Outcome.FAILED
        phrase = say("marked-area-over", marked=marked, certified=size.area_in2)
    elif bore is not None and exceeds(marked, rounding * flow.circle_area_in2(bore)):
        outcome = Outcome.FAILED
        phrase = say("marked-area-over-pipe", marked=marked, pipe=flow.circle_area_in2(bore))
    elif size.area_in2 is None:
        outcome = Outcome.UNSETTLED
        phrase = say("marked-area-not-listed")
    else:
        outcome = Outcome.PASSED
        phrase = say("marked-area-within", marked=marked, certified=size.area_in2)
    return Answer(NET_AREA, outcome, (phrase.worded(metric=metric),))
