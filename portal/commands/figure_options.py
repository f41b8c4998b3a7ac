"""The options by which a command is given a certified figure: one for each method that has such an option."""

from argparse import Namespace, _MutuallyExclusiveGroup
from collections.abc import Iterable

from calculations.methods import Procedure
from portal.commands.shared import number


def add_figure_options(group: _MutuallyExclusiveGroup, offered: Iterable[Procedure]) -> None:
    for procedure in offered:
        group.add_argument(procedure.option, type=number, help=procedure.option_help)


def given_figures(options: Namespace, offered: Iterable[Procedure]) -> list[tuple[Procedure, float]]:
    """The options that were used, each with its value. The parser allows one at most."""
    values = ((one, getattr(options, one.option.removeprefix("--").replace("-", "_"))) for one in offered)
    return [(procedure, value) for procedure, value in values if value is not None]


def either_option(offered: Iterable[Procedure]) -> str:
    return " or ".join(procedure.option for procedure in offered)
