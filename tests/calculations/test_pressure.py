import numpy as np
import pytest

from calculations.errors import Refusal
from calculations.pressure import rating_pressure_psia, rating_pressure_step
from calculations.vocabulary import Method, Section, Service


@pytest.mark.parametrize(
    ("section", "service", "method", "set_psig", "psia"),
    [
        ("I", "general", None, 20, 36.7),
        ("I", "general", None, 100, 117.7),
        ("I", "forced-flow", None, 1000, 1044.7),
        ("I", "high-temperature-water", None, 50, 66.7),
        ("I", "organic-vapor", None, 20, 35.3),
        ("III", "main-steam", None, 20, 35.3),
        ("III", "general", None, 20, 37.2),
        ("III", "general", Method.SLOPE, 20, 37.7),
        ("III", "general", None, 100, 124.7),
        ("IV", "steam-boiler", None, 15, 34.7),
        ("IV", "steam-boiler", None, 10, 29.7),
        ("IV", "hot-water", None, 20, 36.7),
        ("VIII", "general", Method.SLOPE, 20, 37.7),
        ("VIII", "general", None, 100, 124.7),
        ("VIII", "liquefied-gas", None, 10, 27.7),
        ("VIII", "liquefied-gas", None, 100, 134.7),
    ],
)
def test_rating_pressure(section, service, method, set_psig, psia):
    basis = Section(section), Service(service)
    assert rating_pressure_psia(set_psig, *basis, method=method) == pytest.approx(psia)
    assert rating_pressure_psia(np.array([set_psig]), *basis, method=method) == pytest.approx([psia])
    assert rating_pressure_step(set_psig, *basis, method=method).value == pytest.approx(psia)


@pytest.mark.parametrize(
    ("set_psig", "section", "service", "words"),
    [
        (15.1, "IV", "steam-boiler", "15.1 psig is over the limit of 15 psig"),
        (10, "IV", "general", "needs a service"),
        (10, "I", "hot-water", "no hot-water service"),
        (0, "I", "general", "set pressure"),
        (float("nan"), "I", "general", "finite"),
        (np.array([5, -3]), "I", "general", "not -3"),
    ],
)
def test_refusals(set_psig, section, service, words):
    with pytest.raises(Refusal, match=words):
        rating_pressure_psia(set_psig, Section(section), Service(service))


def test_an_unknown_edition_is_refused():
    with pytest.raises(Refusal, match="1998-A99"):
        rating_pressure_psia(100, Section.I, edition="2099")
