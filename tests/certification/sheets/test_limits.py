import struct

import pytest
from xlrd.compdoc import CompDoc

from certification.sheets import SheetError, limits, read_runs
from tests.certification.sheets import fuzz
from tests.factories.sheets import HEADER, SAMPLES, csv, refusal, with_part, xlsx

ROWS = [HEADER.split(","), ["V-1", "1E2", 100, 1500]]
PART = "xl/worksheets/sheet1.xml"


def ending_in(xml):
    return with_part(xlsx(Runs=ROWS), PART, lambda part: part.replace(b"</sheetData>", xml))


def test_the_size_of_a_file():
    assert "larger than 20 MB" in str(refusal(bytes(limits.MOST_BYTES + 1)))


def test_the_number_of_rows(monkeypatch):
    monkeypatch.setattr(limits, "MOST_ROWS", 50)
    assert len(read_runs(csv(HEADER, *["V-1,E,100,1500"] * 50)).runs) == 50
    for rows in (51, 500):
        assert "rows, which is the limit" in str(refusal(csv(HEADER, *["V-1,E,100,1500"] * rows)))
    assert len(read_runs(xlsx(Logger=[[1, 2]] * 200, Runs=ROWS)).runs) == 1


def test_a_workbook_that_unpacks_to_too_much(monkeypatch):
    monkeypatch.setattr(limits, "MOST_UNPACKED_BYTES", 2**20)
    assert "unpacks to more than 1 MB" in str(refusal(ending_in(b" " * 2**20 + b"</sheetData>")))


def test_far_cells_and_vast_merges():
    far = b'<row r="1048576"><c r="XFD1048576"%s</row></sheetData>'
    assert "beyond column 256" in str(refusal(ending_in(far % b"><v>1</v></c>")))
    assert len(read_runs(ending_in(far % b' s="0"/>')).runs) == 1
    assert "cells, which is the limit" in str(refusal(ending_in(b'</sheetData><mergeCell ref="A1:XFD1048576"/>')))


def test_an_ods_row_repeated_without_end():
    def repeated(part):
        before, row, after = part.rpartition(b"<table:table-row ")
        return before + row + b'table:number-rows-repeated="999999999" ' + after

    data = with_part((SAMPLES / "libreoffice.ods").read_bytes(), "content.xml", repeated)
    assert "rows, which is the limit" in str(refusal(data))


def test_xml_entities_are_refused():
    entity = b'<!DOCTYPE worksheet [<!ENTITY a "1500">]><worksheet'
    assert "DOCTYPE" in str(refusal(with_part(xlsx(Runs=ROWS), PART, lambda part: part.replace(b"<worksheet", entity))))


def test_an_xls_file_whose_sectors_run_in_a_circle():
    data = bytearray((SAMPLES / "libreoffice.xls").read_bytes())
    start = next(entry.first_SID for entry in CompDoc(bytes(data)).dirlist if entry.name == "Workbook")
    (table,) = struct.unpack_from("<i", data, 60)
    struct.pack_into("<i", data, 512 * (table + 1) + 4 * start, start)
    assert "damaged" in str(refusal(bytes(data)))


def test_too_much_around_the_table_is_refused_and_never_cut_off():
    assert "rows that are no runs" in str(refusal(csv(HEADER, "V-1,E,100,1500", *["a remark"] * 2001)))


def test_a_flood_of_problems_with_one_cause_is_one_message():
    problems = refusal(csv(HEADER, *[f"V-1,E,100,x{row}" for row in range(300)])).problems
    assert problems == ("Row 2, Capacity: “x0” is not a number. Likewise: Row 3 to 301.",)


def test_a_flood_of_different_problems_is_cut_short():
    problems = SheetError(*(f"Fault {number}" for number in range(300))).problems
    assert (len(problems), problems[-1]) == (201, "There are 100 more problems.")


@pytest.mark.parametrize("first", [0, 100])
def test_damaged_samples_are_read_or_refused(first):
    assert {fuzz.outcome(*fuzz.attempt(seed)) for seed in range(first, first + 100)} == {"read", "refused"}
