"""What an evaluation takes as given. Each says what is missing, what stands in for it, and what to do."""

PHRASES = {
    "of-runs": "{runs}: {cause}",
    "stops-signatures": "This stops the signatures: {cause}",
    "within-limits-assumed": "the {name} is not recorded, so it is taken as in order. Record it.",
    "flow-pressure-assumed": (
        "the flow pressure is not recorded, so it is taken as the rating pressure. "
        "A valve that was flowed higher would seem better than it is. Record it."
    ),
    "flow-pressure-unchecked": "the flow pressure is not recorded, so it is taken as within its limit. Record it.",
    "barometer-assumed": "the barometer is not recorded, so it is taken as {barometer:psia}.",
    "back-pressure-assumed": "the back pressure is not recorded, so the outlet is taken as open to the atmosphere.",
    "no-chatter-assumed": "nothing is recorded under Chatter, so the valve is taken to have worked steadily.",
    "full-lift-assumed": "the lift is not recorded, so the valve is taken to have opened its whole flow area.",
    "design-lift-assumed": (
        "the lift sets the area and is not recorded, so it is taken as the design's. "
        "A valve that lifted further would seem better than it is. Record it."
    ),
    "dry-steam-assumed": (
        "the steam is taken as dry and saturated, though no reading shows that. "
        "Record its quality, its superheat, or a temperature that is not below saturation."
    ),
    "tight-condenser-assumed": (
        "the condenser leakage is not recorded, so all that was collected is taken as steam. "
        "Record it, as 0 if there was none."
    ),
    "water-temperature-assumed": "the temperature of the water is not recorded, so it is taken as in order. Record it.",
    "same-gas-assumed": (
        "the molecular weight is not recorded, so all runs are taken to be on one gas. Record it, or name the gas."
    ),
    "k-assumed": (
        "the specific heat ratio k is not recorded, so C is taken as {c}, which makes a valve seem better than it is. "
        "Record k, or name the gas."
    ),
    "z-assumed": (
        "the compressibility Z is not recorded, so it is taken as 1. Record Z, or name the gas and its temperature."
    ),
    "gas-temperature-assumed": (
        "the temperature of the gas is not recorded, so it is taken as {temperature:°F}. Record it."
    ),
    "gas-figures-supplied": "the figures of {gas} are taken from the table of gases: {figures}.",
    "air-assumed-of-a-gas": (
        "the fluid is taken as air, but the molecular weight or k is that of another gas. "
        "Name the gas under Fluid, or correct the figure."
    ),
    "air-assumed-of-steam": (
        "the fluid is taken as air, but a steam quality or superheat is recorded. Say under Fluid which it was."
    ),
    "corrected-flow-assumed": (
        "the capacity in SCFM is taken as what the valve would pass at {temperature:°F}. "
        "If it is not corrected to that, give the mass flow as measured."
    ),
    "first-failure-assumed": (
        "it failed among more samples than are picked at first, and is taken as one of the first. "
        "Say under Replaces which samples were tested because of which failure."
    ),
    "net-area-assumed": "the design gives no net flow area for this size, so it is taken as in order. Give it.",
    "flow-pressure-despite-tap-b": (
        "the flow pressure is taken as recorded, though tap B before the disk was over its limit. Correct one of them."
    ),
    "inlets-assumed": (
        "The inlet of {sizes} is not known, so the areas are taken to show which size has the smallest. "
        "Give its bore or nominal size."
    ),
    "design-full-lift-assumed": "The lift of {sizes} is not given, so the throat is taken to set the flow area.",
    "flow-over-openings": (
        "the capacity is taken as it stands, but it is more than an ideal nozzle flows through the "
        "{area:in².4} of the size's narrowest known opening. Check its unit, and the size's figures."
    ),
    "rig-size-assumed": (
        "the rig is taken to be of the disk's size, since neither the disk's inlet bore nor its nominal size is known. "
        "Give one in the design's sizes."
    ),
    "rig-calibration-assumed": (
        "the empty rig is taken to have passed its calibration, which this run needs. Record it under Rig calibrated."
    ),
    "days-calibration-assumed": "the calibration of the empty rig is taken from that rig's other runs of the day.",
    "test-day-assumed": (
        "the test date is not recorded, and there are more runs than the method needs. "
        "Later runs may not improve the result, so record the date."
    ),
    "own-area-decides": (
        "the run's area is taken as recorded, though it is larger than the design's, with which the tests would earn "
        "less or fail. Correct the run, or the design."
    ),
    "sound-design-assumed": "The design's sizes were not given, so its bores, areas and ranges are taken as in order.",
}
