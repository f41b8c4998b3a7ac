"""What is asked for a correction of a design, and how the answers are read."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from django import forms

from calculations.errors import Refusal
from calculations.geometry import FIGURES
from calculations.units import parse_quantity
from calculations.vocabulary import AreaBasis, Blowdown, DeviceKind, Fluid, Section, Service, Term
from certification.designs.checks.changes import differs
from certification.designs.checks.listed import shown
from certification.designs.checks.sizes import completed, size_gaps
from certification.designs.corrections import DesignCorrection
from certification.designs.entries import SizeEntry, details_of
from certification.designs.models import Revision
from certification.designs.size_forms import as_typed

_LABELS = {
    "name": ("name", 50),
    "inlet": ("inlet", 50),
    "outlet": ("outlet", 50),
    "orifice_letter": ("orifice letter", 5),
}
"""Each with its greatest length."""
_OF_DESIGN: dict[str, tuple[str, type[Term]]] = {
    "device_kind": ("Device kind", DeviceKind),
    "section": ("Code section", Section),
    "service": ("Service", Service),
}
_OF_REVISION: dict[str, tuple[str, type[Term]]] = {
    "blowdown": ("Blowdown", Blowdown),
    "area_basis": ("Flow area is set by", AreaBasis),
}
_DEFINITION = "Set pressure is defined as"


def fields(revision: Revision) -> dict[str, forms.Field]:
    """Those of the first size begin with ``size_1_``."""
    found: dict[str, forms.Field] = {}
    for record, terms in ((revision.design, _OF_DESIGN), (revision, _OF_REVISION)):
        for name, (label, vocabulary) in terms.items():
            found[name] = forms.ChoiceField(label=label, choices=vocabulary.choices(), initial=getattr(record, name))
    found["set_pressure_definition"] = forms.CharField(
        label=_DEFINITION,
        max_length=100,
        initial=revision.set_pressure_definition,
        required=bool(revision.set_pressure_definition),
    )
    found["fluids"] = forms.MultipleChoiceField(
        label="Certified for", choices=Fluid.choices(), initial=revision.fluids, widget=forms.CheckboxSelectMultiple
    )
    for row, size in enumerate(details_of(revision).sizes, start=1):
        found |= {f"size_{row}_{name}": field for name, field in _size_fields(size, revision.area_basis)}
    return found


def read(revision: Revision, values: Mapping[str, Any]) -> DesignCorrection:
    before = details_of(revision)
    sizes = []
    renamed = {}
    problems: list[str] = []
    for row, old in enumerate(before.sizes, start=1):
        if values[f"size_{row}_remove"]:
            continue
        try:
            new = _read_size(old, {name: values[f"size_{row}_{name}"] for name in (*_LABELS, *FIGURES)})
        except Refusal as refusal:
            problems += refusal.problems
            continue
        problems += [f"Size {old.name}, {gap}" for gap in size_gaps(new, AreaBasis(values["area_basis"]))]
        sizes.append(new)
        if new.name != old.name:
            renamed[old.name] = new.name
    if problems:
        raise Refusal(*problems)
    plain = {name: values[name] for name in (*_OF_REVISION, "fluids", "set_pressure_definition")}
    identity = {name: values[name] for name in _OF_DESIGN}
    return DesignCorrection(
        revision=revision, details=replace(before, sizes=sizes, **plain), renamed=renamed, **identity
    )


def changes(correction: DesignCorrection) -> Iterator[tuple[str, str, str]]:
    """Each label with its old and its new value. Those that are the same are among them."""
    revision, details = correction.revision, correction.details
    for old, new, terms in ((revision.design, correction, _OF_DESIGN), (revision, details, _OF_REVISION)):
        for name, (label, vocabulary) in terms.items():
            yield label, vocabulary(getattr(old, name)).label, vocabulary(getattr(new, name)).label
    yield _DEFINITION, revision.set_pressure_definition, details.set_pressure_definition
    yield "Certified for", ", ".join(sorted(revision.fluids)), ", ".join(sorted(set(details.fluids)))
    sizes = {size.name: size for size in details.sizes}
    for size in details_of(revision).sizes:
        if corrected := sizes.get(correction.name_of(size.name)):
            yield from _size_changes(size, corrected, details.area_basis)
        else:
            yield f"Size {size.name}", "offered", "removed"


def _size_fields(size: SizeEntry, basis: str) -> Iterator[tuple[str, forms.Field]]:
    typed = as_typed(size, basis, metric=False)
    place = f"Size {size.name}"
    for name, (label, longest) in _LABELS.items():
        text = forms.CharField(
            label=f"{place}, {label}", max_length=longest, required=name == "name", initial=typed[name]
        )
        yield name, text
    for name, (label, unit) in FIGURES.items():
        yield (
            name,
            forms.CharField(
                label=f"{place}, {label} ({unit})", max_length=40, required=False, initial=typed.get(name, "")
            ),
        )
    yield "remove", forms.BooleanField(label=f"{place}, remove", required=False)


def _read_size(old: SizeEntry, typed: Mapping[str, str]) -> SizeEntry:
    values: dict[str, Any] = {name: " ".join(typed[name].split()) for name in _LABELS}
    for name, (label, unit) in FIGURES.items():
        try:
            values[name] = parse_quantity(typed[name], unit) if typed[name] else None
        except Refusal as refusal:
            raise Refusal(f"Size {old.name}, {label}: {refusal}") from refusal
    new = SizeEntry(**values)
    # A figure that has only been to the form and back keeps all its digits.
    return replace(new, **{name: getattr(old, name) for name in FIGURES if not differs(old, new, name)})


def _size_changes(old: SizeEntry, new: SizeEntry, basis: str) -> Iterator[tuple[str, str, str]]:
    new = completed(new, basis)
    labels = {name: label for name, (label, _) in (_LABELS | FIGURES).items()}
    for name, label in labels.items():
        before, after = shown(old, name), shown(new, name)
        if before == after and differs(old, new, name):  # It shows only in the later digits.
            before, after = (f"{getattr(one, name):.9g} {FIGURES[name][1]}" for one in (old, new))
        yield f"Size {old.name}, {label}", before, after
