"""A sheet held against the register: what is new, what is there already, and what clashes."""

import hashlib
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any

from calculations.errors import Refusal
from certification.designs.models import Design
from certification.moving_in.companies import Key, former_name_notes, known_companies, near_duplicates
from certification.moving_in.entries import Company, Entry
from certification.moving_in.reading import read_register
from certification.organizations.models import Organization
from certification.register import figures
from certification.register.models import Certification
from certification.sheets import Problem, ReadOptions
from certification.sheets.problems import MOST_PROBLEMS_LISTED
from certification.sheets.table import Table

MOST_SHOWN = 100


@dataclass
class Plan:
    table: Table
    new: list[Entry]
    unchanged: int
    known: dict[Key, Organization]

    @property
    def new_companies(self) -> list[Company]:
        found: dict[Key, Company] = {}
        for company in (company for entry in self.new for company in entry.companies):
            found.setdefault(company.key, company)
        return [company for key, company in found.items() if key not in self.known]

    @property
    def digest(self) -> str:
        """Of all that would be written, so that nothing is imported but what was previewed."""
        parts = [*(entry.number + entry.digest for entry in self.new), *(one.name for one in self.new_companies)]
        return hashlib.sha256("\n".join(parts).encode()).hexdigest()

    def check(self, previewed_digest: str) -> None:
        self.table.checked()
        if self.digest != previewed_digest:
            raise Refusal("The register has changed since the preview. Nothing was imported; send the file again.")

    def preview(self) -> dict[str, Any]:
        table = self.table
        return {
            "digest": self.digest,
            "problems": [str(problem) for problem in table.problems[:MOST_PROBLEMS_LISTED]],
            "problem_count": len(table.problems),
            "questions": [asdict(question) for question in table.questions.values()],
            "notes": [*table.notes, *former_name_notes(self.new, self.known)],
            "near_duplicates": near_duplicates(self.new_companies, self.known),
            "columns": [[one.heading, one.column.name, one.unit] for one in table.columns if one.column],
            "new": len(self.new),
            "unchanged": self.unchanged,
            "companies": [f"{one.name} ({one.kind})" for one in self.new_companies],
            "shown": [_shown(entry) for entry in self.new[:MOST_SHOWN]],
        }


def make_plan(content: bytes, options: ReadOptions) -> Plan:
    entries, table = read_register(content, options)
    digests = dict(Certification.objects.values_list("number", "origin__digest"))
    new = [entry for entry in entries if entry.number not in digests]
    for entry in entries:
        if entry.number in digests and digests[entry.number] != entry.digest:
            cause = f"{entry.number} is in the register already, with other facts. An import changes no entry: "
            cause += "correct it under Amendments on its own page."
            table.problems.append(Problem(cause, entry.place))
    known, doubtful = known_companies()
    table.problems += _clashes(new, known, doubtful)
    return Plan(table, new, len(entries) - len(new), known)


def _clashes(new: list[Entry], known: dict[Key, Organization], doubtful: dict[Key, str]) -> Iterator[Problem]:
    rows = Design.objects.filter(holds_type_number=True).values_list(
        "manufacturer", "type_number", "section", "service"
    )
    designs = {(maker, type_number.casefold(), *rest) for maker, type_number, *rest in rows}
    written_as: dict[Organization, Company] = {}
    for entry in new:
        if (holder := known.get(entry.holder.key)) and (holder.pk, *entry.design_key[1:]) in designs:
            cause = (
                f"type {entry.design} of {entry.holder.name} is registered already. Import a type whole, in one file."
            )
            yield Problem(cause, entry.place)
        for company in entry.companies:
            if doubt := doubtful.pop(company.key, ""):
                yield Problem(f"{company.name} {doubt}.", entry.place)
            if (found := known.get(company.key)) and (
                first := written_as.setdefault(found, company)
            ).key != company.key:
                yield Problem(f"“{company.name}” and “{first.name}” are one company. Use one name for it.", entry.place)


def _shown(entry: Entry) -> dict[str, Any]:
    ranges = {
        one.name: f"{one.area_in2:.5g} in², {one.min_pressure_psig:,.6g} to {one.max_pressure_psig:,.6g} psig"
        for one in entry.sizes
    }
    stopped = {"Suspended": entry.suspended_on, "Withdrawn": entry.withdrawn_on}
    return {
        "number": entry.number,
        "holder": entry.holder.name,
        "type": entry.design.type_number,
        "code": f"{entry.design.get_section_display()}, for {', '.join(entry.fluids)}",
        "figures": [f"{one.size} ({ranges[one.size or '']}): {figures.describe(one)}" for one in entry.figures],
        "terms": [
            *([one.company.name, f"{one.starts_on} to {one.expires_on}"] for one in entry.grants),
            *([word, f"from {day}"] for word, day in stopped.items() if day),
        ],
    }
