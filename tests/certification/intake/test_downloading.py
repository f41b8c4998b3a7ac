import io

import openpyxl
import pytest
from django.urls import reverse

from certification.intake import actions
from certification.jobs import queue
from certification.organizations.models import Scope
from tests.factories.testruns import evaluated, opened


def rows_of(response):
    return list(openpyxl.load_workbook(io.BytesIO(response.content))["Runs"].values)


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_an_export_imports_to_the_same_result(world, client_of, kind):
    series, other = evaluated(world), opened(world)
    exported = client_of(world.reviewer).get(reverse("intake:export", args=[series.pk, kind])).getvalue()
    assert actions.record_runs(series.pk, exported, by=world.observer).added == []
    actions.record_runs(other.pk, exported, by=world.observer)
    queue.drain()
    other.refresh_from_db()
    assert (other.standing, other.evaluation.outcome.results[0].certified) == ("acceptable", 0.855)


def test_the_blank_workbook_has_the_design_s_sizes(world, client_of):
    header, *rows = rows_of(client_of(world.observer).get(reverse("intake:blank", args=[opened(world).pk])))
    assert header[:4] == ("Serial", "Size", "Test date", "Set pressure (psig)")
    assert [row[1] for row in rows] == ["1D2"] * 3 + ["1.5G3"] * 3 + ["2J3"] * 3


def test_the_plan_keeps_within_the_laboratory_s_limits(world, client_of):
    client, address = client_of(world.engineer), reverse("intake:plan", args=[opened(world).pk])
    Scope.objects.update(max_pressure_psig=110)
    assert "can test size 1D2 to only 100" in client.get(address).text
    _, *rows = rows_of(client.get(address, {"format": "xlsx"}))
    assert (len(rows), max(row[3] for row in rows)) == (9, 100)
    Scope.objects.all().delete()
    assert "is not accepted today" in client.get(address, follow=True).text


def test_a_rival_downloads_nothing(world, client_of):
    pk, client = evaluated(world).pk, client_of(world.rival)
    for route, *more in (("blank",), ("plan",), ("export", "csv"), ("grid",), ("preview",)):
        assert client.get(reverse(f"intake:{route}", args=[pk, *more])).status_code == 404
