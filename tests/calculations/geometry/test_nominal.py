import pytest

from calculations.devices import Size
from calculations.geometry import inlet_nps, nominal_size_in, orifice_letter_of, pipe_bore_in

READ = {
    0.5: ['1/2"', "½", "0.5 in", ".5", "G 1/2", "G1/2", "1/2 NPT", "1/2NPT", "DN15", '½" MNPT', "R½", "15 mm"],
    0.75: ['3/4"', "3/4”", "¾ in.", "3/4 x 1", "DN 20", "3/4-inch", "3/4''", "0,75"],
    1.5: ["1 1/2", "1½", "1-1/2", "1 ½″", "1.5", '1,5"', "1.5G3", "1½ H 3", "1 1/2 G 2 1/2", "DN 40 PN 16"],
    2: ["NPS 2", "2 in", "2", "DN 50", '2" 300# RF', "2-300#", '2" (DN 50)', '2"x3"', "2 Class 600 RTJ", "2 NPS"],
    8: ["8", "8T10", '8" 150 lb', "NPS 8 Sch 80", '8" ASME B16.5 flange'],
    20: ['20"', "NPS 20", "DN 500"],
}
NOT_READ = [
    *("", "flanged", "20", "32", "40", "50", "2.2 in", "7", "DN 55", "M20", "2 ft", "0", "1/0", "11/2", "3/2"),
    *('1/2" or 3/4"', "1/2, 3/4", '1"-2"', "DN 50/80", '2" (DN 80)', "25E50", "4M3", "2 in²", "1.2.3", "9" * 400),
]


def named(name, **more):
    return Size(name=name, min_pressure_psig=15, max_pressure_psig=300, **more)


@pytest.mark.parametrize(("text", "nps"), [(text, nps) for nps, texts in READ.items() for text in texts])
def test_an_inlet_is_read_as_people_write_it(text, nps):
    assert nominal_size_in(text) == nps


@pytest.mark.parametrize("text", NOT_READ)
def test_what_is_no_size_or_could_be_two_is_not_read(text):
    assert nominal_size_in(text) is None


@pytest.mark.parametrize(
    ("name", "nps"),
    [
        *{"4M6": 4, "1.5G3": 1.5, "1D2 NPT": 1, "2 in": 2, "DN 80": 3, '2 x 3"': 2, "3/4 NPT": 0.75}.items(),
        *((name, None) for name in ("2", "3/4", "D", "S2", "G1", "Size 2", "10 mm", "1/2 in seat", "2x3", "2 M")),
    ],
)
def test_a_name_gives_the_inlet_only_where_it_plainly_says_it(name, nps):
    assert inlet_nps(named(name)) == nps


def test_what_is_stated_goes_before_the_name():
    assert inlet_nps(named("4M6", inlet="DN 150")) == 6
    assert inlet_nps(named("4M6", inlet="flanged")) == 4
    assert orifice_letter_of(named("4M6")) == "M"
    assert orifice_letter_of(named("4M6", orifice_letter=" n")) == "N"
    assert orifice_letter_of(named("4M6", orifice_letter="M2")) == ""
    assert orifice_letter_of(named("D")) == ""


def test_the_bores_are_those_of_a_pipe_table():
    printed = {0.125: 0.269, 0.5: 0.622, 1: 1.049, 1.5: 1.61, 2.5: 2.469, 4: 4.026, 6: 6.065, 12: 12, 24: 23.25}
    assert {nps: pipe_bore_in(nps) for nps in printed} == printed
