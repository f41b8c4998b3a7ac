"""From the rows of a sheet to its certifications. Nothing here touches the database."""

import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import Any

from calculations.editions import EDITIONS, current_edition_key
from calculations.vocabulary import Blowdown, Fluid, Service
from certification.designs.checks.kinds import implied_designator
from certification.designs.models import Design
from certification.moving_in import checks, columns
from certification.moving_in.entries import Authority, Company, Entry, Faulty, Grant
from certification.moving_in.figures import read_sizes_and_figures
from certification.moving_in.rows import agreed, need, stated
from certification.organizations.roles import Kind
from certification.register.search import normalize
from certification.sheets import Problem, ReadOptions, SheetError, scan_table
from certification.sheets.problems import quoted
from certification.sheets.table import Record, Table

_NUMBER = re.compile(r"[A-Z0-9](?:[A-Z0-9._-]{0,38}[A-Z0-9])?")


def read_register(content: bytes, options: ReadOptions) -> tuple[list[Entry], Table]:
    """The table holds every problem, question and note. Where it has a problem, the entries are incomplete."""
    try:
        table = scan_table(content, columns.COLUMNS, options)
    except SheetError as refusal:
        return [], Table(problems=list(refusal.faults), questions={one.key: one for one in refusal.questions})
    entries = []
    for rows in [] if table.problems or table.questions else _by_number(table.records):
        try:
            entry = _entry(rows)
        except Faulty as fault:
            table.problems.append(fault.problem)
        else:
            entries.append(entry)
            table.problems += (Problem(cause, f"{entry.place} ({entry.number})") for cause in checks.of_entry(entry))
    table.problems += checks.between_entries(entries)
    table.records.clear()
    return entries, table


def _by_number(records: Sequence[Record]) -> list[list[Record]]:
    groups = defaultdict(list)
    for record in records:
        record.values["number"] = record.values["number"].upper()
        groups[record.values["number"]].append(record)
    return list(groups.values())


def _entry(rows: list[Record]) -> Entry:
    for row in rows:
        _check_texts(row)
    facts, place = agreed(rows, (*columns.IDENTITY, *columns.CERTIFICATION)), rows[0].place
    need(facts, place, "device_kind", "section", "method", "fluid")
    if facts.get("status") in ("suspended", "withdrawn"):
        need(facts, place, f"{facts['status']}_on")
    design = Design(service=facts.get("service", Service.GENERAL.value))
    design.type_number, design.device_kind, design.section = (
        facts["type_number"],
        facts["device_kind"],
        facts["section"],
    )
    edition = facts.get("edition", current_edition_key())
    if edition not in EDITIONS:
        raise Faulty(f"{quoted(edition)} is not one of: {', '.join(EDITIONS)}.", place, "edition")
    design.designator = implied_designator(design, edition)
    holder, fluid = Company(Kind.MANUFACTURER, facts["holder"]), facts["fluid"].replace(columns.GAS_AND_LIQUID, "")
    grants = list(dict.fromkeys(filter(None, (_grant(row, holder) for row in rows))))
    entry = Entry(
        place=place,
        number=facts["number"],
        holder=holder,
        design=design,
        blowdown=facts.get("blowdown", Blowdown.ADJUSTABLE.value),
        method=facts["method"],
        fluid=fluid,
        fluids=_fluids(facts.get("fluids") or fluid or "gas, water", place),
        certified_on=_certified_on(facts, grants, place),
        suspended_on=facts.get("suspended_on"),
        withdrawn_on=facts.get("withdrawn_on"),
        edition=edition,
        grants=grants,
        authorities=list(filter(None, (_authority(row, holder, design) for row in rows))),
    )
    entry.sizes, entry.figures = read_sizes_and_figures(entry, rows)
    return entry


def _check_texts(row: Record) -> None:
    if not _NUMBER.fullmatch(number := row.values["number"]):
        cause = f"{quoted(number)} will be part of an address, so use up to 40 letters and digits, with . - _ between."
        raise Faulty(cause, row.place, "number")
    for field, most in columns.LONGEST.items():
        if len(row.values.get(field, "")) > most:
            raise Faulty(f"it is longer than {most} characters, which is the limit.", row.place, field)
    for field in ("holder", "assembler"):
        if field in row.values and not normalize(row.values[field]):
            raise Faulty(f"{quoted(row.values[field])} is not a name.", row.place, field)


def _fluids(text: str, place: str) -> list[str]:
    named = set(re.findall(r"\w+", text.casefold())) - {"and"}
    if not named or named - set(Fluid):
        raise Faulty(f"{quoted(text)} is not a list of: {', '.join(Fluid)}.", place, "fluids")
    return [fluid.value for fluid in Fluid if fluid in named]


def _certified_on(facts: dict[str, Any], grants: list[Grant], place: str) -> date:
    if not grants:
        need(facts, place, "certified_on")
    return facts.get("certified_on") or min(grant.starts_on for grant in grants)


def _company(row: Record, holder: Company) -> Company:
    return Company(Kind.ASSEMBLER, row.values["assembler"]) if "assembler" in row.values else holder


def _grant(row: Record, holder: Company) -> Grant | None:
    if not stated(row, columns.TERM) and "assembler" not in row.values:
        return None
    return Grant(_company(row, holder), *need(row.values, row.place, "granted_on", "expires_on"))


def _authority(row: Record, holder: Company, design: Design) -> Authority | None:
    if not stated(row, columns.AUTHORIZATION):
        return None
    facts = need(row.values, row.place, *(column.field for column in columns.AUTHORIZATION))
    return Authority(_company(row, holder), design.designator, *facts)
