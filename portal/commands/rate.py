"""``rate``: the capacity of a certified device at one or more set pressures."""

from argparse import Namespace
from collections.abc import Sequence

from calculations import flow
from calculations.devices import CertifiedFigure
from calculations.errors import Refusal
from calculations.evaluation.records import to_json
from calculations.methods import Procedure, procedures
from calculations.rating import Duty, Rating, rate
from calculations.units import for_display
from calculations.vocabulary import Fluid, Method, Section, Service
from certification.calculators.superheat_file import installed_superheat_tables
from portal.commands import shared
from portal.commands.figure_options import add_figure_options, either_option, given_figures
from portal.commands.shared import number, quantity


def main(arguments: Sequence[str]) -> int:
    parser = shared.Parser("rate", "Rate a certified device. Figures are in psig, in² and °F unless they carry a unit.")
    parser.add_term("--section", Section, required=True)
    parser.add_fluid()
    parser.add_term("--service", Service, default=Service.GENERAL)
    parser.add_argument("--set-pressure", type=quantity("psig"), nargs="+", action="extend", required=True, metavar="P")
    _add_figures(parser)
    _add_conditions(parser)
    parser.add_argument("--working", action="store_true", help="show every step, with its clause")
    parser.add_argument("--metric", action="store_true", help="show the table in metric units")
    return shared.run(parser, arguments, _rate)


def _offered() -> list[Procedure]:
    return [procedure for procedure in procedures() if procedure.option and procedure.rates_alone]


def _add_figures(parser: shared.Parser) -> None:
    add_figure_options(parser.add_mutually_exclusive_group(required=True), _offered())
    parser.add_argument("--exponent", type=number, help="the n of a log line")
    parser.add_argument("--area", type=quantity("in²"), help="the actual flow area, which a coefficient needs")
    parser.add_argument("--seat-diameter", type=quantity("in"), help="with --lift and --seat-angle, for --area")
    parser.add_argument("--lift", type=quantity("in"))
    parser.add_argument("--seat-angle", type=quantity("deg"), help="45, or 90 for a flat seat")
    parser.add_argument("--combination-factor", type=number, help="for a disk at the inlet; 0.9 if untested")


def _add_conditions(parser: shared.Parser) -> None:
    parser.add_argument("--back-pressure", type=quantity("psig"), default=0.0)
    parser.add_argument("--temperature", type=quantity("°F"), help="default: saturated steam, 60 °F gas, 70 °F water")
    parser.add_argument("--superheat-factor", type=number, help="K_sh, or K_sc over 3200 psig")
    parser.add_argument("--operating-pressure", type=quantity("psig"), help="at full load, for --power-actuated")
    parser.add_argument("--molecular-weight", type=number)
    parser.add_argument("--k", type=number, help="the gas's ratio of specific heats; without it or a name, C is 315")
    parser.add_argument("--z", type=number, help="the gas's compressibility; without it or a name, 1")


def _rate(options: Namespace) -> int:
    figure, duty, area, factor = _figure(options), _duty(options), _area(options), options.combination_factor
    disk = None if factor is None else CertifiedFigure(method=Method.COMBINATION, value=factor)
    ratings = [rate(figure, duty, pressure, area_in2=area, combination=disk) for pressure in options.set_pressure]
    if options.json:
        for rating in ratings:
            shared.print_json(_record(rating, options.working))
    else:
        _print(ratings, options.working, options.metric)
    shared.print_findings(finding for rating in ratings for finding in rating.findings)
    return 0


def _figure(options: Namespace) -> CertifiedFigure:
    procedure, value = given_figures(options, _offered())[0]
    if options.exponent is not None and not procedure.has_exponent:
        raise Refusal(f"--exponent goes with {either_option(one for one in _offered() if one.has_exponent)} only.")
    if procedure.at_one_pressure and len(options.set_pressure) > 1:
        raise Refusal("A listed capacity holds at one set pressure only.")
    return CertifiedFigure(method=procedure.method, value=value, exponent=options.exponent)


def _area(options: Namespace) -> float | None:
    seat = options.seat_diameter, options.lift, options.seat_angle
    with_area = [procedure for procedure in _offered() if procedure.uses_area]
    if not given_figures(options, with_area) and any(value is not None for value in (options.area, *seat)):
        raise Refusal(f"An area goes with {either_option(with_area)} only: the other figures already hold the size.")
    if all(value is None for value in seat):
        return options.area
    if options.area is not None or None in seat:
        raise Refusal("Give either --area, or all of --seat-diameter, --lift and --seat-angle.")
    return flow.rated_seat_area_in2(*seat)


def _duty(options: Namespace) -> Duty:
    return Duty(
        section=options.section,
        fluid=options.fluid,
        gas=options.gas,
        service=options.service,
        back_pressure_psig=options.back_pressure,
        temperature_f=options.temperature,
        molecular_weight=options.molecular_weight,
        specific_heat_ratio=options.k,
        compressibility=options.z,
        superheat_factor=options.superheat_factor,
        superheat_tables=installed_superheat_tables() if options.fluid == Fluid.STEAM else (),
        operating_pressure_psig=options.operating_pressure,
    )


def _record(rating: Rating, working: bool) -> dict[str, object]:
    return {
        "set_pressure": rating.set_pressure_psig,
        "rating_pressure": round(rating.rating_pressure_psia, 9),
        "capacity": rating.capacity,
        "stamped": int(rating.stamped) if rating.stamped.is_integer() else rating.stamped,
        "unit": rating.unit,
        "findings": to_json(rating.findings, in_full=True),
        **({"stamped_btu_hr": rating.stamped_btu_hr} if rating.stamped_btu_hr else {}),
    } | ({"working": to_json(rating.steps, in_full=True)} if working else {})


def _print(ratings: Sequence[Rating], working: bool, metric: bool) -> None:
    rows = [_columns(rating, metric) for rating in ratings]
    shared.print_table(list(rows[0]), (list(row.values()) for row in rows))
    for rating in ratings if working else ():
        print()
        shared.print_working(rating.steps)


def _columns(rating: Rating, metric: bool) -> dict[str, float]:
    figures = [
        ("Set pressure", *for_display(rating.set_pressure_psig, "psig", metric)),
        ("Rating pressure", *for_display(rating.rating_pressure_psia, "psia", metric)),
        ("Capacity", *for_display(rating.capacity, rating.unit, metric)),
        ("Stamped", *rating.stamped_for_display(metric)),
    ]
    if rating.stamped_btu_hr and not metric:
        figures.append(("Stamped", rating.stamped_btu_hr, "Btu/hr"))
    return {f"{label} ({unit})": value for label, value, unit in figures}
