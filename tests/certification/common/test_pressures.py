import pytest

from certification.common.pressures import pressures_between


@pytest.mark.parametrize(
    ("ends", "metric", "text"),
    [
        ((15, 3000), False, "15 to 3,000 psig"),
        ((15, 3000), True, "1.0343 to 206.84 barg"),  # 1.034214 and 206.8427
        ((15, 500), True, "1.0343 to 34.473 barg"),  # 34.47379
        ((14.503774, 145.037737), True, "1 to 10 barg"),
        ((50, 50), True, "3.4474 barg"),  # 3.447379
    ],
)
def test_the_ends_shown_lie_inside_the_range(ends, metric, text):
    assert pressures_between(*ends, metric=metric).replace("\N{NO-BREAK SPACE}", " ") == text
