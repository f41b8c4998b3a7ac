"""The parsers find the text that stands outside the cells."""

import io
import struct
import zipfile
from pathlib import Path

import openpyxl
import pytest
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font

from certification.sheets.files import read_worksheets
from certification.sheets.files.xls_margins import Margins

SAMPLES = Path(__file__).parent / "samples"
SHEET, DRAWING = "xl/worksheets/sheet1.xml", "xl/drawings/drawing1.xml"
HEADER, FOOTER, BOX = "print header", "print footer", "text box"
VOID = "<sp><txBody><p><r><t>VO</t></r><r><t>ID</t></r><br/><r><t>See run 4</t></r></p></txBody></sp>"


def worksheets(data):
    return read_worksheets(data, "", len)


def repacked(data, change):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    change(parts)
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return packed.getvalue()


def xlsx(after="", drawing="", rows="", book=None):
    def change(parts):
        parts[SHEET] = parts[SHEET].replace(b"</sheetData>", f"{rows}</sheetData>{after}".encode())
        parts["xl/worksheets/_rels/sheet1.xml.rels"] = (
            f'<Relationships><Relationship Id="a" Type="x/drawing" Target="/{DRAWING}"/></Relationships>'
        )
        if drawing:
            parts[DRAWING] = drawing

    book = book or openpyxl.Workbook()
    book.active["A1"] = "Run"
    book.save(saved := io.BytesIO())
    (sheet,) = worksheets(repacked(saved.getvalue(), change))
    assert sheet.rows == {1: ["Run"]}
    return sheet.margins


def header(coded):
    return f"<headerFooter><oddHeader>{coded.replace('&', '&amp;')}</oddHeader></headerFooter>"


@pytest.mark.parametrize(
    ("coded", "texts"),
    [
        ("&LLeft&CCentre&RRight", ["Left", "Centre", "Right"]),
        ('&"Arial,Bold"&12&B&KFF000012.2 psia&B', ["12.2 psia"]),
        ("&K01+03412.2 psia", ["12.2 psia"]),
        ("&9 12.2 psia", ["12.2 psia"]),
        ("&LR&&D&&Lab&C&P+1&D&T&Z&F&A&G&N", ["R&D&Lab"]),
        ("One_x000D_\nTwo_x000a_Three", ["One\nTwo\nThree"]),
        ("Barometer: &S14.7&S 12.2", ["Barometer: [struck: 14.7] 12.2"]),
    ],
)
def test_codes_are_taken_out_of_a_header(coded, texts):
    assert xlsx(header(coded)) == [(HEADER, text) for text in texts]


def test_even_and_first_pages_count_while_they_are_switched_on():
    pages = "<oddFooter>Odd</oddFooter><evenHeader>Even</evenHeader><firstFooter>First</firstFooter></headerFooter>"
    assert xlsx(f"<headerFooter>{pages}") == [(FOOTER, "Odd")]
    switched_on = xlsx(f'<headerFooter differentOddEven="1" differentFirst="true">{pages}')
    assert switched_on == [(FOOTER, "Odd"), (HEADER, "Even"), (FOOTER, "First")]


def test_the_header_of_a_saved_view_is_not_the_sheets():
    view = f"<customSheetViews><customSheetView>{header('Old')}</customSheetView></customSheetViews>"
    assert xlsx(view + header("New")) == [(HEADER, "New")]


def test_margins_are_found_behind_formatted_empty_rows():
    rows = "".join(f'<row r="{number}"><c r="A{number}" s="0"/></row>' for number in range(2, 30_000))
    assert xlsx(header("Helium"), f"<wsDr>{VOID}</wsDr>", rows) == [(HEADER, "Helium"), (BOX, "VOID\nSee run 4")]


@pytest.mark.parametrize("drawing", ["", "no XML", "<wsDr><sp>", "<!DOCTYPE a><a/>"])
def test_a_missing_or_damaged_drawing_leaves_the_rest(drawing):
    assert xlsx(header("Helium"), drawing) == [(HEADER, "Helium")]


def test_a_text_box_before_the_damage_is_kept():
    assert xlsx(drawing=f"<wsDr>{VOID}<sp></wsDr>") == [(BOX, "VOID\nSee run 4")]


def test_only_conditional_formats_that_strike_through_are_named():
    book = openpyxl.Workbook()
    for cells, font in (("A2:H4", Font(bold=True)), ("A5:H9", Font(strike=True)), ("J1", Font(strike=False))):
        book.active.conditional_formatting.add(cells, FormulaRule(formula=["$I2=1"], font=font))
    newer = "<conditionalFormatting><cfRule><dxf><font><strike/></font></dxf></cfRule><sqref>B2 C3</sqref>"
    found = xlsx(f"{newer}</conditionalFormatting>", book=book)
    assert found == [("conditional format", "B2 C3"), ("conditional format", "A5:H9")]


@pytest.mark.parametrize("kind", ["xlsx", "ods", "xls"])
def test_each_worksheet_has_its_own_margins_as_libreoffice_saves_them(kind):
    first, second = worksheets((SAMPLES / f"margins.{kind}").read_bytes())
    assert sorted(first.margins) == [
        (FOOTER, "Test medium: helium"),
        (HEADER, "Barometer: 12.2 psia\nRoom: 20 °C"),
        *([] if kind == "xls" else [(HEADER, "Even pages")]),  # LibreOffice leaves it out of an xls.
        (HEADER, "R&D"),
        (BOX, "Checked → twice"),
        (BOX, "VOID\nSee run 4"),
    ]
    assert (first.rows, first.comments) == ({1: ["Run"]}, {(1, 0): "A note"})
    assert second.margins == []


def test_an_ods_header_that_is_switched_off_is_not_read():
    def change(parts):
        parts["styles.xml"] = parts["styles.xml"].replace(b"<style:header>", b'<style:header style:display="false">')

    first, _ = worksheets(repacked((SAMPLES / "margins.ods").read_bytes(), change))
    assert {place for place, _ in first.margins} == {FOOTER, BOX}


def test_a_damaged_text_box_leaves_an_xls_readable():
    data = (SAMPLES / "margins.xls").read_bytes()
    record = data.rindex(b"\xb6\x01\x12\x00", 0, data.index(b"VOID"))
    first, _ = worksheets(data[: record + 14] + b"\xff\x7f" + data[record + 16 :])
    assert first.rows == {1: ["Run"]}
    assert (BOX, "Checked → twice") in first.margins


def test_the_xml_of_excel_2003_has_headers_too():
    setup = '<WorksheetOptions><PageSetup><Footer Data="&amp;LHelium&amp;R&amp;P"/></PageSetup></WorksheetOptions>'
    book = f'<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet>{setup}</Worksheet></Workbook>'
    assert worksheets(f'<?xml version="1.0"?>{book}'.encode())[0].margins == [(FOOTER, "Helium")]


@pytest.mark.parametrize(("switches", "found"), [(1, [(HEADER, "Even")]), (2, [(FOOTER, "Ω")]), (0, [])])
def test_the_xls_record_for_even_and_first_pages(switches, found):
    margins = Margins(80, "utf_16_le")
    texts = b"\4\0\0Even" + b"\1\0\1" + "Ω".encode("utf-16-le")
    margins.add(0x89C, bytes(28) + struct.pack("<5H", switches, 4, 0, 0, 1) + texts)
    assert [margin for margin in margins.found if margin[1]] == found
