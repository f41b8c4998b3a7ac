"""Whether a listing can follow a correction of its design. Nothing is written here.

It follows only with the figures that it has, and only if no capacity rises and nothing is added.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from calculations.devices import CertifiedFigure
from calculations.geometry import FIGURES, GeometryKind
from certification.common.figure_records import as_record
from certification.designs.checks.changes import differs
from certification.designs.checks.listed import contradictions
from certification.designs.checks.sizes import findings_on
from certification.designs.corrections import DesignCorrection
from certification.designs.doubting import listed_details
from certification.designs.entries import SizeEntry
from certification.designs.lineage import later_revisions, names_in
from certification.designs.models import Revision
from certification.register.figures import describe, rated_fluids
from certification.register.models import Certification, Entry
from certification.register.pairing_checks import VALVE_KINDS
from certification.reports.models import Report
from certification.supplements.corrections.judging import Comparison


@dataclass(frozen=True)
class ListingPlan:
    certification: Certification
    names: Mapping[str, str]
    """What the correction calls each listed size."""
    entries: list[Entry]
    """The listed figures under those names, without those of removed sizes."""
    reports: list[Report]
    contradicted: list[str]
    gains: list[str]
    """What the correction would raise or add. Only a new report can list that."""
    unsupported: list[str]
    """Why the accepted tests would no longer give a listed figure."""
    unjudged: bool
    """An imported figure has no runs here, and the correction alters what its tests stood for."""
    lowers_area: bool
    is_of_revision: bool
    """False where an earlier revision is listed than the one that is corrected."""

    @property
    def follows(self) -> bool:
        return self.is_of_revision and not self.gains and not self.unsupported

    @property
    def is_wrong(self) -> bool:
        """Whether a listing that does not follow would go on saying what is now known to be untrue."""
        return not self.follows and bool(self.contradicted or self.unsupported)


def plan_listing(
    certification: Certification, correction: DesignCorrection, comparisons: Mapping[int, Comparison]
) -> ListingPlan:
    """``comparisons`` are by the id of their series."""
    listing = certification.current
    listed = listed_details(listing)
    so_far = names_in(correction.revision, of=listing.revision)
    names = {size.name: correction.name_of(so_far.get(size.name, size.name)) for size in listed.sizes}
    sizes = {size.name: size for size in correction.completed.sizes}
    pairs = [(old, sizes[names[old.name]]) for old in listed.sizes if names[old.name] in sizes]
    figures = [replace(one, size=one.size and names.get(one.size, one.size)) for one in listing.figures]
    kept = [
        (figure, entry["report"])
        for figure, entry in zip(figures, listing.entries, strict=True)
        if figure.size is None or figure.size in sizes
    ]
    reports = listing.reports.select_related("series", "evaluation").in_bulk()
    imported = any(report_id is None for _, report_id in kept)
    between = later_revisions(listing.revision).filter(number__lte=correction.revision.number)
    is_of_revision = not between.exclude(change=Revision.Change.CORRECTION).exists()
    areas = [(old.area_in2 or 0, new.area_in2 or 0, old) for old, new in pairs]

    gains = [f"the flow area of size {old.name} is larger" for before, after, old in areas if after > before]
    gains += _additions(certification, correction, pairs, [figure for figure, _ in kept])
    unsupported = list(_out_of_place(certification, correction, imported=imported))
    for figure, report_id in kept:
        if report_id and is_of_revision:
            report = reports[report_id]
            unsupported += _lack_of_support(figure, report, comparisons.get(report.series_id))
    return ListingPlan(
        certification=certification,
        names=names,
        entries=[Entry(figure=as_record(figure), report=report_id) for figure, report_id in kept],
        reports=list(reports.values()),
        contradicted=contradictions(listed, correction.completed, is_disk=correction.design.is_disk, names=names),
        gains=gains,
        unsupported=list(dict.fromkeys(unsupported)),
        unjudged=imported and _alters_the_device(correction, listing.revision, pairs),
        lowers_area=any(after < before for before, after, _ in areas),
        is_of_revision=is_of_revision,
    )


def _additions(
    certification: Certification,
    correction: DesignCorrection,
    pairs: list[tuple[SizeEntry, SizeEntry]],
    figures: list[CertifiedFigure],
) -> Iterator[str]:
    listing = certification.current
    for old, new in pairs:
        if new.min_pressure_psig < old.min_pressure_psig or new.max_pressure_psig > old.max_pressure_psig:
            yield f"the range of size {old.name} is wider"
    known = {new.name for _, new in pairs}
    for size in correction.completed.sizes:
        if size.name not in known and any(figure.size in (None, size.name) for figure in figures):
            yield f"size {size.name} is not listed"
    for fluid in rated_fluids(correction.details.fluids, certification.fluid):
        if fluid not in listing.revision.fluids:
            yield f"{fluid} is not listed"


def _out_of_place(certification: Certification, correction: DesignCorrection, *, imported: bool) -> Iterator[str]:
    """What no judging of runs would show."""
    design = correction.revision.design
    if not set(certification.current.fluids) & set(correction.details.fluids):
        yield "None of its fluids is left."
    if correction.changes_code or correction.design.designator != design.designator:
        yield "It was certified under other rules of the Code."
    elif correction.changes_kind and not {design.device_kind, correction.device_kind} <= set(VALVE_KINDS):
        yield "It was certified as another kind of device."
    if imported:
        known = findings_on(design, correction.names_only.table)
        found = findings_on(correction.design, correction.table)
        yield from (one.message for one in found if one.kind == GeometryKind.FAULT and one not in known)


def _lack_of_support(figure: CertifiedFigure, report: Report, comparison: Comparison | None) -> Iterator[str]:
    if comparison is None or report.is_stale or not report.series.frozen:
        yield f"{report} is being revised, or no longer counts."
    elif not comparison.after.supports(figure):
        yield f"The runs of {report} no longer give {describe(figure)}."
    elif comparison.new_blockers:
        yield f"{report} could no longer be signed."


def _alters_the_device(
    correction: DesignCorrection, listed: Revision, pairs: list[tuple[SizeEntry, SizeEntry]]
) -> bool:
    """A smaller throat does: the figure was worked out with the area that its tests assumed, which is not known."""
    details = correction.details
    if correction.changes_kind or (details.blowdown, details.area_basis) != (listed.blowdown, listed.area_basis):
        return True
    fields = [field for field in FIGURES if not field.endswith("_psig")]
    return any(differs(old, new, field) for old, new in pairs for field in ("inlet", *fields))
