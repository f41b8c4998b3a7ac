"""The entry points. One device and a whole table go through the same formulas."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from calculations import flow
from calculations.arrays import Floats, refuse_where, require_positive
from calculations.devices import CertifiedFigure, Design, Size
from calculations.errors import Refusal
from calculations.geometry import most_area_in2
from calculations.methods import procedure_for
from calculations.rating import scope
from calculations.rating.capacity import rated_capacity
from calculations.rating.combination import with_disk
from calculations.rating.duty import Duty
from calculations.rating.gas import with_gas_figures
from calculations.rating.relief import Relief
from calculations.rating.superheat import ESTIMATE
from calculations.rounding import round_capacity
from calculations.units import for_display
from calculations.vocabulary import CapacityUnit, Section
from calculations.working import Finding, Step
from calculations.worksheet import Worksheet

_BLOCK = 50_000
"""A long list is rated so many points at a time, so that the arrays of its working use the same memory again."""


@dataclass(frozen=True, kw_only=True)
class Rating:
    duty: Duty
    set_pressure_psig: float
    rating_pressure_psia: float
    capacity: float
    stamped: float
    """The capacity rounded to the safe side: the most that a nameplate should show."""
    unit: CapacityUnit
    steps: tuple[Step, ...]
    findings: tuple[Finding, ...]

    @property
    def stamped_btu_hr(self) -> float | None:
        """What a Section IV valve may be marked with instead, HG-402.7(a)."""
        return self.stamped * flow.BTU_PER_LB_OF_STEAM if self.duty.section == Section.IV else None

    @property
    def estimated(self) -> bool:
        """Whether it rests on an estimated superheat factor."""
        return any(step.formula == ESTIMATE for step in self.steps)

    def stamped_for_display(self, metric: bool) -> tuple[float, str]:
        """Rounded down in the unit shown, so that a metric nameplate never overstates either."""
        value, unit = for_display(self.capacity, self.unit, metric)
        return round_capacity(value), unit


@dataclass(frozen=True, kw_only=True)
class RatingTable:
    rating_pressure_psia: NDArray[np.float64]
    capacity: NDArray[np.float64]
    unit: CapacityUnit
    findings: tuple[Finding, ...]

    @property
    def stamped(self) -> NDArray[np.float64]:
        return np.vectorize(round_capacity, otypes=[float])(self.capacity)


def rate(
    figure: CertifiedFigure,
    duty: Duty,
    set_pressure_psig: float,
    *,
    area_in2: float | None = None,
    design: Design | None = None,
    size: str | None = None,
    combination: CertifiedFigure | None = None,
) -> Rating:
    """Rate one device. With a design, the size gives the area and nothing outside the certification is rated.

    >>> from calculations.vocabulary import Fluid, Method
    >>> k = CertifiedFigure(method=Method.COEFFICIENT, value=0.878)
    >>> rate(k, Duty(section=Section.VIII, fluid=Fluid.STEAM), 100, area_in2=0.503).stamped
    2836.0
    """
    if size and figure.size not in (None, size):
        raise Refusal(f"The figure is certified for size {figure.size}, not for size “{size}”.")
    if combination and (named := size or figure.size):
        scope.figure_for([combination], named, set_pressure_psig)
    if design:
        require_positive(set_pressure_psig, "set pressure", "psig")
        certified = scope.certified_size(design, size or figure.size, duty.fluid, set_pressure_psig)
        area_in2 = _area_in2(figure, certified, design)
    sheet = Worksheet()
    unit = flow.USUAL_UNIT[duty.fluid]
    pressure, capacity = _compute(sheet, figure, duty, set_pressure_psig, area_in2, combination)
    stamped = sheet.show("stamped", round_capacity(capacity), "", unit=unit)
    return Rating(
        duty=duty,
        set_pressure_psig=set_pressure_psig,
        rating_pressure_psia=pressure,
        capacity=capacity,
        stamped=stamped,
        unit=unit,
        steps=tuple(sheet.steps),
        findings=tuple(sheet.findings),
    )


def _area_in2(figure: CertifiedFigure, size: Size, design: Design) -> float | None:
    """Only a coefficient cannot do without it. Other figures are then held to the narrowest opening that is known."""
    try:
        return scope.size_area_in2(size, design.area_basis)
    except Refusal:
        if procedure_for(figure.method).uses_area:
            raise
        return most_area_in2(size, design.area_basis)


def rate_table(
    figure: CertifiedFigure,
    duty: Duty,
    set_pressures_psig: ArrayLike,
    areas_in2: ArrayLike | None = None,
    *,
    combination: CertifiedFigure | None = None,
) -> RatingTable:
    """Rate many points at once; a column of areas and a row of pressures give a grid. One bad point refuses all."""
    pressures = np.atleast_1d(np.asarray(set_pressures_psig, dtype=float))
    if not pressures.size:
        raise Refusal("At least one set pressure is needed.")
    areas, sheet = None if areas_in2 is None else np.asarray(areas_in2, dtype=float), Worksheet()
    if pressures.ndim == 1 and (areas is None or areas.shape == pressures.shape):
        pressure, capacity = np.empty((2, pressures.size))
        for start in range(0, pressures.size, _BLOCK):
            block = slice(start, start + _BLOCK)
            points = pressures[block], None if areas is None else areas[block]
            pressure[block], capacity[block] = _compute(sheet, figure, duty, *points, combination)
    else:
        pressure, capacity = np.broadcast_arrays(*_compute(sheet, figure, duty, pressures, areas, combination))
    unit, findings = flow.USUAL_UNIT[duty.fluid], tuple(dict.fromkeys(sheet.findings))
    return RatingTable(rating_pressure_psia=pressure, capacity=capacity, unit=unit, findings=findings)


def capacity_table(
    figures: Sequence[CertifiedFigure], design: Design, duty: Duty, set_pressures_psig: Sequence[float]
) -> dict[str, list[float | None]]:
    """Each size's stamped capacity at each pressure; None wherever :func:`rate` refuses."""

    def stamped(size: str, set_psig: float) -> float | None:
        with suppress(Refusal):
            return rate(scope.figure_for(figures, size, set_psig), duty, set_psig, design=design, size=size).stamped
        return None

    return {size.name: [stamped(size.name, pressure) for pressure in set_pressures_psig] for size in design.sizes}


@np.errstate(over="ignore", invalid="ignore")
def _compute(
    sheet: Worksheet,
    figure: CertifiedFigure,
    duty: Duty,
    set_psig: Floats,
    area_in2: Floats,
    combination: CertifiedFigure | None,
) -> tuple[Floats, Floats]:
    scope.check_duty(figure, duty, set_psig)
    scope.check_figure(sheet, figure, duty, set_psig)
    procedure = procedure_for(figure.method)
    if procedure.uses_area and area_in2 is None:
        raise Refusal("A coefficient needs the flow area that it goes with.")
    if area_in2 is not None:
        require_positive(area_in2, "area", "in²")
    pressure = procedure.relieving_pressure(sheet, duty, set_psig)
    duty = with_gas_figures(sheet, duty, pressure)
    capacity = rated_capacity(Relief(sheet, figure, duty, pressure, area_in2))
    scope.check_back_pressure(sheet, duty, set_psig)
    if combination:
        message = "The combination factor holds from a set pressure of {} psig up, not at {} psig."
        refuse_where(~scope.holds_at(combination, set_psig), message, combination.set_pressure_psig, set_psig)
        capacity = with_disk(sheet, capacity, flow.USUAL_UNIT[duty.fluid], combination, duty)
    return pressure, capacity
