"""Which company a name in a sheet means, and which new names look like a company that is already there."""

from collections import defaultdict
from collections.abc import Iterable

from certification.moving_in.entries import Company, Entry
from certification.organizations.models import Organization
from certification.register.search import name_stem, stems_alike

Key = tuple[str, str]
Status = Organization.Status
_ENDS = 3
"""A slip leaves the first or the last few letters of a name alone, so only names that share either are compared."""


def known_companies() -> tuple[dict[Key, Organization], dict[Key, str]]:
    """The companies under their present and former names, and why a name cannot be used.

    An applicant is never taken for the holder of the same name: anyone can apply under any name.
    """
    known: dict[Key, Organization] = {}
    doubtful = {}
    companies = Organization.objects.exclude(status__in=(Status.DECLINED, Status.MERGED))
    for one in companies.prefetch_related("former_names"):
        key = Company(one.kind, one.name).key
        if one.status == Status.APPLIED:
            doubtful[key] = "has an open application. Approve or decline it first"
        elif known.setdefault(key, one) is not one:
            doubtful[key] = f"could be either “{known[key]}” or “{one}”. Rename one of them first"
    present = set(known)
    for one in list(known.values()):
        for key in {Company(one.kind, former.name).key for former in one.former_names.all()} - present:
            if known.setdefault(key, one) is not one:
                doubtful[key] = f"is a former name of both “{known[key]}” and “{one}”. Use the present name"
    return known, {key: "has closed. Reopen it first" for key in known if known[key].status == Status.CLOSED} | doubtful


def former_name_notes(entries: Iterable[Entry], known: dict[Key, Organization]) -> list[str]:
    named = {company.key: company for entry in entries for company in entry.companies if company.key in known}
    return [
        f"“{company.name}” is a former name of {known[key]}, which gets these entries."
        for key, company in named.items()
        if key != Company(company.kind, known[key].name).key
    ]


def near_duplicates(new: list[Company], known: dict[Key, Organization]) -> list[str]:
    """A warning for each new company whose name is like that of a known one, or of another new one."""
    by_ends: dict[str, list[tuple[str, str]]] = defaultdict(list)

    def remember(stem: str, described: str) -> None:
        for end in _ends(stem):
            by_ends[end].append((stem, described))

    for one in dict.fromkeys(known.values()):
        remember(name_stem(one.name), f"the {one.kind} “{one.name}”, which is in the register")
        for former in one.former_names.all():
            remember(name_stem(former.name), f"“{former.name}”, a former name of the {one.kind} {one.name}")
    warnings = []
    for company in new:
        stem = name_stem(company.name)
        candidates = dict.fromkeys(pair for end in _ends(stem) for pair in by_ends[end])
        alike = [described for other, described in candidates if other == stem] or (
            described for other, described in candidates if stems_alike(stem, other)
        )
        if like := next(iter(alike), ""):
            warnings.append(f"The new {company.kind} “{company.name}” looks like {like}.")
        remember(stem, f"the {company.kind} “{company.name}”, which is also in this file")
    return warnings


def _ends(stem: str) -> tuple[str, str]:
    return f"{stem[:_ENDS]}…", f"…{stem[-_ENDS:]}"
