"""Write a checked plan into the register, a table at a time. The caller holds the transaction."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import asdict, replace
from datetime import date
from typing import Any, TypeVar

from django.db.models import Model, OuterRef, Subquery, prefetch_related_objects

from calculations.methods import Covers, procedure_for
from calculations.vocabulary import Fluid
from certification.accounts.models import User
from certification.common.figure_records import as_record
from certification.designs.models import AssemblerAuthorization, Design, Revision, Size
from certification.moving_in.checks import area_basis
from certification.moving_in.companies import Key
from certification.moving_in.entries import Entry
from certification.moving_in.models import Import, Origin
from certification.moving_in.plan import Plan
from certification.organizations.models import Authorization, Organization
from certification.register.models import Certification, Interruption, Listing, Permission, Term
from certification.register.offers import index_offers
from certification.register.search import search_text

M = TypeVar("M", bound=Model)
DESIGNS_AT_ONCE = 500
EARLIER_REASON = "As in the earlier register."


def write(plan: Plan, source: Import, by: User) -> None:
    approved = Organization.Status.APPROVED
    made = _create(Organization(kind=one.kind, name=one.name, status=approved) for one in plan.new_companies)
    prefetch_related_objects(made, "former_names")
    companies = plan.known | dict(zip((one.key for one in plan.new_companies), made, strict=True))
    _create(_authorizations(plan.new, companies))
    by_design = defaultdict(list)
    for entry in plan.new:
        by_design[entry.design_key].append(entry)
    groups = list(by_design.values())
    for start in range(0, len(groups), DESIGNS_AT_ONCE):
        _Batch(groups[start : start + DESIGNS_AT_ONCE], companies, source, by).write()


def _create(records: Iterable[M]) -> list[M]:
    """Django takes the id of a related record that was saved after it was assigned."""
    listed = list(records)
    return type(listed[0])._default_manager.bulk_create(listed, batch_size=1000) if listed else []


def _authorizations(entries: list[Entry], companies: dict[Key, Organization]) -> Iterator[Authorization]:
    """One that is on record stays as it is, so that an import cannot undo its withdrawal."""
    seen = set(Authorization.objects.values_list("organization", "designator", "number", "valid_from"))
    for one in (authority for entry in entries for authority in entry.authorities):
        company = companies[one.company.key]
        if (key := (company.pk, one.designator, one.number, one.valid_from)) not in seen:
            seen.add(key)
            yield Authorization(organization=company, **dict(zip(one._fields[1:], one[1:], strict=True)))


class _Batch:
    """Some designs with all their certifications. Records are gathered by table, in the order of writing."""

    def __init__(self, groups: list[list[Entry]], companies: dict[Key, Organization], source: Import, by: User) -> None:
        self.companies, self.source, self.by = companies, source, by
        tables = (
            Design,
            Revision,
            Size,
            AssemblerAuthorization,
            Certification,
            Origin,
            Listing,
            Interruption,
            Permission,
            Term,
        )
        self.records: dict[type[Model], list[Any]] = {table: [] for table in tables}
        self.listed: list[tuple[Listing, list[Size]]] = []
        for entries in groups:
            self._add_design(entries)

    def write(self) -> None:
        for records in self.records.values():
            _create(records)
        link = Listing.sizes.through
        _create(link(listing_id=listing.pk, size_id=size.pk) for listing, sizes in self.listed for size in sizes)
        own_listing = Subquery(Listing.objects.filter(certification=OuterRef("pk")).order_by().values("pk"))
        Certification.objects.filter(pk__in=[one.pk for one in self.records[Certification]]).update(listing=own_listing)
        index_offers(self.listed)

    def _add(self, record: M) -> M:
        self.records[type(record)].append(record)
        return record

    def _add_design(self, entries: list[Entry]) -> None:
        first = entries[0]
        identity = {
            name: getattr(first.design, name)
            for name in ("type_number", "device_kind", "section", "service", "designator")
        }
        design = self._add(Design(manufacturer=self.companies[first.holder.key], **identity))
        fluids = [fluid.value for fluid in Fluid if any(fluid in entry.fluids for entry in entries)]
        details = {"fluids": fluids, "blowdown": first.blowdown, "area_basis": area_basis(first)}
        revision = self._add(Revision(design=design, number=1, created_by=self.by, **details))
        table = dict.fromkeys(size for entry in entries for size in entry.sizes)
        sizes = {size.name: self._add(Size(revision=revision, **asdict(size))) for size in table}
        for entry in entries:
            self._add_certification(entry, revision, sizes)
        self._add_assemblers(design, entries)

    def _add_certification(self, entry: Entry, revision: Revision, sizes: dict[str, Size]) -> None:
        design, holder = revision.design, revision.design.manufacturer
        facts = {name: getattr(entry, name) for name in ("number", "method", "fluid", "certified_on")}
        certification = self._add(Certification(design=design, holder=holder, imported=True, **facts))
        # A design that is not saved yet has no former type numbers to ask for.
        former_names = [one.name for one in holder.former_names.all()]
        certification.search_text = search_text(holder.name, design.type_number, entry.number, *former_names)
        self._add(Origin(certification=certification, source=self.source, digest=entry.digest))
        whole = procedure_for(entry.method).covers is Covers.DESIGN and len(entry.sizes) == len(sizes)
        figures = [replace(entry.figures[0], size=None)] if whole else entry.figures
        listing = Listing(
            certification=certification,
            starts_on=entry.certified_on,
            cause=Listing.Cause.IMPORTED,
            holder=holder,
            revision=revision,
            fluids=entry.fluids,
            entries=[{"figure": as_record(figure), "report": None} for figure in figures],
            edition=entry.edition,
            issued_by=self.by,
        )
        self.listed.append((self._add(listing), [sizes[size.name] for size in entry.sizes]))
        self._add_standing(entry, certification)

    def _add_standing(self, entry: Entry, certification: Certification) -> None:
        stops = {Interruption.Kind.SUSPENSION: entry.suspended_on, Interruption.Kind.WITHDRAWAL: entry.withdrawn_on}
        for kind, day in stops.items():
            if day:
                self._add(Interruption(certification=certification, kind=kind, starts_on=day, reason=EARLIER_REASON))
        keys = dict.fromkeys(company.key for company in entry.companies)
        held = {key: self._add(Permission(certification=certification, holder=self.companies[key])) for key in keys}
        for grant in entry.grants:
            days = {"starts_on": grant.starts_on, "expires_on": grant.expires_on}
            self._add(Term(permission=held[grant.company.key], edition=entry.edition, **days))

    def _add_assemblers(self, design: Design, entries: list[Entry]) -> None:
        since: dict[Key, date] = {}
        for company, day, _ in (grant for entry in entries for grant in entry.grants):
            if company.kind == Organization.Kind.ASSEMBLER:
                since[company.key] = min(day, since.get(company.key, day))
        for key, day in since.items():
            self._add(AssemblerAuthorization(design=design, assembler=self.companies[key], granted_on=day))
