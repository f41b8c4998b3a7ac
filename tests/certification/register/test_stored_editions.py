from dataclasses import fields, replace
from importlib import import_module

from django.apps import apps

from calculations.devices import CertifiedFigure
from calculations.editions import get_edition
from certification.common.figure_records import FigureRecord
from certification.register.models import Listing, Term
from tests.factories import register, renewals, reviews


def test_a_stored_figure_has_the_fields_of_a_certified_figure():
    assert set(FigureRecord.__annotations__) == {field.name for field in fields(CertifiedFigure)}


def test_the_migration_gives_each_row_the_edition_of_its_report_or_else_the_first(world, add_edition):
    add_edition(replace(get_edition(), key="1998-B"), current=True)
    earned = reviews.certified(world)
    renewals.passed(world, earned)
    imported = register.certification(world, "OLD-1", term=register.LONG_TERM)
    for model in (Listing, Term):
        model.objects.update(edition="")

    import_module("certification.register.migrations.0005_editions").take_editions_from_reports(apps, None)

    expected = {earned.pk: "1998-B", imported.pk: "1998-A99"}
    assert dict(Listing.objects.values_list("certification", "edition")) == expected
    assert dict(Term.objects.values_list("permission__certification", "edition")) == expected
