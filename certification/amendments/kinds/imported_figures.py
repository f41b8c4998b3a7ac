"""An imported figure is wrong, or the fluids that it rates."""

from collections.abc import Iterator
from dataclasses import replace

from django import forms

from calculations.devices import CertifiedFigure
from calculations.errors import Refusal
from calculations.vocabulary import CapacityUnit, Fluid
from certification.accounts.models import User
from certification.amendments.kind import Change, Values
from certification.amendments.kinds import imported
from certification.amendments.models import Amendment
from certification.amendments.registry import register
from certification.common.figure_records import as_record
from certification.moving_in import checks
from certification.moving_in.stored import as_entry
from certification.register import figures
from certification.register.models import Certification, Entry
from certification.renewals import failing
from certification.renewals.actions import judge_again
from certification.renewals.models import UNREMEDIED, ProductionTest

_BESIDE_THE_VALUE = {
    "set_pressure_psig": "set pressure (psig)",
    "exponent": "exponent",
    "molecular_weight": "molecular weight of the gas",
    "specific_heat_ratio": "specific heat ratio of the gas",
    "compressibility": "compressibility of the gas",
    "temperature_f": "temperature of the gas (°F)",
}
_UNITS_OF_AIR = [(unit.value, unit.value) for unit in (CapacityUnit.SCFM, CapacityUnit.LB_HR)]


@register
class ImportedFigures(imported.ImportedKind):
    key = "imported-figures"
    label = "Correct an imported figure"
    title = "Correction of an imported figure"
    help = (
        "Give what the earlier register really certified, in US units. A figure that is left empty is no longer listed."
    )

    def obstacle(self, record: Certification) -> str:
        return super().obstacle(record) or ("" if _imported(record) else "Tests have replaced every imported figure.")

    def fields(self, record: Certification) -> dict[str, forms.Field]:
        fields: dict[str, forms.Field] = {}
        for number, figure in _imported(record).items():
            place = _place(figure)
            unit = figures.unit_of(figure)
            label = f"{place}: {figures.name_of(figure)}{f' ({unit})' if unit else ''}"
            fields[f"figure_{number}"] = forms.FloatField(label=label, required=False, initial=figure.value)
            if figure.fluid == Fluid.AIR and figure.capacity_unit:
                fields[f"figure_{number}_unit"] = forms.ChoiceField(
                    label=f"{place}: flow in", choices=_UNITS_OF_AIR, initial=figure.capacity_unit.value
                )
            for name, words in _BESIDE_THE_VALUE.items():
                if (present := getattr(figure, name)) is not None:
                    fields[f"figure_{number}_{name}"] = forms.FloatField(label=f"{place}: {words}", initial=present)
        listing = record.current
        possible = figures.rated_fluids(listing.revision.fluids, record.fluid)
        fields["fluids"] = forms.MultipleChoiceField(
            label="Certified for",
            choices=[(fluid, Fluid(fluid).label) for fluid in possible],
            initial=listing.fluids,
            widget=forms.CheckboxSelectMultiple,
            help_text="To offer another fluid here, first correct the type's sizes and fluids.",
        )
        return fields

    def changes(self, record: Certification, values: Values) -> Iterator[Change]:
        for number, old in _imported(record).items():
            new = _corrected(old, number, values)
            if new != old:
                yield Change(_place(old), _described(old), _described(new) if new else "Not listed")
        yield Change("Certified for", ", ".join(record.current.fluids), ", ".join(_fluids(values)))

    def check(self, record: Certification, values: Values) -> None:
        listed = [one for one, _ in _listed(record, values)]
        if not listed:
            raise Refusal("Keep at least one figure. If none was ever certified, strike the entry out instead.")
        for index, one in enumerate(listed):
            for name, words in _BESIDE_THE_VALUE.items():
                least = -459.67 if name == "temperature_f" else 0
                if (value := getattr(one, name)) is not None and value <= least:
                    raise Refusal(f"{_place(one)}: the {words} must be over {least}.")
            if one.value <= 0 and not record.procedure.is_resistance:
                raise Refusal(f"{_place(one)}: the figure must be over 0.")
            if any(figures.same_place(one, other) for other in listed[:index]):
                raise Refusal(f"{_place(one)} would have two figures.")
        entry = as_entry(record, listed)
        entry.fluids = _fluids(values)
        if problems := list(dict.fromkeys(checks.figure_problems(entry))):
            raise Refusal(*problems)

    def consequences(self, record: Certification, values: Values) -> Iterator[str]:
        pairs = [(old, _corrected(old, number, values)) for number, old in _imported(record).items()]
        if any(new and not figures.claims_no_more(new, old) for old, new in pairs) or _wider(record, values):
            yield "This may claim more than is listed now, with no tests. Check it against the earlier register."
        yield imported.PAST_DAYS
        yield "Plates of any year are checked against the corrected figure, and a certificate is issued."
        yield from imported.doubts_in_words(imported.resting_on_figures([record]))
        if ProductionTest.objects.filter(UNREMEDIED, permission__certification=record).exists():
            yield "A failure of production samples is taken back only if those samples pass the corrected figure."

    def apply(self, record: Certification, values: Values, amendment: Amendment, by: User) -> None:
        resting = imported.resting_on_figures([record])
        entries = [Entry(figure=as_record(figure), report=report) for figure, report in _listed(record, values)]
        imported.doubt(resting, record, amendment, by)
        imported.list_corrected(record, amendment, by, entries=entries, fluids=_fluids(values))
        for test in ProductionTest.objects.filter(UNREMEDIED, permission__certification=record):
            evaluation = test.series.current_evaluation
            if evaluation and evaluation.outcome.outliers and not failing.standing_failures(test, evaluation):
                judge_again(
                    test.pk, reason=f"The samples pass the figure as {str(amendment).lower()} corrected it.", by=by
                )


def _imported(certification: Certification) -> dict[int, CertifiedFigure]:
    """By their place in the listing, from 1."""
    listing = certification.current
    both = enumerate(zip(listing.entries, listing.figures, strict=True), start=1)
    return {number: figure for number, (entry, figure) in both if entry["report"] is None}


def _corrected(figure: CertifiedFigure, number: int, values: Values) -> CertifiedFigure | None:
    if (value := values[f"figure_{number}"]) is None:
        return None
    given: Values = {name: values.get(f"figure_{number}_{name}") for name in _BESIDE_THE_VALUE}
    if unit := values.get(f"figure_{number}_unit"):
        given["capacity_unit"] = CapacityUnit(unit)
    return replace(figure, value=value, **given)


def _listed(certification: Certification, values: Values) -> list[tuple[CertifiedFigure, int | None]]:
    """Each figure that would be listed, with the id of its report."""
    listing, found = certification.current, []
    for number, (entry, old) in enumerate(zip(listing.entries, listing.figures, strict=True), start=1):
        if new := old if entry["report"] else _corrected(old, number, values):
            found.append((new, entry["report"]))
    return found


def _fluids(values: Values) -> list[str]:
    return [fluid.value for fluid in Fluid if fluid in values["fluids"]]


def _wider(certification: Certification, values: Values) -> bool:
    return not set(values["fluids"]) <= set(certification.current.fluids)


def _place(figure: CertifiedFigure) -> str:
    size = figures.rows([figure])[0][0]
    return f"{size} at {figure.set_pressure_psig:,.6g} psig" if figure.set_pressure_psig else size


def _described(figure: CertifiedFigure) -> str:
    return figures.rows([figure])[0][1]
