"""An imported entry is held to the same limits as one that is earned here."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from typing import Any

from dateutil.relativedelta import relativedelta
from django.utils import timezone

from calculations.devices import CertifiedFigure
from calculations.editions import get_edition
from calculations.errors import Refusal
from calculations.methods import procedure_for
from calculations.rating import Duty, rate, scope
from calculations.vocabulary import AreaBasis, DeviceKind, Fluid, Method, Section, Service
from calculations.worksheet import Worksheet
from certification.designs.checks import kinds, sizes
from certification.designs.entries import Details, SizeEntry
from certification.moving_in.entries import Entry
from certification.organizations.roles import Kind
from certification.register.figures import describe, rated_fluids
from certification.renewals.rules import term_rules
from certification.sheets import Problem

_COMBINATIONS = (DeviceKind.DISK_COMBINATION, DeviceKind.BREAKING_PIN)
_HALF_OF_IDEAL = CertifiedFigure(method=Method.COEFFICIENT, value=0.5)


def area_basis(entry: Entry) -> str:
    return (AreaBasis.NET_AREA if entry.design.is_disk else AreaBasis.NOZZLE).value


def of_entry(entry: Entry) -> list[str]:
    """Later checks need the earlier ones to pass."""
    found = [*kinds.identity_problems(entry.design, entry.edition), *_method_problems(entry)] or list(
        design_problems(entry)
    )
    return [*(found or dict.fromkeys(figure_problems(entry))), *date_problems(entry), *term_problems(entry)]


def between_entries(entries: Sequence[Entry]) -> Iterator[Problem]:
    """Certifications of one type share its design, so they must describe it alike."""
    seen: dict[tuple[str, ...], tuple[Entry, object]] = {}
    for entry in entries:
        facts: dict[str, object] = {"the device kind or the blowdown": (entry.design.device_kind, entry.blowdown)}
        facts["the designator that its edition gives it"] = entry.design.designator
        for what, fact in (facts | {f"size {size.name.casefold()}": size for size in entry.sizes}).items():
            first, first_fact = seen.setdefault((*entry.design_key, what), (entry, fact))
            if fact != first_fact:
                yield Problem(f"{what} is not as under {first.number}, which is of the same type.", entry.place)
        first, _ = seen.setdefault((*entry.design_key, entry.method, entry.fluid), (entry, None))
        if first is not entry:
            cause = f"{first.number} has the same type, method and test fluid. Give them one number, or two types."
            yield Problem(cause, entry.place)


def _method_problems(entry: Entry) -> Iterator[str]:
    procedure = procedure_for(entry.method)
    kind = DeviceKind(entry.design.device_kind)
    fits = {
        procedure.is_resistance == entry.design.is_disk,
        procedure.is_factor == (kind in _COMBINATIONS),
        procedure.is_factor or procedure.device_kind in (None, kind),
    }
    if not all(fits):
        yield f"Method: a {kind.label.lower()} is not certified by “{procedure.method.label}”."
    if not entry.fluid and not procedure.is_resistance:
        yield "Test fluid: only a flow resistance holds for both gas and liquid."
    elif unrated := [fluid for fluid in entry.fluids if fluid not in rated_fluids(entry.fluids, entry.fluid)]:
        yield f"Certified for: a figure earned on {entry.fluid} never rates {unrated[0]}. Give it a number of its own."


def design_problems(entry: Entry) -> Iterator[str]:
    blanks: dict[str, Any] = {"set_pressure_definition": "", "drawing_number": "", "drawing_revision": ""}
    details = Details(fluids=entry.fluids, sizes=entry.sizes, area_basis=area_basis(entry), **blanks)
    if not entry.design.is_disk:  # a disk can be listed for liquid, though it cannot be tested for it here
        yield from kinds.fluid_problems(entry.design, details, entry.edition)
    yield from sizes.size_problems(entry.design, details, entry.edition)


def figure_problems(entry: Entry) -> Iterator[str]:
    by_name = {size.name: size for size in entry.sizes}
    for figure in entry.figures:
        try:
            _check_figure(entry, figure, by_name[figure.size or ""])
        except Refusal as refusal:
            yield from (f"Certified figure: {problem}" for problem in refusal.problems)


def _check_figure(entry: Entry, figure: CertifiedFigure, size: SizeEntry) -> None:
    if figure.set_pressure_psig and not scope.in_range(size, figure.set_pressure_psig):
        raise Refusal(f"{describe(figure)} lies outside the pressures of size {size.name}.")
    procedure = procedure_for(figure.method)
    if procedure.is_resistance:
        if figure.value < 0:
            raise Refusal("A flow resistance is at least 0.")
    elif procedure.is_factor:
        if not 0 < figure.value <= 1 or figure.fluid == Fluid.WATER:
            clause = get_edition(entry.edition).procedure_clauses.combination_factor
            raise Refusal(f"A combination factor is over 0 and at most 1, and is not for water ({clause}).")
    else:
        section, service = Section(entry.design.section), Service(entry.design.service)
        for fluid in entry.fluids:
            _check_scope(replace(figure, size=None), section, service, Fluid(fluid), entry.edition)
        _check_against_ideal(figure, size, section, service, entry.edition)


@lru_cache(maxsize=1024)
def _check_scope(figure: CertifiedFigure, section: Section, service: Service, fluid: Fluid, edition: str) -> None:
    duty = Duty(section=section, service=service, fluid=fluid, edition=edition)
    scope.check_figure(Worksheet(), figure, duty, figure.set_pressure_psig or 1.0)


def _check_against_ideal(
    figure: CertifiedFigure, size: SizeEntry, section: Section, service: Service, edition: str
) -> None:
    """Catches a slip of the unit or the decimal mark. A point that cannot be rated says nothing either way."""
    procedure = procedure_for(figure.method)
    if procedure.uses_area or procedure.by_controller or not figure.fluid:
        return
    gas = {name: getattr(figure, name) for name in ("molecular_weight", "specific_heat_ratio", "compressibility")}
    share = 0.0
    for psig in (
        [figure.set_pressure_psig] if figure.set_pressure_psig else [size.min_pressure_psig, size.max_pressure_psig]
    ):
        duty = Duty(
            section=section,
            service=service,
            fluid=figure.fluid,
            temperature_f=figure.temperature_f,
            edition=edition,
            **gas,
        )
        with suppress(Refusal):
            ideal = 2 * rate(_HALF_OF_IDEAL, duty, psig, area_in2=size.area_in2).capacity
            share = max(share, rate(figure, duty, psig).capacity / ideal)
    if share > 1:
        raise Refusal(
            f"{describe(figure)} is {share:,.2f} times what an ideal nozzle of the area of size {size.name} flows. "
            "Check the figure, its unit and the area."
        )


def date_problems(entry: Entry) -> Iterator[str]:
    today = timezone.localdate()
    days = [("Suspended on", entry.suspended_on), ("Withdrawn on", entry.withdrawn_on)]
    days += [("Granted on", grant.starts_on) for grant in entry.grants]
    if entry.certified_on > today:
        yield f"Certified on: {entry.certified_on} is still to come."
        return
    for name, day in days:
        if day and not entry.certified_on <= day <= today:
            yield f"{name}: {day} is not between the certification, on {entry.certified_on}, and today."
    if any(one.valid_until < one.valid_from for one in entry.authorities):
        yield "Authorized until: it is before Authorized from."


def term_problems(entry: Entry) -> Iterator[str]:
    rules = term_rules(entry.edition)
    latest = rules.expiry(timezone.localdate() + relativedelta(months=rules.window_months))
    for grant in entry.grants:
        if not grant.starts_on <= grant.expires_on <= latest:
            yield f"Expires on: {grant.expires_on} is not between the grant and {latest}, when a renewal would end."
        if grant.company.kind == Kind.ASSEMBLER and not entry.design.can_be_assembled:
            yield f"Assembler: a device stamped {entry.design.designator} has no assemblers."
    for one, other in pairwise(sorted(entry.grants, key=lambda grant: (grant.company.key, grant.starts_on))):
        if one.company.key == other.company.key and other.starts_on < one.expires_on:
            yield f"Granted on: two terms of {one.company.name} overlap, to {one.expires_on} and to {other.expires_on}."
