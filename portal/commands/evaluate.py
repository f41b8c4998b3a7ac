"""``evaluate``: judge sheets of flow tests, one series a sheet."""

import sys
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from calculations.devices import CertifiedFigure
from calculations.errors import Refusal
from calculations.evaluation import Basis, Evaluation, GroupResult, RunResult, evaluate
from calculations.evaluation.basis import rules_for
from calculations.evaluation.records import to_json
from calculations.methods import Procedure, procedure_for, procedures
from calculations.units import in_section
from calculations.vocabulary import Blowdown, DeviceKind, Fluid, Method, Section, Service, Severity, Verdict
from calculations.wording.gathering import gathered_findings, gathered_sentences
from calculations.working import Finding
from certification.sheets import ReadOptions, read_runs
from certification.sheets.limits import MOST_BYTES
from portal.commands import shared
from portal.commands.design_options import ABOUT_SIZES, add_design_options, read_design, refuse_design_options
from portal.commands.figure_options import add_figure_options, given_figures
from portal.commands.sheet_options import add_sheet_options, read_options

MOST_PROBLEMS = 50


def main(arguments: Sequence[str]) -> int:
    parser = shared.Parser("evaluate", "Judge sheets of flow tests. Exit status: 0 acceptable, 1 not, 2 unreadable.")
    parser.add_argument("sheets", nargs="+", metavar="SHEET", help="a CSV file or workbook, one row a run")
    add_basis_options(parser)
    parser.add_term("--blowdown", Blowdown, default=Blowdown.ADJUSTABLE)
    parser.add_argument("--sizes", metavar="SHEET", help=f"to check the design too: {ABOUT_SIZES}")
    add_design_options(parser)
    parser.add_argument("--working", action="store_true", help="show every step, with its clause")
    figures = parser.add_argument_group("what production samples are held against").add_mutually_exclusive_group()
    add_figure_options(figures, _sample_figures())
    add_sheet_options(parser)
    return shared.run(parser, arguments, _evaluate_all)


def add_basis_options(parser: shared.Parser) -> None:
    parser.add_term("--section", Section, required=True)
    parser.add_term("--method", Method, required=True)
    parser.add_fluid()
    parser.add_term("--service", Service, default=Service.GENERAL, help="needed in Section IV")
    parser.add_term("--device", DeviceKind, help="for a kind with tolerances of its own")


def _sample_figures() -> list[Procedure]:
    """The methods whose figure is one number, with no exponent or operating pressure beside it."""
    return [one for one in procedures() if one.option and not one.has_exponent and not one.by_controller]


def _basis(options: Namespace) -> Basis:
    given = given_figures(options, _sample_figures())
    of_samples = not procedure_for(options.method).certifies
    if of_samples and not given:
        raise Refusal(f"The production method needs one of {', '.join(one.option for one in _sample_figures())}.")
    if given and not of_samples:
        raise Refusal(f"{given[0][0].option} is only for --method production.")
    fluid = None if options.fluid == Fluid.GAS else options.fluid  # A figure in lb/hr is for the gas of the sheet.
    return Basis(
        section=options.section,
        method=options.method,
        fluid=options.fluid,
        gas=options.gas,
        service=options.service,
        blowdown=options.blowdown,
        device_kind=options.device,
        certified=tuple(CertifiedFigure(method=one.method, value=value, fluid=fluid) for one, value in given),
    )


def _with_design(basis: Basis, options: Namespace) -> Basis:
    if options.sizes is None:
        refuse_design_options(options)
        return basis
    is_disk = rules_for(basis).disk
    # The worksheet, units and columns that the options name are those of the test sheets.
    reading = ReadOptions(decimal=options.decimal, encoding=options.encoding)
    try:
        design = read_design(read_file(options.sizes), reading, options, is_disk=is_disk, strict=True)
    except Refusal as refusal:
        raise Refusal(*(f"{options.sizes}: {problem}" for problem in refusal.problems)) from refusal
    return replace(basis, design=design)


def _evaluate_all(options: Namespace) -> int:
    try:
        basis = rules_for(_with_design(_basis(options), options)).basis
    except Refusal as refusal:
        for sheet in options.sheets if options.json else ():
            shared.print_json({"sheet": sheet, "error": str(refusal)})
        raise
    return max([_evaluate_one(sheet, basis, read_options(options), options) for sheet in options.sheets])


def _evaluate_one(sheet: str, basis: Basis, reading: ReadOptions, options: Namespace) -> int:
    places: list[str] = []
    try:
        sizes = [size.name for size in basis.design.sizes] if basis.design else []
        read = read_runs(read_file(sheet), reading, sizes, fluid=basis.fluid, gas=basis.gas)
        places = [run.place for run in read.runs]
        evaluation = evaluate(read.runs, basis)
    except Refusal as refusal:
        _show_refusal(sheet, refusal, options.json, places)
        return shared.BAD_INPUT
    shared.print_findings(Finding(sheet, Severity.NOTE, str(note)) for note in read.notes)
    if options.json:
        shared.print_json(_record(sheet, evaluation, options.working))
    else:
        _show(sheet, evaluation, options.working, places, basis.section)
    return int(evaluation.verdict != Verdict.ACCEPTABLE)


def read_file(name: str) -> bytes:
    try:
        with Path(name).open("rb") as file:
            return file.read(MOST_BYTES + 1)  # Enough for the reader to refuse it.
    except OSError as error:
        raise Refusal(f"The file cannot be read: {(error.strerror or str(error)).lower()}.") from error


def _show_refusal(sheet: str, refusal: Refusal, as_json: bool, places: Sequence[str]) -> None:
    causes = gathered_sentences(refusal.problems, places) if places else refusal.problems
    problems = list(causes[:MOST_PROBLEMS])
    if rest := len(causes) - len(problems):
        problems.append(f"There are {rest:,} more problems.")
    if as_json:
        shared.print_json({"sheet": sheet, "error": " ".join(problems)})
    for problem in problems:
        print(f"{sheet}: {problem}", file=sys.stderr)


def _record(sheet: str, evaluation: Evaluation, with_working: bool) -> dict[str, Any]:
    hidden = ("findings",) if with_working else ("findings", "working")
    record = to_json(evaluation, in_full=True, without={GroupResult: hidden, RunResult: hidden})
    sentences = [assumption.message for assumption in evaluation.assumptions]
    return {"sheet": sheet, **record, "signable": evaluation.signable, "assumptions": sentences}


def _show(sheet: str, evaluation: Evaluation, with_working: bool, places: Sequence[str], section: Section) -> None:
    print(f"{sheet}: {shared.printable(evaluation.summary)}\n")
    shared.print_table(
        ("Serial", "Size", "Set (psig)", "Value", "Unit", "Off (%)", "Margin", "Standing"),
        (
            (
                run.serial,
                run.size,
                run.set_pressure_psig,
                _shown(run.value, run.unit, section),
                in_section(1, run.unit, section)[1],
                _percent(run.deviation_pct),
                _shown(run.margin, run.unit, section),
                run.standing.label,
            )
            for run in evaluation.runs
        ),
    )
    print()
    shared.print_table(
        ("Result", "Verdict", "Mean", "Unit", "Exponent", "Certified"),
        (_result_row(result, section) for result in evaluation.results),
    )
    for result in evaluation.results if evaluation.verdict != Verdict.REFUSED else ():
        for test in result.next_tests:
            print(f"Next: {test.message}")
    shown = [assumption.message for assumption in evaluation.assumptions]
    stops = gathered_sentences(evaluation.blockers, places)
    for heading, sentences in (("Taken as given", shown), ("What stops the signatures", stops)):
        if sentences:
            print(f"\n{heading}:", *(f"- {shared.printable(sentence)}" for sentence in sentences), sep="\n")
    if with_working:
        for title, steps in [(run.serial, run.working) for run in evaluation.runs] + [
            (result.label, result.working) for result in evaluation.results
        ]:
            print(f"\n{title}")
            shared.print_working(steps)
    print(flush=True)
    shared.print_findings(each.in_one() for each in gathered_findings(evaluation.findings))


def _percent(value: float | None) -> float | None:
    return None if value is None else round(value, 2)


def _shown(value: float | None, unit: str, section: Section) -> float | None:
    return None if value is None else in_section(value, unit, section)[0]


def _result_row(result: GroupResult, section: Section) -> tuple[object, ...]:
    mean, certified = (_shown(value, result.unit, section) for value in (result.mean, result.certified))
    return result.label, result.verdict.label, mean, in_section(1, result.unit, section)[1], result.exponent, certified
