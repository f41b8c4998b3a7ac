"""The designators that a company can be authorized for.

One that the current edition has dropped stays on offer, since the types listed under it are still stamped with it.
"""

from calculations.editions import Edition, editions_newest_first


def known_designators() -> dict[str, str]:
    """Each designator, with what it is stamped on."""
    return {name: edition.designators[name] for name, edition in _governing_editions().items()}


def assembled_designators() -> list[str]:
    """Those that someone other than the manufacturer may assemble and stamp."""
    return [name for name, edition in _governing_editions().items() if name in edition.certifiable.assembled]


def _governing_editions() -> dict[str, Edition]:
    """For each designator, the newest edition that has it."""
    found: dict[str, Edition] = {}
    for edition in editions_newest_first():
        for name in edition.designators:
            found.setdefault(name, edition)
    return found
