"""The command-line options that settle what a sheet leaves open."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace

from certification.sheets.options import DATE_ORDERS, DECIMALS, ReadOptions


def add_sheet_options(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("reading the sheet", "Needed only where the file does not settle it.")
    group.add_argument("--decimal", choices=DECIMALS, default="", help="the decimal mark, as in 1.234 or 1,234")
    group.add_argument("--date-order", choices=DATE_ORDERS, default="", help="the order of day, month and year")
    group.add_argument("--encoding", default="", metavar="NAME", help="the code page of a text file, such as cp1250")
    group.add_argument("--worksheet", default="", metavar="NAME", help="the worksheet to read, or “all”")
    for name, value, about in (
        ("--unit", "UNIT", "the unit of a column, such as 'Flow pressure=psig'"),
        ("--column", "NAME", "what a column holds, such as 'P1=Flow pressure' or 'Flow=ignore'"),
    ):
        group.add_argument(name, type=_pair, action="append", default=[], metavar=f"HEADING={value}", help=about)
    group.add_argument(
        "--answer",
        type=_pair,
        action="append",
        default=[],
        metavar="KEY=ANSWER",
        help="the answer to a question about a remark, a mark or a title, as the question gives it",
    )


def read_options(arguments: Namespace) -> ReadOptions:
    return ReadOptions(
        decimal=arguments.decimal,
        date_order=arguments.date_order,
        encoding=arguments.encoding,
        worksheet=arguments.worksheet,
        columns=dict(arguments.column),
        units=dict(arguments.unit),
        answers=dict(arguments.answer),
    )


def _pair(text: str) -> tuple[str, str]:
    heading, _, value = text.rpartition("=")
    if not heading.strip() or not value.strip():
        raise ArgumentTypeError(f"“{text}” needs a heading, an equals sign and a value")
    return heading.strip(), value.strip()
