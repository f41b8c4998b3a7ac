"""The figures that a run takes from its named gas."""

from dataclasses import replace

from calculations.errors import Refusal
from calculations.evaluation.columns import blaming, problem
from calculations.evaluation.inputs import Basis, Run
from calculations.gases import TYPED_FIGURE_PCT, Gas, flow_ratio, named_gas
from calculations.rounding import readable
from calculations.vocabulary import CapacityUnit, Fluid

GAS_FIELDS = ("molecular_weight", "specific_heat_ratio", "compressibility")

_ROUNDING = 0.0002
"""Of K_D. A typed figure that raises it by less, such as 28.01 for 28.0135, is the gas's own figure rounded."""


def with_named_gas(run: Run, basis: Basis, pressure_psia: float) -> Run:
    """The run with the name and the figures of its own gas, or else of its series' gas. Any other run is unchanged.

    Z is supplied only where the temperature is recorded. A typed figure that contradicts the gas is refused. One that
    nearly agrees is kept if it gives the lower K_D, and else gives way to the table's. So every field of
    ``GAS_FIELDS`` in which the two runs differ was supplied by the gas, and the evaluation has to say so.

    >>> from calculations.vocabulary import Method, Section
    >>> series = Basis(section=Section.VIII, method=Method.SLOPE, fluid=Fluid.GAS, gas="N2")
    >>> run = with_named_gas(Run(serial="A", size="1", set_pressure_psig=100, temperature_f=60), series, 124.7)
    >>> run.gas, round(run.molecular_weight, 2), round(run.specific_heat_ratio, 2), round(run.compressibility, 3)
    ('nitrogen', 28.01, 1.4, 0.998)
    """
    gas = _gas_of(run, basis)
    if gas is None:
        return run
    own = {
        "molecular_weight": gas.molecular_weight,
        "specific_heat_ratio": gas.specific_heat_ratio,
        "compressibility": _compressibility(run, gas, pressure_psia),
    }
    known = {field: figure for field, figure in own.items() if figure is not None}
    if problems := [cause for field, figure in known.items() if (cause := _contradiction(run, gas, field, figure))]:
        raise Refusal(*problems)
    supplied = {field: figure for field, figure in known.items() if _gives_way(run, field, figure)}
    return replace(run, gas=gas.name, **supplied)  # type: ignore[arg-type]


def figures_for_plan(basis: Basis) -> dict[str, float]:
    """What the series' named gas gives of the arguments ``molecular_weight`` and ``specific_heat_ratio`` of a plan."""
    if basis.fluid != Fluid.GAS or not basis.gas:
        return {}
    gas = named_gas(basis.gas)
    figures = {"molecular_weight": gas.molecular_weight, "specific_heat_ratio": gas.specific_heat_ratio}
    return {name: figure for name, figure in figures.items() if figure is not None}


def _gas_of(run: Run, basis: Basis) -> Gas | None:
    fluid = run.fluid or basis.fluid
    if fluid != Fluid.GAS:
        if run.gas:
            raise Refusal(problem(run, "fluid", f"a run on {fluid} cannot name the gas “{run.gas}” too."))
        return None
    name = run.gas or basis.gas
    with blaming(run, "fluid"):
        return named_gas(name) if name else None


def _compressibility(run: Run, gas: Gas, pressure_psia: float) -> float | None:
    if run.temperature_f is None or gas.properties is None:
        return None
    with blaming(run, "temperature_f"):
        gas.require_gaseous(run.temperature_f, pressure_psia)
    if run.compressibility is not None and not gas.covers(run.temperature_f, pressure_psia):
        return None
    with blaming(run, "compressibility"):
        return float(gas.compressibility(run.temperature_f, pressure_psia))


def _contradiction(run: Run, gas: Gas, field: str, own: float) -> str | None:
    """Either way counts: a figure that lowers one run's K_D could bring a high outlier into the band."""
    typed = getattr(run, field)
    if typed is None:
        return None
    with blaming(run, field):
        ratio = flow_ratio(field, typed, own)
    if abs(ratio - 1) <= TYPED_FIGURE_PCT / 100:
        return None
    where = {"specific_heat_ratio": " as an ideal gas at 60 °F", "compressibility": " at this run's conditions"}
    return problem(
        run,
        field,
        f"{readable(typed)} contradicts {gas.name}, which has {readable(own, 4)}{where.get(field, '')}. "
        "Leave the cell empty, or correct it or the name of the gas.",
    )


def _gives_way(run: Run, field: str, own: float) -> bool:
    typed = getattr(run, field)
    if typed is None:
        return True
    gain = 1 / flow_ratio(field, typed, own)
    if field == "molecular_weight" and run.capacity_unit == CapacityUnit.SCFM:
        # The mass of a standard volume goes with M, and the theoretical flow only with its root.
        gain *= typed / own
    return gain > 1 + _ROUNDING
