"""A correction says what a revision should have said. It is stored as a new revision, and the old one stays."""

import copy
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from calculations import devices
from calculations.vocabulary import AreaBasis, Fluid
from certification.accounts.models import User
from certification.designs.actions import save_revision
from certification.designs.checks import kinds, sizes
from certification.designs.entries import Details, details_of
from certification.designs.models import Design, Revision
from certification.designs.queries import same_type
from certification.designs.tested import sizes_so_far


@dataclass(frozen=True, kw_only=True)
class DesignCorrection:
    revision: Revision
    device_kind: str
    section: str
    service: str
    details: Details
    """With the sizes under their new names, and without those that are removed."""
    renamed: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def none(cls, revision: Revision) -> "DesignCorrection":
        """One that changes nothing. Change it with ``dataclasses.replace``."""
        design = revision.design
        identity = {"device_kind": design.device_kind, "section": design.section, "service": design.service}
        return cls(revision=revision, details=details_of(revision), renamed={}, **identity)

    @property
    def names_only(self) -> "DesignCorrection":
        """The design as it was, under the new names, so that findings before and after can be compared."""
        before = DesignCorrection.none(self.revision)
        table = [replace(size, name=self.name_of(size.name)) for size in before.details.sizes]
        return replace(before, details=replace(before.details, sizes=table), renamed=self.renamed)

    @property
    def changes_kind(self) -> bool:
        return self.device_kind != self.revision.design.device_kind

    @property
    def changes_code(self) -> bool:
        """Whether other rules of the Code govern it."""
        design = self.revision.design
        return (self.section, self.service) != (design.section, design.service)

    @property
    def design(self) -> Design:
        """As it would be. This copy is not saved."""
        design = copy.copy(self.revision.design)
        if self.changes_kind or self.changes_code:
            design.device_kind = self.device_kind
            design.section = self.section
            design.service = self.service
            design.designator = kinds.implied_designator(design)
        return design

    @property
    def completed(self) -> Details:
        """As it would be stored, with the areas that follow from the dimensions."""
        return replace(
            self.details, sizes=[sizes.completed(one, self.details.area_basis) for one in self.details.sizes]
        )

    @property
    def table(self) -> devices.Design:
        plain = [
            devices.Size(**{name: value for name, value in vars(size).items() if name != "outlet"})
            for size in self.completed.sizes
        ]
        fluids = tuple(fluid for fluid in Fluid if fluid in self.details.fluids)
        return devices.Design(sizes=tuple(plain), fluids=fluids, area_basis=AreaBasis(self.details.area_basis))

    def name_of(self, name: str) -> str:
        return self.renamed.get(name, name)


def correction_problems(correction: DesignCorrection) -> Iterator[str]:
    """A fault that the design had before does not stand in the way of putting another right."""
    design, details = correction.design, correction.details
    new_identity = correction.changes_kind or correction.changes_code
    if new_identity:
        yield from kinds.identity_problems(design)
        if same_type(design).exists():
            yield f"Type number: another design is registered as {design} for that section and service."
    if new_identity or set(details.fluids) != set(correction.revision.fluids):
        yield from kinds.fluid_problems(design, details)
    inherited = sizes.findings_on(correction.revision.design, correction.names_only.table)
    yield from list(kinds.area_basis_problems(design, details)) or sizes.size_problems(
        design, details, inherited=inherited
    )
    # Runs and plates name a size, so a name must not pass from one size to another in a single step.
    taken = {size.name for size in sizes_so_far(correction.revision)}
    for old, new in correction.renamed.items():
        if new in taken:
            yield f"Size {old}, name: “{new}” is or was the name of another size."


def save_correction(correction: DesignCorrection, design: Design, *, description: str, by: User) -> Revision:
    """The next revision of ``design``, which the caller has locked."""
    old = correction.revision
    newest = design.revisions.last()
    revision = Revision(
        design=design,
        number=newest.number + 1 if newest else 1,
        change=Revision.Change.CORRECTION.value,
        change_description=description,
        corrects=old,
        renamed=dict(correction.renamed),
        drawing=old.drawing,
        created_by=by,
    )
    return save_revision(revision, correction.details)
