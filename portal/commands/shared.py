"""What the commands without a database share: options with units, tables or JSON, and refusals as sentences."""

import argparse
import io
import json
import os
import re
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NoReturn, TypeVar

from calculations.errors import Refusal
from calculations.gases import fluid_and_gas
from calculations.numerals import ambiguous, numeral_in
from calculations.rounding import readable
from calculations.units import parse_quantity
from calculations.vocabulary import Fluid, Term
from calculations.working import Finding, Step

BAD_INPUT = 2
TermT = TypeVar("TermT", bound=Term)


class Parser(argparse.ArgumentParser):
    """Has ``--json``, and answers a bad option with one sentence."""

    def __init__(self, command: str, description: str) -> None:
        super().__init__(prog=f"reliefcert {command}", description=description, allow_abbrev=False)
        self._negative_number_matcher = re.compile(r"-\.?\d")  # So that -40C is a figure, not an option.
        self.add_argument("--json", action="store_true", help="print one JSON object a line, in US units")

    def error(self, message: str) -> NoReturn:
        raise Refusal(f"{message[0].upper()}{message[1:].rstrip('.')}.", f"See “{self.prog} --help”.")

    def add_term(self, option: str, terms: type[Term], **settings: Any) -> None:
        """An option that takes one of a vocabulary's values."""
        self.add_argument(option, type=term(terms), metavar="|".join(terms), **settings)

    def add_fluid(self) -> None:
        """``--fluid``, which gives the options ``fluid`` and ``gas``."""
        self.set_defaults(gas=None)
        about = "or a gas by its name or formula, such as nitrogen, CO2 or R-134a"
        self.add_argument("--fluid", action=_FluidOrGas, required=True, metavar="|".join(Fluid), help=about)


class _FluidOrGas(argparse.Action):
    def __call__(self, parser: Any, options: argparse.Namespace, text: Any, option: str | None = None) -> None:
        try:
            options.fluid, options.gas = fluid_and_gas(text)
        except Refusal as refusal:
            raise argparse.ArgumentError(self, str(refusal)) from None


def run(parser: Parser, arguments: Sequence[str], action: Callable[[argparse.Namespace], int]) -> int:
    """Parse and act. A refusal goes to stderr and gives exit status 2."""
    if isinstance(sys.stdout, io.TextIOWrapper):  # A code page may lack √, Δ or a letter of a serial.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        status = action(parser.parse_args(arguments))
        sys.stdout.flush()
    except Refusal as refusal:
        print(refusal, file=sys.stderr)
        return BAD_INPUT
    except BrokenPipeError:  # The reader, such as head, has all that it wants.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    return status


def quantity(us_unit: str) -> Callable[[str], float]:
    """An option's type: a finite figure in ``us_unit`` unless it carries its own, as in ``7barg``."""

    def parse(text: str) -> float:
        try:
            return parse_quantity(text, us_unit)
        except Refusal as refusal:
            raise argparse.ArgumentTypeError(str(refusal)) from None

    return parse


def number(text: str) -> float:
    """An option's type: a finite figure with no unit."""
    if not (numeral := numeral_in(text)) or numeral.rest:
        raise argparse.ArgumentTypeError(f"“{text}” is not a finite number")
    if numeral.doubtful:
        raise argparse.ArgumentTypeError(str(ambiguous(text, numeral)))
    return numeral.value


def term(terms: type[TermT]) -> Callable[[str], TermT]:
    """An option's type: a value of a vocabulary, in either case."""

    def parse(text: str) -> TermT:
        for member in terms:
            if member.casefold() == text.strip().casefold():
                return member
        raise argparse.ArgumentTypeError(f"“{text}” is not one of {', '.join(terms)}")

    return parse


def print_json(record: Mapping[str, Any]) -> None:
    print(json.dumps(record, allow_nan=False))


def print_table(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Figures are set flush right, and None is left blank."""
    rows = list(rows)
    lines = [list(headers), *([_cell(value) for value in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    numeric = [any(isinstance(row[index], int | float) for row in rows) for index in range(len(headers))]
    for line in lines:
        cells = zip(line, widths, numeric, strict=True)
        print("  ".join(cell.rjust(width) if right else cell.ljust(width) for cell, width, right in cells).rstrip())


def _cell(value: object) -> str:
    if isinstance(value, float):
        return readable(value)
    return "" if value is None else printable(str(value))


def printable(text: str) -> str:
    """A serial from a sheet must not steer the terminal."""
    return "".join(sign if sign.isprintable() else " " for sign in text)


def print_working(steps: Iterable[Step]) -> None:
    rows = ((step.label, step.formula, step.figures, step.value, step.unit, step.clause) for step in steps)
    print_table(("Step", "Formula", "Figures", "Value", "Unit", "Clause"), rows)


def print_findings(findings: Iterable[Finding]) -> None:
    """To stderr, each one once."""
    for finding in dict.fromkeys(findings):
        place = ", ".join(filter(None, (finding.serial, finding.clause)))
        print(_cell(f"{finding.severity.label} ({place}): {finding.message}"), file=sys.stderr)
