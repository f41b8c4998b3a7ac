"""``plan``: which sizes and set pressures to send to a laboratory."""

from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from calculations.errors import Refusal
from calculations.evaluation import Basis
from calculations.evaluation.basis import rules_for
from calculations.evaluation.gas import figures_for_plan
from calculations.evaluation.planning import Plan, PlannedRun, plan_tests
from calculations.evaluation.records import to_json
from calculations.flow import USUAL_UNIT
from calculations.methods import procedure_for
from calculations.units import parse_quantity
from certification.sheets.blanks import plan_csv, plan_workbook
from portal.commands import shared
from portal.commands.design_options import ABOUT_SIZES, add_design_options, read_design
from portal.commands.evaluate import add_basis_options, read_file
from portal.commands.sheet_options import add_sheet_options, read_options


def main(arguments: Sequence[str]) -> int:
    parser = shared.Parser("plan", "Plan the tests of a design. Exit status: 0 planned, 1 not feasible, 2 bad input.")
    parser.add_argument("sizes", metavar="SIZES", help=ABOUT_SIZES)
    add_basis_options(parser)
    add_design_options(parser)
    parser.add_argument("--max-pressure", type=shared.quantity("psig"), help="the laboratory's highest flow pressure")
    parser.add_argument("--max-flow", help="the laboratory's greatest flow: lb/hr, air SCFM, water gpm")
    parser.add_argument("--expected-kd", type=shared.number, help="0.975 by default, 0.62 for disks")
    parser.add_argument("--set-pressure", type=shared.quantity("psig"), help="of a three-valve or combination test")
    parser.add_argument(
        "--molecular-weight", type=shared.number, help="of a test gas that has no name; else nitrogen's"
    )
    parser.add_argument("--k", type=shared.number, help="its ratio of specific heats")
    parser.add_argument("--output", type=Path, metavar="FILE", help="write a pre-filled test sheet, .csv or .xlsx")
    add_sheet_options(parser)
    return shared.run(parser, arguments, _plan)


def _plan(options: Namespace) -> int:
    basis = _basis(options)
    plan = plan_tests(
        basis,
        options.max_pressure,
        None if options.max_flow is None else parse_quantity(options.max_flow, USUAL_UNIT[basis.fluid], basis.fluid),
        coefficient=options.expected_kd,
        set_pressure_psig=options.set_pressure,
        **_test_gas(options, basis),
    )
    if options.output and plan.feasible:
        _write_sheet(options.output, plan, basis)
    if options.json:
        shared.print_json({"feasible": plan.feasible} | to_json(plan, in_full=True))
    else:
        headers = ("Size", "Set (psig)", "Flow pressure (psig)", "Fluid", "Expected flow", "Unit", "Configuration")
        shared.print_table(headers, map(_row, plan.runs))
        shared.print_findings(plan.findings)
    return int(not plan.feasible)


def _test_gas(options: Namespace, basis: Basis) -> dict[str, float]:
    given = {"molecular_weight": options.molecular_weight, "specific_heat_ratio": options.k}
    typed = {name: figure for name, figure in given.items() if figure is not None}
    own = figures_for_plan(basis)
    if typed.keys() & own.keys():
        raise Refusal(f"The name {basis.gas} gives its own figures. To give others, name the fluid “gas”.")
    if basis.gas and len(typed | own) < len(given):
        raise Refusal(
            f"The table of gases does not have {basis.gas}. Give its figures with --molecular-weight and --k."
        )
    return typed | own


def _row(run: PlannedRun) -> tuple[object, ...]:
    pressures = run.set_pressure_psig, run.flow_pressure_psig
    return run.size, *pressures, run.fluid, run.expected_flow, run.unit, run.configuration


def _basis(options: Namespace) -> Basis:
    if not procedure_for(options.method).certifies:
        raise Refusal("Production samples are picked by the reviewer, so they are not planned.")
    basis = Basis(
        section=options.section,
        method=options.method,
        fluid=options.fluid,
        gas=options.gas,
        service=options.service,
        device_kind=options.device,
    )
    design = read_design(read_file(options.sizes), read_options(options), options, is_disk=rules_for(basis).disk)
    return replace(basis, design=design)


def _write_sheet(path: Path, plan: Plan, basis: Basis) -> None:
    """Never over an existing file, which may hold readings by now."""
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise Refusal(f"The name of the sheet must end in .csv or .xlsx, and “{path.name}” does not.")
    content = (plan_csv if path.suffix.lower() == ".csv" else plan_workbook)(basis, plan)
    try:
        with path.open("xb") as file:
            file.write(content)
    except OSError as error:
        raise Refusal(f"“{path}” cannot be written: {(error.strerror or str(error)).lower()}.") from error
