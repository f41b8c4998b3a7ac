"""What the runs of a series show together."""

from calculations.wording.templates import Line

PHRASES = {
    # The groups that have a result
    "all-sizes": "All sizes",
    "production-samples": "Production samples",
    "size": "Size {size}",
    "size-at": "Size {size} at {pressure:psig.12}",
    "of-group": "{group}: {cause}",
    # The replay
    "still-to-test": "{devices} to test.",
    "outside-band": "Its value of {value:.5} is outside the band, {low:().5} to {high:().5}.",
    "refused-no-replacement": "{runs} outside the band, and this method allows no replacement.",
    "refused-no-round-left": "{runs} outside the band after the last round of replacement allowed.",
    "refused-too-many": "{runs} outside the band, and no more than {most} may be replaced in all.",
    "replaced": "Replaced in round {round} by {serials}.",
    "dated-before-replaced": "This is dated before {serial}, which it replaces.",
    "repeat-is-ordinary": "This repeats {serial}, as an ordinary run. To replace {replaced} it must name that run.",
    "replacement-not-called-for": "The rules did not call for this replacement of {serial}.",
    "made-later": "This run was made after the series was complete.",
    "uncalled-waits": "{cause} It removes nothing, and joins the mean only once the rest is acceptable.",
    "uncalled-joins": "{cause} It joins the mean and removes nothing.",
    "many-runs-on-the-day": (
        "{count} runs were in the mean on the day the series became complete, and the method needs {needed}. "
        "Further runs on that day can hide one that is outside the band."
    ),
    "later-runs-do-not-improve": "later runs may not improve the result, so it stays as it was before them.",
    "end-not-replaced": (
        "This was the {end} set pressure of the tests, so one of its replacements must be set "
        "from {low:(psig)} to {high:psig}."
    ),
    # The design
    "same-size": "Sizes {one} and {other} have the same area, to within {percent:%}, so they count as one size.",
    "settings-close-together": (
        "The set pressures of size {size} lie within {percent:%} of each other, from {low:(psig)} to {high:psig}, "
        "so they show little of its range."
    ),
    "over-what-is-credited": (
        "the runs have a mean K_D of {mean:.4}, more than an ideal nozzle gives. Check the areas. "
        "No rating will be over {derating} of an ideal nozzle's flow."
    ),
    "untested-sizes": "This method certifies only the sizes tested, and so not: {sizes}.",
    "unequal-lift": (
        "The lift sets the area, so L/D must be the same in all sizes, "
        "but it is {least:.3} in size {smallest} and {most:.3} in size {largest}."
    ),
    "beta-unchecked": "The beta ratio was not checked for lack of an inlet or throat diameter in: {sizes}.",
    "beta-outside": "its beta ratio of {beta:.3} is outside {low} to {high}",
    "beta-untested": "The coefficient does not cover size {size} until it is tested: {cause}.",
    "outside-claimed-range": "Its set pressure is outside the {low:(psig)} to {high:psig} of its size.",
    "range-hardly-covered": (
        "the tests, from {first:(psig)} to {last:psig}, cover under half of the {low:(psig)} to {high:psig} claimed. "
        "Only the laboratory's range can justify that."
    ),
    "several-lots": "Size {size} has disks of several lots. All are in the mean; the largest counts toward the three.",
    "several-burst-pressures": (
        "The disks of size {size} are marked at several pressures; they should all be at the size's minimum."
    ),
    "several-valves": "Size {size} was tested on several valves. All are in the line; one needs all four pressures.",
    "several-areas": "The runs of size {size} have areas from {least:(in²)} to {most:in²}.",
    "mean-over-ideal": "The mean K_D of {mean:.4} is more than an ideal nozzle gives. Check the areas.",
    "k-over-usual-cap": "K is {k}. Section {section} sets no cap, but the other sections stop at {cap}.",
    "unusual-exponent": "the exponent is {exponent:.3}, far from the 0.5 of a liquid in a nozzle.",
    # The run on steam
    "steam-run-missing": "A design for steam service that is tested on air or gas needs one run on steam too.",
    "steam-run-passed": (
        "It flowed {flowed:lb/hr.5} of steam, against a rating of {rating:lb/hr}. It stays out of the mean."
    ),
    "steam-run-short": (
        "It flowed {flowed:lb/hr.5} of steam, against a rating of {rating:lb/hr}, "
        "so the design does not show its steam capacity."
    ),
    # Combinations
    "other-combination-size": (
        "Only a test of size {size}, the largest orifice of the smallest inlet, holds for all sizes."
    ),
    "other-combination-pressure": (
        "Only a test at {pressure:psig}, the lowest pressure of size {size}, holds for all sizes."
    ),
    "further-factor": "this further factor holds for that size, from that set pressure up.",
    "spread-too-wide": "The capacities with a disk spread over {spread:%.4} of their mean, more than {most:%}.",
    "superseded": "{cause} This run is superseded by the new tests.",
    "alone-more-than-once": "The valve was tested alone more than once. This, the highest, is used.",
    "unlike-flow-pressures": (
        "This flowed at {pressure:psia}, the valve alone at {alone:psia}. The two should be the same, "
        "so its capacity is scaled."
    ),
    # Plans
    "plan-too-few-sizes": "The method needs {needed} of the sizes, and {possible} can be planned.",
    "plan-beyond-reach": (
        "{cause} These cannot be tested, for their pressure range or the laboratory's limits: {sizes}."
    ),
    "plan-sizes-left-out": (
        "These sizes cannot be tested, for their pressure range or the laboratory's limits, nor certified: {sizes}."
    ),
    "plan-beta-beyond-reach": "Size {size} must be tested for its beta ratio of {beta:.3}, and it cannot be.",
    "plan-range-cut": "The laboratory can test size {size} to only {reached:(psig)} of its {claimed:psig}.",
    "plan-line-bends": (
        "Size {size} is planned to only {reached:(psig)} of its {claimed:psig}. Above that, the flow of this fluid "
        "is so far from proportional to its pressure that a good valve could fall outside the band."
    ),
    "plan-no-area": "Size {size} has no area, so its flow is not known.",
    "plan-steam-run": "The design is for steam too, so one further valve is tested on steam.",
    "plan-one-lot": "The three disks of a size come from one lot.",
    "plan-each-setting": "Each further set pressure of a size needs three valves of its own.",
    "plan-assumes": "Expected flows assume a K_D of {coefficient}.",
    "plan-assumes-gas": "Expected flows assume a K_D of {coefficient} and a molecular weight of {weight}.",
}

LINES = {
    "mean": Line("Mean {symbol}", "Σ{symbol}/n", figures="{total} / {count}"),
    "mean-deviation": Line("Mean absolute deviation", "Σ|K_R − mean|/n", figures="{total} / {count}"),
    "log-line-exponent": Line("Exponent n", "slope of log gpm on log ΔP, by least squares", figures="{count} points"),
    "log-line-a": Line("Line a", "exp(mean ln gpm − n·mean ln ΔP)", "gpm per psiⁿ", "{count} points"),
    "line-through-origin": Line("Line dW/dP", "Σ(W·P)/Σ(P²)", "lb/hr per psia", "{products} / {squares}"),
    "before-round": Line(
        "Before round {round} of replacement", "{symbol} of the runs then counting", figures="{count} runs"
    ),
    "certified": Line("Certified {name}", "{derating}·{symbol}, rounded down", figures="{derating} × {mean}"),
    "certified-under-cap": Line(
        "Certified K", "{derating}·K_D, at most {cap}, rounded down", figures="{derating} × {mean}"
    ),
    "certified-resistance": Line(
        "Certified K_R", "mean + {deviations}·MAD, at least 0, rounded up", figures="{mean} + {width}"
    ),
    "earlier-figure": Line(
        "Certified figure", "the safest that the series has earned on any day", figures="{earlier}, not {final}"
    ),
    "mean-with-disk": Line("Mean capacity with a disk", "ΣW/n", figures="{total} / {count}"),
    "spread": Line("Spread", "100·(highest − lowest)/mean", "%", "100 × ({highest} − {lowest}) / {mean}"),
    "combination-factor": Line(
        "Combination factor", "mean/valve alone, at most {most}, rounded down", figures="{mean} / {alone}"
    ),
}
