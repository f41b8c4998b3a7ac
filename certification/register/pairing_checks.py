"""Whether a valve and a disk can be those of a combination. Of another maker's, only what is listed is told."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from django.db.models import Q
from django.utils import timezone

from calculations import devices
from calculations.editions import get_edition
from calculations.errors import Refusal
from calculations.evaluation import evaluate, inputs
from calculations.evaluation.records import basis_from_json, run_from_json
from calculations.evaluation.results import Standing
from calculations.geometry import inlet_nps
from calculations.rating.scope import in_range
from calculations.rounding import readable
from calculations.vocabulary import Configuration, DeviceKind, Method
from certification.designs.checks.sizes import both_units
from certification.designs.lineage import alike_revisions, last_correction, renamed_by
from certification.designs.models import Pairing, Revision
from certification.register.combinations import certification_of, factor_methods, interruption_on, same_device
from certification.register.models import Certification, Listing
from certification.reports.models import Status
from certification.testruns.models import Evaluation, Series

VALVE_KINDS = (
    DeviceKind.SAFETY_VALVE,
    DeviceKind.SAFETY_RELIEF_VALVE,
    DeviceKind.RELIEF_VALVE,
    DeviceKind.PILOT_OPERATED,
)
SHARE_OF_RATING_PCT = (100, 130)
"""What a valve flows, against its rating. The rating is 0.9 of the mean, so a typical valve flows 111%."""


@dataclass(frozen=True)
class _Named:
    """One part, as the register has it today."""

    role: str
    revision: Revision
    certification: Certification | None

    @property
    def listing(self) -> Listing | None:
        """None unless the named revision is what the certification lists."""
        listing = self.certification.current if self.certification else None
        return listing if listing and same_device(self.revision, listing.revision) else None

    @property
    def table(self) -> devices.Design:
        listing = self.listing
        return listing.as_design() if listing else _corrected(self.revision).as_design()

    def problem(self, cause: str) -> str:
        return f"{self.role}: type {self.revision.design} {cause}."


def pairing_problems(pairing: Pairing) -> list[str]:
    """Why it cannot come into force, or be relied on today. Later checks need the earlier ones to pass."""
    valve, disk = _parts(pairing)
    revision = _corrected(pairing.revision)
    return (
        list(_identity_problems(revision, valve, disk))
        or standing_problems(pairing)
        or list(dict.fromkeys(_size_problems(revision, revision.as_design().sizes, valve, disk)))
        or list(dict.fromkeys(_test_problems(revision, valve, disk)))
    )


def misfit_sizes(pairing: Pairing, sizes: Sequence[devices.Size]) -> list[str]:
    """Why the combination could not have these sizes."""
    return list(_size_problems(_corrected(pairing.revision), sizes, _parts(pairing)[0], None))


def _corrected(revision: Revision) -> Revision:
    return last_correction(revision) or revision


def standing_problems(pairing: Pairing) -> list[str]:
    """A part that is suspended or withdrawn, or that is now made in another way."""
    problems = []
    for part in _parts(pairing):
        if part is None or part.certification is None:
            continue
        if word := interruption_on(part.certification, timezone.localdate()):
            problems.append(part.problem(f"is {word} ({part.certification})"))
        elif not part.listing and part.certification.current.revision.number > part.revision.number:
            problems.append(part.problem("has since changed in flow path, lift or performance"))
    return problems


def _parts(pairing: Pairing) -> tuple[_Named, _Named | None]:
    valve = _Named("Valve", pairing.valve, certification_of(pairing.valve, pairing.valve_number))
    if pairing.disk is None:
        return valve, None
    return valve, _Named("Disk", pairing.disk, certification_of(pairing.disk, pairing.disk_number))


def _identity_problems(revision: Revision, valve: _Named, disk: _Named | None) -> Iterator[str]:
    design = revision.design
    of_valve = valve.revision.design
    if of_valve.device_kind not in VALVE_KINDS:
        yield valve.problem(f"is a {of_valve.get_device_kind_display().lower()}, not a pressure relief valve")
    elif (of_valve.section, of_valve.service) != (design.section, design.service):
        scope = f"{of_valve.get_section_display()}, {of_valve.get_service_display().lower()} service"
        yield valve.problem(f"is for {scope}, and the combination is not")
    elif not set(revision.fluids) & set(valve.table.fluids):
        yield valve.problem(f"is rated on {' and '.join(valve.table.fluids)}, and the combination is not")
    if disk and not disk.revision.design.is_disk:
        yield disk.problem(f"is a {disk.revision.design.get_device_kind_display().lower()}, not a rupture disk")


def _size_problems(
    revision: Revision, sizes: Sequence[devices.Size], valve: _Named, disk: _Named | None
) -> Iterator[str]:
    """The combination is rated size by size with the valve's figure, so its sizes must be the valve's."""
    listed = revision.listings.last()
    tolerance_pct = get_edition(listed.edition if listed else None).geometry.area_tolerance_pct
    of_valve = {size.name: size for size in valve.table.sizes}
    for size in sizes:
        theirs = of_valve.get(size.name)
        if theirs is None:
            yield valve.problem(f"has no size {size.name}. Its sizes are {', '.join(of_valve)}")
            yield "If only the name differs, rename the combination's size with “Correct a mistake in the design”."
        elif size.area_in2 and theirs.area_in2 and abs(size.area_in2 / theirs.area_in2 - 1) > tolerance_pct / 100:
            areas = f"{both_units(theirs.area_in2, 'in²')}, not {both_units(size.area_in2, 'in²')}"
            yield valve.problem(f"has in size {size.name} a flow area of {areas}")
        elif len({inlet_nps(size), inlet_nps(theirs)} - {None}) > 1:
            yield valve.problem(f"has another inlet in size {size.name}")
        elif size.min_pressure_psig > theirs.max_pressure_psig or size.max_pressure_psig < theirs.min_pressure_psig:
            yield valve.problem(f"is made in size {size.name} for none of the combination's set pressures")
    if disk and not any(_fitting(disk, size) for size in sizes):
        yield disk.problem("is made for none of the combination's inlets")


def _fitting(disk: _Named, size: devices.Size) -> list[devices.Size]:
    """The disk's sizes that may sit at this inlet. One whose nominal size is not known is not ruled out."""
    nps = inlet_nps(size)
    return [one for one in disk.table.sizes if nps is None or inlet_nps(one) in (None, nps)]


def _test_problems(revision: Revision, valve: _Named, disk: _Named | None) -> Iterator[str]:
    """What shows that the combination's tests were made on some other valve or disk."""
    for evaluation in _evaluations(revision):
        problems = list(_run_problems(evaluation, _present_names(revision), valve, disk))
        if evaluation.series.owner_id == revision.design.manufacturer_id:
            yield from problems
        elif problems:  # Test data stays with the company that had it made, also after a transfer.
            yield (
                "These names do not fit the tests that an earlier holder of the design had made. "
                "The designated organization can read those tests."
            )


def _present_names(revision: Revision) -> dict[str, str]:
    """What the combination now calls the sizes that its runs may have under earlier names."""
    present = {size.name for size in revision.sizes.all()}
    names = renamed_by(alike_revisions(revision).filter(change=Revision.Change.CORRECTION))
    return {old: new for old, new in names.items() if old not in present}


def _run_problems(
    evaluation: Evaluation, names: Mapping[str, str], valve: _Named, disk: _Named | None
) -> Iterator[str]:
    of_valve = {size.name: size for size in valve.table.sizes}
    listing = valve.listing
    for stored, result in zip(evaluation.runs, evaluation.outcome.runs, strict=True):
        if result.standing == Standing.BROKE_CONDITION:
            continue
        run = run_from_json(stored)
        tested = f"{run.serial} of {evaluation.series}"
        if (size := of_valve.get(names.get(run.size, run.size))) is None:
            continue  # The combination no longer has this size: those that it has are all the valve's.
        if not in_range(size, run.set_pressure_psig):
            setting = both_units(run.set_pressure_psig, "psig")
            yield valve.problem(f"is not made in size {run.size} for {setting}, at which {tested} was set")
        elif listing and run.configuration == Configuration.VALVE_ALONE:
            share = _share_of_rating_pct(run, evaluation, listing, size.name)
            least, most = SHARE_OF_RATING_PCT
            if share is not None and not least <= share <= most:
                flowed = f"alone, {tested} flowed {readable(share, 4)}% of its rating"
                yield valve.problem(f"is not the valve that was tested: {flowed}, outside {least} to {most}%")
        burst = run.marked_burst_pressure_psig
        if disk and burst and not any(in_range(one, burst) for one in _fitting(disk, size)):
            marked = f"{both_units(burst, 'psig')}, as {tested} was marked"
            yield disk.problem(f"is not made for the inlet of size {run.size} to burst at {marked}")


def _evaluations(revision: Revision) -> list[Evaluation]:
    """The newest of each series that can still earn a factor, and those that a listed factor rests on."""
    series = Series.objects.filter(revision__in=alike_revisions(revision), method__in=factor_methods())
    alive = series.filter(abandoned_at=None).exclude(reports__status=Status.REJECTED)
    listed = Listing.objects.filter(revision__in=alike_revisions(revision), ended_on=None)
    wanted = Q(pk__in=alive.values("evaluation")) | Q(pk__in=listed.values("reports__evaluation"))
    return list(Evaluation.objects.filter(wanted).select_related("series").order_by("pk"))


def _share_of_rating_pct(run: inputs.Run, evaluation: Evaluation, valve: Listing, name: str) -> float | None:
    """As if it were a production sample of the valve. None where no figure of the valve holds for it."""
    figures = tuple(replace(one, size=one.size and run.size) for one in valve.figures if one.size in (None, name))
    basis = replace(basis_from_json(evaluation.basis), method=Method.PRODUCTION, certified=figures)
    try:
        result = evaluate([replace(run, replaces=None)], basis).runs[0]
    except Refusal:
        return None
    return 100 * result.value / result.expected if result.value and result.expected else None
