"""Tags and filters that every template has without loading them."""

from datetime import date, datetime
from typing import Any

from django import template
from django.utils import timezone
from django.utils.html import format_html

from calculations.rounding import readable
from calculations.units import for_display, in_section
from calculations.wording import worded
from calculations.wording.phrases import Coded
from certification.common import notation
from certification.common.pressures import pressures_between
from certification.common.verdicts import Provisional

register = template.Library()
register.filter(notation.certified_digits)
register.filter(notation.formula)
register.filter(notation.symbols)
register.filter(notation.spans)

_TONES = {
    ("good", "✓"): "acceptable accepted approved counts current done sent passed valid confirmed active in_effect",
    ("bad", "✕"): "refused rejected declined error failed outlier lapsed revoked suspended withdrawn expired "
    "closed company_closed unauthorized",
    ("warn", "!"): "more_tests_required warning returned broke_condition changes_required due overdue unsettled "
    "renewal_under_review in_doubt provisional blocking match not_as_picked",
}
_TONE_BY_STATE = {state: tone for tone, states in _TONES.items() for state in states.split()}


@register.filter
def badge(state: Any) -> str:
    """A state as a word and a sign, so that colour never tells it alone. Takes an enum member or a plain word."""
    if not state:
        return ""
    tone, sign = _TONE_BY_STATE.get(str(state).lower().replace(" ", "_"), ("plain", "•"))
    label = getattr(state, "label", None) or str(state).replace("_", " ").capitalize()
    return format_html('<span class="state state-{}"><span aria-hidden="true">{}</span> {}</span>', tone, sign, label)


@register.filter
def in_units(finding: Coded, metric: bool) -> str:
    """The text of a finding or an assumption, in the reader's units."""
    return worded(finding, metric=bool(metric))


@register.filter
def provisional_if(state: Any, provisional: bool) -> Any:
    """For ``badge``: a part of a verdict that cannot be signed."""
    return Provisional(getattr(state, "label", state)) if state and provisional else state


@register.filter
def figure(value: float | None, digits: int = 5) -> str:
    """A number to ``digits`` significant digits, never cut short of its whole part."""
    return readable(value, digits).replace("-", "−") if isinstance(value, int | float) else "–"


@register.filter
def deviation(percent: float | None) -> str:
    return f"{percent:+.2f}%".replace("-", "−") if isinstance(percent, int | float) else "–"


@register.filter
def one_line(address: str) -> str:
    return ", ".join(filter(None, (line.strip(" ,") for line in address.splitlines())))


@register.simple_tag(takes_context=True)
def quantity(context: template.Context, value: float | None, unit: str = "", digits: int = 5) -> str:
    """A figure in a US unit, shown with its unit in the reader's system."""
    if value is None or not isinstance(value, int | float):
        return "–"
    value, unit = for_display(value, str(unit), bool(context.get("metric")))
    return f"{figure(value, digits)}\N{NO-BREAK SPACE}{unit}".strip()


@register.simple_tag(takes_context=True)
def result_quantity(context: template.Context, value: float | None, unit: str = "", digits: int = 5) -> str:
    """As ``quantity``, for a result of the page's ``series``. One of Section IV is shown as heat."""
    if isinstance(value, int | float):
        value, unit = in_section(value, str(unit), context["series"].revision.design.section)
    return quantity(context, value, unit, digits)


@register.simple_tag
def heat_of(value: float, unit: str, section: str) -> str:
    """A certified figure in Btu/hr with all its digits, or nothing if its Section does not state it so."""
    heat, heat_unit = in_section(value, str(unit), section)
    return "" if heat_unit == unit else f"{heat:,.10g} {heat_unit}"


@register.simple_tag(takes_context=True)
def pressure_range(context: template.Context, low_psig: float, high_psig: float) -> str:
    return pressures_between(low_psig, high_psig, metric=bool(context.get("metric")))


@register.filter
def when(value: Any) -> Any:
    """Dates as 2026-03-04 everywhere, since readers on two continents take 03/04 differently."""
    if isinstance(value, datetime):
        return f"{timezone.localtime(value):%Y-%m-%d %H:%M %Z}"
    if isinstance(value, date):
        return value.isoformat()
    return "–" if value is None or value == "" else getattr(value, "label", value)
