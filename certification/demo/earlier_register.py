"""Certifications with years behind them. They come in as a body's earlier register would."""

from collections.abc import Iterator
from typing import Any

from calculations.flow import circle_area_in2
from certification.demo.cast import Cast, day
from certification.demo.logins import example_register
from certification.demo.readings import Row, as_csv
from certification.demo.steps import VALVE_SIZES
from certification.jobs import queue
from certification.moving_in import actions
from certification.organizations.models import Organization

TERM_DAYS = 1826
NUCLEAR = {"Section": "III", "Service": "main-steam"}


def import_register(cast: Cast) -> None:
    entries: list[tuple[str, Organization | str, str, int, Row]] = [
        ("OLD-101", cast.maker, "EV-10", 100, {}),
        ("OLD-102", cast.maker, "EV-20", -200, {}),
        ("OLD-103", cast.maker, "EV-30", 10, {}),
        ("OLD-104", cast.maker, "EV-40", 900, {}),
        ("OLD-201", cast.other_maker, "S 1500", 1200, {"Certified figure": 0.862}),
        ("OLD-202", cast.other_maker, "S 1600", 700, {}),
        ("OLD-203", cast.other_maker, "S 1700", 800, {}),
        ("OLD-204", cast.other_maker, "S 900", 600, {}),
        ("OLD-301", "Bygone Valves (fictional)", "N-5", 400, NUCLEAR | {"Certified for": "steam"}),
        ("OLD-401", "Wound-Up Works (fictional)", "W-2", 500, {}),
    ]
    rows = [row for entry in entries for row in _rows(*entry)]
    sheet = actions.send_sheet("earlier-register.csv", as_csv(rows), by=cast.administrator)
    queue.drain()
    actions.confirm(sheet.pk, by=cast.administrator)
    queue.drain()


def write_example_register(cast: Cast) -> None:
    """For the administrator to import."""
    rows = [*_rows("OLD-205", cast.other_maker, "S 2000", 1000, {}), *_rows("OLD-105", cast.maker, "EV-50", 1300, {})]
    example_register().write_bytes(as_csv(rows))


def _rows(number: str, holder: Any, type_number: str, days_left: int, more: Row) -> Iterator[Row]:
    granted = day(days_left - TERM_DAYS)
    row: Row = {"Certification number": number, "Holder": str(holder), "Type": type_number}
    row |= {"Device kind": "safety-valve", "Section": "VIII", "Service": "general", "Method": "coefficient"}
    row |= {"Test fluid": "steam", "Certified for": "steam, air", "Certified figure": 0.81, "Certified on": granted}
    row |= {"Granted on": granted, "Expires on": day(days_left)}
    row |= {"Lowest set pressure (psig)": 15, "Highest set pressure (psig)": 500}
    for name, (inlet, _, letter, throat) in VALVE_SIZES.items():
        size = {"Size": name, "Inlet": f"{inlet} in", "Orifice letter": letter}
        yield row | size | {"Flow area (in2)": round(circle_area_in2(throat), 4)} | more
