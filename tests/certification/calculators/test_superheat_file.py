import json

import pytest

from calculations.errors import Refusal
from certification.calculators.superheat_file import VARIABLE, installed_superheat_tables
from portal.commands import rate
from tests.factories.sheets import xlsx

MADE_UP = "\ufeffFactor,psia,400,600\r\nKsh,100,0.9,0.8\r\nKsh,200,0.9,0.8\r\n\r\nK_sc,3300,,1.2\r\n"


@pytest.fixture
def table_file(tmp_path, monkeypatch):
    monkeypatch.setenv(VARIABLE, str(tmp_path / "table.csv"))
    return tmp_path / "table.csv"


def test_the_installations_table_governs_command_and_page(table_file, capsys, client):
    table_file.write_text(MADE_UP)
    options = {"section": "I", "fluid": "steam", "set_pressure": 100, "slope": 10, "temperature": 500}
    rate.main([*(f"--{name.replace('_', '-')}={value}" for name, value in options.items()), "--json"])
    assert json.loads(capsys.readouterr().out)["capacity"] == pytest.approx(1177 * 0.85)
    assert client.get("/calculators/slope/", options).context["answer"].figures[0].value == pytest.approx(1177 * 0.85)
    assert installed_superheat_tables()[1].factors == ((None, 1.2),)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (None, "cannot be read"),
        ("", "must start"),
        (MADE_UP.replace("0.8", "1.8"), "Row 2: “1.8”"),
        (MADE_UP.replace("0.8", "n/a"), "Row 2: “n/a”"),
        (MADE_UP.replace(",200,", ",50,"), "rising"),
        (MADE_UP.replace(",,", ","), "Row 5"),
        ("Factor;psia;400;600\nKsh;1,000;0.9;0,8", "“1,000” can be read two ways"),
    ],
)
def test_a_bad_file_is_refused_and_never_passed_over(table_file, text, words):
    if text is not None:
        table_file.write_text(text)
    with pytest.raises(Refusal, match=words):
        installed_superheat_tables()


@pytest.mark.parametrize(
    "content",
    [
        b"Our copy\nFactor;psia;400;1.000;\nKsh;1.500;0,905;;\n",
        'Factor\tpsia\t400\t1,000\nKsh\t"1,500"\t0.905\t\n'.encode("utf-16"),
        xlsx(Cover=[["Our copy"]], Table=[["Factor", "psia", 400, 1000], ["Ksh", 1500, 0.905]]),
    ],
    ids=["european", "unicode text", "workbook"],
)
def test_the_table_is_read_as_spreadsheets_save_it(table_file, content):
    table_file.write_bytes(content)
    (table,) = installed_superheat_tables()
    assert (table.temperatures_f, table.pressures_psia, table.factors) == ((400, 1000), (1500,), ((0.905, None),))
