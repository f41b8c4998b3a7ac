"""The sizes, fluids or blowdown of an imported type are wrong. All its certifications share them."""

from collections.abc import Iterator
from dataclasses import asdict, replace

from django import forms
from django.db.models import Max

from calculations.devices import CertifiedFigure
from calculations.errors import Refusal
from calculations.vocabulary import Blowdown, Fluid
from certification.accounts.models import User
from certification.amendments.kind import Change, Values
from certification.amendments.kinds import imported
from certification.amendments.models import Amendment
from certification.amendments.registry import register
from certification.audit import trail
from certification.common.figure_records import as_record
from certification.designs.entries import SizeEntry, details_of
from certification.designs.lineage import later_revisions
from certification.designs.models import Revision, Size
from certification.moving_in import checks
from certification.moving_in.stored import as_entry
from certification.register.models import Certification, Entry
from certification.testruns.models import Series

_TEXTS = {"name": "name", "inlet": "inlet", "outlet": "outlet", "orifice_letter": "orifice letter"}
_FIGURES = {
    "area_in2": "flow area (in²)",
    "min_pressure_psig": "lowest set pressure (psig)",
    "max_pressure_psig": "highest set pressure (psig)",
}
Table = dict[str, SizeEntry]
"""The sizes that stay, each under its old name."""


@register
class ImportedSizes(imported.ImportedKind):
    key = "imported-sizes"
    label = "Correct imported sizes and fluids"
    title = "Correction of an imported type's sizes"
    help = "Give what the earlier register really listed, in US units. It holds for every certification of the type."
    form_template = "moving_in/sizes_form.html"

    def obstacle(self, record: Certification) -> str:
        if obstacle := super().obstacle(record):
            return obstacle
        revision = record.current.revision
        of_type = Series.objects.filter(revision__design=record.design, abandoned_at=None, production_test=None)
        if revision.drawing_id or later_revisions(revision).exists() or of_type.exists():
            return "The type has been revised or tested here since its import. Correct it on the design's page."
        return ""

    def fields(self, record: Certification) -> dict[str, forms.Field]:
        revision = record.current.revision
        fields: dict[str, forms.Field] = {
            "fluids": forms.MultipleChoiceField(
                label="Fluids of the type",
                choices=Fluid.choices(),
                initial=revision.fluids,
                widget=forms.CheckboxSelectMultiple,
                help_text="A fluid that you add is not yet certified. Add it afterwards by correcting the figure.",
            ),
            "blowdown": forms.ChoiceField(choices=Blowdown.choices(), initial=revision.blowdown),
        }
        for row, size in enumerate(details_of(revision).sizes, start=1):
            for name, field in _fields_of(size).items():
                field.size_name = size.name  # type: ignore[attr-defined]  # the template groups by it
                fields[f"size_{row}_{name}"] = field
        return fields

    def changes(self, record: Certification, values: Values) -> Iterator[Change]:
        revision, table = record.current.revision, _table(record, values)
        yield Change("Fluids of the type", ", ".join(revision.fluids), ", ".join(_fluids(values)))
        yield Change("Blowdown", Blowdown(revision.blowdown).label, Blowdown(values["blowdown"]).label)
        for old in details_of(revision).sizes:
            if old.name not in table:
                yield Change(f"Size {old.name}", "Listed", "Not listed")
                continue
            for name, words in (_TEXTS | _FIGURES).items():
                yield Change(f"Size {old.name}: {words}", _shown(old, name), _shown(table[old.name], name))

    def check(self, record: Certification, values: Values) -> None:
        table = _table(record, values)
        whole = as_entry(record)
        whole.sizes = list(table.values())
        whole.fluids = _fluids(values)
        if problems := list(checks.design_problems(whole)):
            raise Refusal(*problems)
        for certification in _of_type(record):
            entry = as_entry(certification, _figures(certification, table), whole.sizes)
            entry.fluids = [fluid for fluid in entry.fluids if fluid in whole.fluids]
            if not entry.figures or not entry.fluids:
                problems.append(f"{certification} would be left with no size or no fluid. Strike it out first.")
            problems += [f"{certification}: {problem}" for problem in dict.fromkeys(checks.figure_problems(entry))]
        if problems:
            raise Refusal(*problems)

    def consequences(self, record: Certification, values: Values) -> Iterator[str]:
        table = _table(record, values)
        if any(
            _claims_more(table[old.name], old) for old in details_of(record.current.revision).sizes if old.name in table
        ):
            yield "A larger area or a wider range claims more, with no tests. Check it against the earlier register."
        yield f"The type gets a new revision, which {', '.join(map(str, _of_type(record)))} will list."
        yield imported.PAST_DAYS
        if _rates_otherwise(record, table):
            yield from imported.doubts_in_words(imported.resting_on_figures(_of_type(record)))

    def apply(self, record: Certification, values: Values, amendment: Amendment, by: User) -> None:
        old, table, certifications = record.current.revision, _table(record, values), _of_type(record)
        if _rates_otherwise(record, table):
            imported.doubt(imported.resting_on_figures(certifications), record, amendment, by)
        revision = Revision.objects.create(
            design=old.design,
            number=old.design.revisions.aggregate(last=Max("number"))["last"] + 1,
            fluids=_fluids(values),
            blowdown=values["blowdown"],
            area_basis=old.area_basis,
            change=Revision.Change.CORRECTION,
            change_description=amendment.reason,
            corrects=old,
            renamed={name: size.name for name, size in table.items() if name != size.name},
            created_by=by,
        )
        Size.objects.bulk_create(Size(revision=revision, **asdict(size)) for size in table.values())
        trail.record("design.corrected", old.design, by=by, revision=revision.number, amendment=amendment.pk)
        for certification in certifications:
            entries = [Entry(figure=as_record(figure), report=None) for figure in _figures(certification, table)]
            fluids = [fluid for fluid in certification.current.fluids if fluid in revision.fluids]
            imported.list_corrected(certification, amendment, by, revision=revision, entries=entries, fluids=fluids)


def _fields_of(size: SizeEntry) -> dict[str, forms.Field]:
    fields: dict[str, forms.Field] = {}
    for name, words in _TEXTS.items():
        fields[name] = forms.CharField(
            label=f"{size.name}: {words}",
            max_length=5 if name == "orifice_letter" else 50,
            required=name == "name",
            initial=getattr(size, name),
        )
    for name, words in _FIGURES.items():
        fields[name] = forms.FloatField(label=f"{size.name}: {words}", initial=getattr(size, name))
    fields["remove"] = forms.BooleanField(label=f"{size.name} was never certified", required=False)
    return fields


def _of_type(certification: Certification) -> list[Certification]:
    return [one for one in certification.design.certifications.all() if one.current.entries]


def _table(certification: Certification, values: Values) -> Table:
    rows = enumerate(details_of(certification.current.revision).sizes, start=1)
    return {
        size.name: replace(size, **{name: values[f"size_{row}_{name}"] for name in _TEXTS | _FIGURES})
        for row, size in rows
        if not values[f"size_{row}_remove"]
    }


def _figures(certification: Certification, table: Table) -> list[CertifiedFigure]:
    kept = [one for one in certification.current.figures if one.size is None or one.size in table]
    return [replace(one, size=table[one.size].name) if one.size else one for one in kept]


def _fluids(values: Values) -> list[str]:
    return [fluid.value for fluid in Fluid if fluid in values["fluids"]]


def _shown(size: SizeEntry, name: str) -> str:
    value = getattr(size, name)
    return f"{value:,.10g}" if name in _FIGURES else value


def _claims_more(new: SizeEntry, old: SizeEntry) -> bool:
    wider = new.min_pressure_psig < old.min_pressure_psig or new.max_pressure_psig > old.max_pressure_psig
    return wider or (new.area_in2 or 0) > (old.area_in2 or 0)


def _rates_otherwise(certification: Certification, table: Table) -> bool:
    """A name or a connection is only a label."""
    return any(
        old.name not in table or any(getattr(old, name) != getattr(table[old.name], name) for name in _FIGURES)
        for old in details_of(certification.current.revision).sizes
    )
