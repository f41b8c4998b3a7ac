"""Whether a design can be as its table of sizes says, and whether the table says enough to sign for."""

from collections.abc import Iterator

from calculations.arrays import exceeds
from calculations.devices import Design
from calculations.editions import Edition
from calculations.editions.geometry import GeometryLimits
from calculations.flow import circle_area_in2, seat_area_in2
from calculations.geometry.dimensions import (
    CATALOG_ROUNDING_PCT,
    FIGURES,
    FLAT_SEAT_DEG,
    dimensioned_area_in2,
    opened_area_in2,
)
from calculations.geometry.findings import GeometryFinding, GeometryKind
from calculations.geometry.lifts import lift_findings
from calculations.geometry.nominal import inlet_nps, orifice_letter_of
from calculations.geometry.row import Row
from calculations.geometry.standards import API_526_AREAS_IN2, STANDARD_BORES_IN, nps_text, pipe_bore_in
from calculations.methods import procedure_for, procedures
from calculations.vocabulary import AreaBasis, DeviceKind, Method, Section, Service
from calculations.wording import say

_KINDS_WITHOUT_COEFFICIENT = (DeviceKind.RUPTURE_DISK, DeviceKind.DISK_COMBINATION, DeviceKind.POWER_ACTUATED)


def check_geometry(
    design: Design,
    *,
    section: Section,
    service: Service,
    device_kind: DeviceKind | None,
    method: Method | None = None,
    edition: Edition,
) -> tuple[GeometryFinding, ...]:
    """Size by size, in the table's order. It raises nothing, whatever the figures are.

    ``method`` is None while it is not known how the design will be tested.

    >>> from calculations.devices import Size
    >>> from calculations.editions import get_edition
    >>> size = Size(name="4M6", area_in2=41.86, min_pressure_psig=15, max_pressure_psig=300)
    >>> scope = {"section": Section.VIII, "service": Service.GENERAL, "device_kind": None, "edition": get_edition()}
    >>> [(found.kind.value, found.field) for found in check_geometry(Design(sizes=(size,), fluids=()), **scope)]
    [('fault', 'area_in2'), ('missing', 'inlet_diameter_in'), ('warning', 'area_in2')]
    """
    found = list(_kind_faults(section, device_kind, edition.geometry))
    found += _basis_faults(design.area_basis, device_kind, method, edition.geometry.area_clauses.get(section, ""))
    rows = [Row(size, design.area_basis, section, service, device_kind, edition) for size in design.sizes]
    sensible = [row.size for row in rows if not any(_senseless_figures(row))]
    for row in rows:
        if senseless := list(_senseless_figures(row)):
            found += senseless  # Nothing else can be worked out from such figures.
            continue
        found += [
            *_bore_faults(row),
            *_area_faults(row),
            *lift_findings(row, sensible, method),
            *_boiler_faults(row),
            *_range_faults(row),
        ]
        found += [*_missing(row, method), *_generous_area(row), *_warnings(row)]
    return tuple(found)


def _over(value: float, limit: float, tolerance_pct: float) -> bool:
    return bool(exceeds(value, limit * (1 + tolerance_pct / 100)))


def _kind_faults(section: Section, kind: DeviceKind | None, limits: GeometryLimits) -> Iterator[GeometryFinding]:
    if section == Section.I and kind is not None and kind not in limits.power_boiler_kinds:
        yield GeometryFinding(
            kind=GeometryKind.FAULT,
            size=None,
            field="device_kind",
            clause=limits.power_boiler_clause,
            phrase=say("kind-not-for-power-boiler", kind=DeviceKind(kind).label.lower()),
            refuses_new_design=True,
        )


def _basis_faults(
    basis: AreaBasis, kind: DeviceKind | None, method: Method | None, clause: str
) -> Iterator[GeometryFinding]:
    """A net area is held against no throat and no lift, so it cannot carry a valve's coefficient."""
    if basis == AreaBasis.NET_AREA and kind != DeviceKind.NON_RECLOSING and method and procedure_for(method).uses_area:
        phrase = say("net-area-of-a-valve")
        yield GeometryFinding(kind=GeometryKind.FAULT, size=None, field="area_basis", clause=clause, phrase=phrase)


def _senseless_figures(row: Row) -> Iterator[GeometryFinding]:
    for field in FIGURES:
        value = getattr(row.size, field)
        if value is None:
            continue
        if not value > 0:
            yield row.fault(field, say("size-figure-not-positive"))
        elif field == "seat_angle_deg" and value > FLAT_SEAT_DEG:
            yield row.fault(field, say("seat-past-flat"))
        elif not row.limits.least_figure <= value <= row.limits.most_figure:
            yield row.fault(field, say("size-figure-implausible"))


def _bore_faults(row: Row) -> Iterator[GeometryFinding]:
    bore = row.size.inlet_diameter_in
    nps = inlet_nps(row.size)
    most_pct = row.limits.bore_over_pipe_pct
    if bore and nps and _over(bore, STANDARD_BORES_IN[nps], most_pct):
        cause = say("bore-over-pipe", bore=bore, percent=most_pct, pipe=STANDARD_BORES_IN[nps], nps=nps_text(nps))
        yield row.fault("inlet_diameter_in", cause)


def _area_faults(row: Row) -> Iterator[GeometryFinding]:
    area = row.area_in2
    if area is None:
        return
    tolerance_pct = row.limits.area_tolerance_pct
    dimensioned = dimensioned_area_in2(row.size, row.basis)
    if dimensioned and exceeds(abs(area / dimensioned - 1), tolerance_pct / 100):
        code = "area-contradicts-throat" if row.basis == AreaBasis.NOZZLE else "area-contradicts-lift"
        yield row.fault("area_in2", say(code, area=area, percent=tolerance_pct, dimensioned=dimensioned))
        return
    for code, opening in _openings(row).items():
        if _over(area, opening, tolerance_pct):
            yield row.fault("area_in2", say(code, area=area, opening=opening))
    yield from _pipe_faults(row, area)


def _openings(row: Row) -> dict[str, float]:
    """The areas that the flow must pass, by the code of the phrase that says that the flow area exceeds one."""
    size = row.size
    bores = {"area-over-inlet": size.inlet_diameter_in, "area-over-throat": size.diameter_in}
    areas = {code: float(circle_area_in2(diameter)) for code, diameter in bores.items() if diameter}
    if row.basis == AreaBasis.LIFT and size.diameter_in and size.lift_in:
        areas["area-over-flat-seat"] = float(seat_area_in2(size.diameter_in, size.lift_in, FLAT_SEAT_DEG))
    return areas


def _pipe_faults(row: Row, area: float) -> Iterator[GeometryFinding]:
    """The nominal size bounds a net area in any case, and stands for a valve's inlet bore while that is not given."""
    nps = inlet_nps(row.size)
    if nps is None:
        return
    pipe = float(circle_area_in2(STANDARD_BORES_IN[nps]))
    figures: dict[str, float | str] = {"area": area, "opening": pipe, "nps": nps_text(nps)}
    if row.basis == AreaBasis.NET_AREA:
        if _over(area, pipe, row.limits.net_area_rounding_pct):
            yield row.fault("area_in2", say("net-area-over-pipe", **figures), row.limits.net_area_clause)
    elif row.size.inlet_diameter_in is None and _over(area, pipe, row.limits.area_tolerance_pct):
        yield row.fault("area_in2", say("area-over-pipe", **figures))


def _boiler_faults(row: Row) -> Iterator[GeometryFinding]:
    limits = row.limits
    angle = row.size.seat_angle_deg
    if row.section == Section.I and angle and exceeds(limits.power_boiler_least_seat_deg, angle):
        cause = say("seat-too-steep", angle=angle, least=limits.power_boiler_least_seat_deg)
        yield row.fault("seat_angle_deg", cause, limits.power_boiler_clause)
    if (row.section, row.service) == (Section.IV, Service.STEAM_BOILER):
        yield from _steam_boiler_faults(row)


def _steam_boiler_faults(row: Row) -> Iterator[GeometryFinding]:
    limits = row.limits
    clause = limits.steam_boiler_clause
    span = {"least": nps_text(limits.steam_boiler_least_nps), "most": nps_text(limits.steam_boiler_most_nps)}
    nps = inlet_nps(row.size)
    bore = row.size.inlet_diameter_in
    if nps and not limits.steam_boiler_least_nps <= nps <= limits.steam_boiler_most_nps:
        yield row.fault("inlet", say("inlet-not-for-steam-boiler", nps=nps_text(nps), **span), clause)
    # Leaving the nominal size out must not let a larger valve in.
    widest = pipe_bore_in(limits.steam_boiler_most_nps)
    if nps is None and bore and widest and _over(bore, widest, limits.bore_over_pipe_pct):
        yield row.fault("inlet_diameter_in", say("bore-not-for-steam-boiler", bore=bore, **span), clause)
    seat = row.size.diameter_in
    if row.basis == AreaBasis.LIFT and bore and seat and _over(seat**2, bore**2, limits.area_tolerance_pct):
        yield row.fault("diameter_in", say("seat-over-inlet", seat=seat, bore=bore), clause)


def _range_faults(row: Row) -> Iterator[GeometryFinding]:
    low = row.size.min_pressure_psig
    high = row.size.max_pressure_psig
    if low > high:
        yield row.fault("min_pressure_psig", say("lowest-above-highest"))
    rule = row.edition.overpressures.get((row.section, row.service))
    if rule and rule.max_set_psig and exceeds(high, rule.max_set_psig):
        yield row.fault("max_pressure_psig", say("service-ends-at", most=rule.max_set_psig), rule.clause)
    pins = row.edition.breaking_pin_psig
    if row.device_kind == DeviceKind.BREAKING_PIN and (exceeds(pins.low, low) or exceeds(high, pins.high)):
        field = "min_pressure_psig" if exceeds(pins.low, low) else "max_pressure_psig"
        yield row.fault(field, say("breaking-pin-span", low=pins.low, high=pins.high), pins.clause)


def _missing(row: Row, method: Method | None) -> Iterator[GeometryFinding]:
    """One coefficient rates every size, tested or not. So each size must give what bounds its area and beta ratio."""
    if method is None:
        testable = any((row.section, one.method) in row.edition.methods for one in procedures() if one.uses_area)
        if not testable or row.device_kind in _KINDS_WITHOUT_COEFFICIENT:
            return
    elif not procedure_for(method).uses_area:
        return
    size = row.size
    needed = {"inlet_diameter_in": size.inlet_diameter_in}
    if row.basis == AreaBasis.LIFT:
        needed |= {"diameter_in": size.diameter_in, "lift_in": size.lift_in, "seat_angle_deg": size.seat_angle_deg}
        if size.diameter_in and size.lift_in and size.seat_angle_deg:
            needed["area_in2"] = row.area_in2
    else:
        needed["diameter_in" if row.basis == AreaBasis.NOZZLE else "area_in2"] = row.area_in2
    cause = say("needed-if-by-coefficient" if method is None else "needed-for-coefficient")
    yield from (row.found(GeometryKind.MISSING, field, cause) for field, value in needed.items() if value is None)


def _generous_area(row: Row) -> Iterator[GeometryFinding]:
    """Ratings go with the stated area, and no test holds that of an untested size down."""
    area = row.size.area_in2
    dimensioned = opened_area_in2(row.size, row.basis)
    if not (area and dimensioned) or _over(area, dimensioned, row.limits.area_tolerance_pct):
        return
    if _over(area, dimensioned, CATALOG_ROUNDING_PCT):
        cause = say("area-over-dimensions", area=area, percent=100 * (area / dimensioned - 1), dimensioned=dimensioned)
        yield row.found(GeometryKind.WARNING, "area_in2", cause)


def _warnings(row: Row) -> Iterator[GeometryFinding]:
    size = row.size
    area = row.area_in2
    limits = row.limits
    if inlet_nps(size) is None:
        if size.inlet.strip():
            yield row.found(GeometryKind.WARNING, "inlet", say("inlet-not-read", inlet=size.inlet.strip()))
        elif row.basis == AreaBasis.NET_AREA and area and size.inlet_diameter_in is None:
            yield row.found(GeometryKind.WARNING, "inlet", say("net-area-unchecked"), limits.net_area_clause)
    letter = orifice_letter_of(size)
    if not (letter and area) or row.basis == AreaBasis.NET_AREA:
        return
    ratio = area / API_526_AREAS_IN2[letter]
    if exceeds(limits.least_of_letter_area, ratio) or exceeds(ratio, limits.most_of_letter_area):
        cause = say("area-unlike-letter", area=area, ratio=ratio, effective=API_526_AREAS_IN2[letter], letter=letter)
        yield row.found(GeometryKind.WARNING, "area_in2", cause, limits.letter_clause)
