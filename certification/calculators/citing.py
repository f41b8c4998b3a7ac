"""Texts of a calculator that quote the Code, and so follow the current edition."""

from string import Formatter
from typing import Any

from django.utils.functional import lazy

from calculations.editions import current_edition
from calculations.geometry.standards import nps_text
from calculations.rounding import in_full, readable
from calculations.vocabulary import Section, Service


class _Citer(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, str):
            return value
        if format_spec == "nps":
            return nps_text(value)
        return in_full(value, int(format_spec)) if format_spec else readable(value)


def _filled(template: str) -> str:
    edition = current_edition()
    # A template cannot index by a pair, so these two get names.
    overpressures = {
        "boiler_overpressure": edition.overpressures[Section.I, Service.GENERAL],
        "liquefied_gas_overpressure": edition.overpressures[Section.VIII, Service.LIQUEFIED_GAS],
    }
    return _Citer().vformat(template, (), vars(edition) | overpressures)


def cited(template: str) -> str:
    """Filled from the edition each time it is shown. After a colon stands the least number of decimals, or ``nps``.

    >>> str(cited("{disk_systems.system_factor.value:2} of the flow ({disk_systems.system_factor.clause})"))
    '0.90 of the flow (UG-127(a)(2)(b))'
    """
    return _lazily_filled(template)


_lazily_filled = lazy(_filled, str)
