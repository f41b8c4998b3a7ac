"""The options by which a command is given a certified figure: one for each method that has such an option."""

from argparse import Namespace, _MutuallyExclusiveGroup
from collections.abc import Iterable

from calculations.errors import Refusal
from calculations.methods import Procedure
from calculations.units import parse_quantity
from calculations.vocabulary import Fluid
from portal.commands.shared import number


def add_figure_options(group: _MutuallyExclusiveGroup, offered: Iterable[Procedure]) -> None:
    for procedure in offered:
        group.add_argument(procedure.option, type=str if _is_flow(procedure) else number, help=procedure.option_help)


def given_figures(options: Namespace, offered: Iterable[Procedure]) -> list[tuple[Procedure, float]]:
    """The options that were used, each with its value. The parser allows one at most."""
    values = ((one, getattr(options, one.option.removeprefix("--").replace("-", "_"))) for one in offered)
    return [(procedure, _figure(procedure, value, options.fluid)) for procedure, value in values if value is not None]


def _is_flow(procedure: Procedure) -> bool:
    """Whether its figure is a capacity or a slope, which may carry a unit that goes by the fluid."""
    return procedure.per in ("", "psia")


def _figure(procedure: Procedure, given: str | float, fluid: Fluid) -> float:
    if not isinstance(given, str):
        return given
    try:
        return parse_quantity(given, procedure.result_unit(fluid), fluid)
    except Refusal as refusal:
        raise Refusal(f"Argument {procedure.option}: {refusal}") from None


def either_option(offered: Iterable[Procedure]) -> str:
    return " or ".join(procedure.option for procedure in offered)
