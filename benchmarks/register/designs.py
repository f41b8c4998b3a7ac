"""Designs, each with all that its story brings."""

from collections.abc import Sequence
from dataclasses import asdict
from random import Random

from django.db import transaction

from benchmarks.register.certifying import Certifying
from benchmarks.register.companies import Cast, Company
from benchmarks.register.families import FLUIDS, Family, families
from benchmarks.register.rows import Rows
from benchmarks.register.stories import Story
from benchmarks.register.testing import Testing
from certification.designs.models import Design, Revision, Size
from certification.register.models import Listing
from certification.register.offers import index_offers
from certification.testruns.models import Order

_AT_ONCE = 500
_KINDS = ("safety-valve", "safety-relief-valve", "safety-relief-valve", "pilot-operated")


@transaction.atomic
def add_designs(cast: Cast, stories: Sequence[tuple[Company, Story]]) -> None:
    testing = Testing(Rows(), cast, Random(4))
    for start in range(0, len(stories), _AT_ONCE):
        listed = [_add_design(testing, maker, story) for maker, story in stories[start : start + _AT_ONCE]]
        testing.rows.write()
        index_offers(filter(None, listed))


def _add_design(testing: Testing, maker: Company, story: Story) -> tuple[Listing, list[Size]] | None:
    rows, random, family = testing.rows, testing.random, testing.random.choice(families())
    code = {"device_kind": random.choice(_KINDS), "section": "VIII", "designator": "UV"}
    design = rows.add(Design(manufacturer=maker.organization, **code))
    design.type_number = f"{''.join(random.choices('ABEGHKLNSTVX', k=2))}-{design.pk + 1000}"
    fluids = ["water"] if story.imported and not story.production else [fluid.value for fluid in FLUIDS]
    revision, sizes = _add_revision(testing, maker, family, Revision(design=design, number=1, fluids=fluids))
    rows.audit(design, maker.signer, "design.registered")
    if story.twist == "revised":
        _add_revision(testing, maker, family, Revision(design=design, number=2, fluids=fluids, change="editorial"))
    if story.twist == "ordered":
        laboratory = random.choice(testing.cast.laboratories).organization
        rows.add(Order(revision=revision, laboratory=laboratory, owner=maker.organization))
    series = testing.series(revision, maker, family.certifying) if story.report else None
    report = testing.report(series, story.report) if series and story.report != "none" else None
    if not story.certified:
        return None
    return Certifying(testing, story, maker, family, revision).certify(sizes, report), sizes


def _add_revision(testing: Testing, maker: Company, family: Family, revision: Revision) -> tuple[Revision, list[Size]]:
    revision.created_by, revision.drawing = maker.signer, testing.cast.paper
    revision.drawing_number, revision.drawing_revision = f"D-{revision.design}", "A"
    testing.rows.add(revision)
    sizes = [Size(revision=revision, **asdict(size)) for size in family.sizes]
    return revision, [testing.rows.add(size) for size in sizes]
