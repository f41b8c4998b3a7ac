"""What the parsers make of a file, before any heading is looked at."""

import io
import re
import zipfile
from datetime import date

import openpyxl
import pytest

from certification.sheets import SheetError, limits
from certification.sheets.cells import A_TIME, Fault, Shown
from certification.sheets.files import read_worksheets
from certification.sheets.files.formats import formatted
from tests.factories.sheets import HEADER, SAMPLES, with_part, xlsx

ROWS = [HEADER.split(","), ["V-1", "1E2", 100, 1500]]
PART = "xl/worksheets/sheet1.xml"


def sheet_of(data):
    return read_worksheets(data, "", lambda row: len(set(row) & set(ROWS[0])))[0]


def why_not(data):
    with pytest.raises(SheetError) as caught:
        sheet_of(data)
    return str(caught.value)


def zipped(parts):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return packed.getvalue()


def parts_of(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods", "xml"])
def test_struck_text_notes_and_units_in_each_kind_of_workbook(kind):
    sheet = sheet_of((SAMPLES / f"marks.{kind}").read_bytes())
    assert sheet.rows[2] == ["V-0017", "1E2", Shown(100, "100", "psig"), Shown(680.5, "680.5", "kg/h")]
    assert sheet.rows[4][:3] == ["V-3", "1E2", "[struck: 150] 155"]
    assert sheet.rows[4][3] == "700 stone"
    assert isinstance(sheet.rows[5][3], Fault)
    assert sheet.struck == {(3, 0), (3, 1), (3, 2), (3, 3), (5, 0)}
    assert sheet.partly_struck == {(4, 2)}
    assert sheet.comments == {(2, 3): "Chattered at full lift", (4, 5): "Gauge changed"}


@pytest.mark.parametrize(
    ("value", "code", "expected"),
    [
        (7.5, "0.0\\ \\p\\s\\i\\g", Shown(7.5, "7.5", "psig")),
        (7.5, "#,##0.0 [$kg/h-407]", Shown(7.5, "7.5", "kg/h")),
        (7.5, "0.0 psig", Shown(7.5, "7.5", "psig")),
        (7.5, 'General" bar(g)"', Shown(7.5, "7.5", "barg")),
        (7.5, '"Ø"0.0" mm"', Shown(7.5, "7.5", "mm")),
        (0.75, '# ?/4\\"', Shown(0.75, "0.75", "in")),
        (99.0, '0"%"', Shown(99, "99", "%")),
        (0.99, "0.0 %", Shown(99, "99", "%")),
        (-7.5, '0.0" °F";[Red]-0.0" °C"', Shown(-7.5, "-7.5", "°C")),
        (7.5, '[>100]0" psia";0" psig"', Shown(7.5, "7.5", "psig")),
        (7.5, '0.0" ACFM"', "7.5 ACFM"),
        (17.0, '"K-"000', "K-017"),
        (0.0, '0.0;-0.0;"n/a"', "n/a"),
        (7.5, '_(* #,##0.00_);_(* \\(#,##0.00\\);_(* "-"??_);_(@_)', 7.5),
        (7.5, '0.0"°"', 7.5),
        (7.5, ";;;", 7.5),
        (46038.0, '[$-407]d". "mmmm" "yyyy;@', date(2026, 1, 16)),
        (46038.0, 'yyyy"年"m"月"d"日"', date(2026, 1, 16)),
        (46038.5, "yyyy-mm-dd hh:mm:ss.000", date(2026, 1, 16)),
        (0.5, "mm:ss.0", A_TIME),
        (0.5, "[h]", A_TIME),
    ],
)
def test_number_formats(value, code, expected):
    assert formatted(value, code) == expected


@pytest.mark.parametrize("code", ["#,##0,", '0.0,," M"', '0.0," t/h"', '0",000"', "#,###,.0"])
def test_a_format_that_shows_another_size_of_figure_is_a_fault(code):
    assert "holds 383000, but" in formatted(383_000.0, code).cause


def test_a_thread_of_comments_replaces_its_copy_for_older_programs():
    parts = parts_of((SAMPLES / "marks.xlsx").read_bytes())
    link = b'<Relationship Id="t" Type="x/threadedComment" Target="../thread.xml"/></Relationships>'
    listing = "xl/worksheets/_rels/sheet1.xml.rels"
    parts[listing] = parts[listing].replace(b"</Relationships>", link)
    said = "".join(f'<threadedComment ref="D2"><text>{text}</text></threadedComment>' for text in ("Void?", "Yes"))
    assert sheet_of(zipped(parts | {"xl/thread.xml": f"<all>{said}</all>"})).comments[2, 3] == "Void?\nYes"


@pytest.mark.parametrize(
    "change",
    [
        lambda part: part.replace(b"<c r=", b'<c s="" r='),
        lambda part: re.sub(rb' r="[A-Z]', lambda found: found[0].lower(), part),
        lambda part: re.sub(rb' r="\w+"', b"", part),
        lambda part: re.sub(rb"<(/?)(?=\w)", rb"<\1x:", part).replace(b"xmlns=", b"xmlns:x="),
        lambda part: b'\n<?xml version="1.0"?>' + part,
        lambda part: part.decode().encode("utf-16"),
    ],
    ids=["empty style", "lower case", "no references", "prefixes", "blank line", "utf-16"],
)
def test_unusual_worksheets_are_read(change):
    assert sheet_of(with_part(xlsx(Runs=ROWS), PART, change)).rows == dict(enumerate(ROWS, 1))


def test_parts_outside_xl_and_no_styles():
    parts = parts_of(xlsx(Runs=ROWS))
    moved = {name.replace("xl/", ""): part.replace(b"xl/", b"") for name, part in parts.items() if "styles" not in name}
    assert sheet_of(zipped(moved)).rows == dict(enumerate(ROWS, 1))


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ({"word/document.xml": "<a/>"}, "a Word document"),
        ({"mimetype": "application/vnd.oasis.opendocument.text", "content.xml": "<a/>"}, "no spreadsheet"),
        ({"META-INF/manifest.xml": "<manifest:encryption-data/>"}, "password"),
        ({"runs.csv": HEADER}, "a zip archive"),
    ],
)
def test_a_sound_file_is_not_called_damaged(parts, words):
    assert words in why_not(zipped(parts))


@pytest.mark.parametrize(("stream", "words"), [("EncryptedPackage", "password"), ("WordDocument", "Word document")])
def test_other_files_in_the_container_of_xls(stream, words):
    data = bytearray((SAMPLES / "marks.xls").read_bytes())
    at, name = data.index("Workbook".encode("utf-16-le")), f"{stream}\0".encode("utf-16-le")
    data[at : at + 66] = name.ljust(64, b"\0") + len(name).to_bytes(2, "little")
    assert words in why_not(bytes(data))


def formatted_down(last, below=b""):
    empty = b"".join(b'<row r="%d"><c r="A%d" s="0"/><c r="B%d" s="0"/></row>' % (n, n, n) for n in range(3, last))
    return with_part(xlsx(Runs=ROWS), PART, lambda part: part.replace(b"</sheetData>", empty + below + b"</sheetData>"))


def test_empty_formatting_counts_against_no_limit_and_hides_no_value(monkeypatch):
    monkeypatch.setattr(limits, "MOST_XML_TAGS", 30_000)
    data = formatted_down(40_000, b'<row r="40000"><c r="A40000" s="0"/><c><v>7</v></c></row>')
    assert sheet_of(data).rows == {**dict(enumerate(ROWS, 1)), 40_000: ["", 7]}


def test_empty_rows_of_an_ods_file_keep_the_numbers_of_those_below():
    empty = b'<table:table-row><table:table-cell/></table:table-row><table:table-row table:number-rows-repeated="2"/>'

    def spaced(part):
        before, row, after = part.partition(b"<table:table-row ")
        return before + empty * 10_000 + row + after

    data = (SAMPLES / "marks.ods").read_bytes()
    moved = {number + 30_000: row for number, row in sheet_of(data).rows.items()}
    assert sheet_of(with_part(data, "content.xml", spaced)).rows == moved


def test_empty_formatting_is_named_where_it_makes_a_file_too_large(monkeypatch):
    data = formatted_down(40_000)
    monkeypatch.setattr(limits, "MOST_EMPTY_BYTES", 2**20)
    assert "formatting of empty cells" in why_not(data)
    monkeypatch.setattr(limits, "MOST_BYTES", len(data) // 2)
    assert "formatting of empty cells" in why_not(data[: limits.MOST_BYTES + 1])
    book = openpyxl.Workbook()
    for number in range(3000):
        book.active.append([number / 7, number / 13])
    book.save(filled := io.BytesIO())
    monkeypatch.setattr(limits, "MOST_BYTES", filled.tell() - 1)
    assert why_not(filled.getvalue()) == limits.TOO_LARGE


@pytest.mark.parametrize("start", ["", "<meta charset=utf-8><div>", "<!-- export -->\n", "<?xml version='1.0'?><html>"])
def test_a_web_page_whatever_it_begins_with(start):
    page = f"{start}<TABLE><tr><th>Serial<th>Area (in<sup>2</sup>)<tr><td>V&#8209;1&nbsp;<td>1.5<sup>1</sup></TABLE>"
    assert sheet_of(page.encode()).rows == {1: ["Serial", "Area (in²)"], 2: ["V‑1", "1.5¹"]}


def test_spans_struck_text_and_the_text_around_a_web_page_s_table():
    sheet = sheet_of(b"""Barometer: 14.2 psia<style>tr.out td {text-decoration: line-through}</style>
        <table><tr><td rowspan=2>Size</td><td colspan="2">Pressure</td></tr><tr><td>Set</td><td>Flow<br>psig</td></tr>
        <tr><td rowspan=3>1E2</td><td colspan=2>100</td></tr>
        <tr class=out><td>110<td>121
        <tr style="display: none"><td><s>120</s> 125</td><td>#DIV/0!</td></tr></table><p>Medium: air</p>""")
    assert isinstance(sheet.rows[6].pop(), Fault)
    assert list(sheet.rows.values()) == [
        ["Barometer: 14.2 psia"],
        ["Size", "Pressure", "Pressure"],
        ["Size", "Set", "Flow\npsig"],
        ["1E2", "100"],
        ["1E2", "110", "121"],
        ["1E2", "[struck: 120] 125"],
        ["Medium: air"],
    ]
    assert (sheet.struck, sheet.hidden_rows) == ({(5, 1), (5, 2)}, {6})


@pytest.mark.parametrize(
    "rule",
    [
        ".runs del {text-decoration: line-through}",
        ".other .cell {text-decoration: line-through}",
        ".cell:hover {text-decoration: line-through}",
        ".cell {text-line-through: none}",
    ],
)
def test_a_style_for_something_else_strikes_no_cell(rule):
    sheet = sheet_of(f"<style>{rule}</style><table class=runs><tr><td class=cell><input value=150></body>".encode())
    assert (sheet.rows, sheet.struck) == ({1: ["150"]}, set())


def test_a_table_inside_a_table_of_layout():
    page = b"<table><tr><td>Tests<table><tr><td>a<td>b<tr><td>1<td>2</table></td></tr><tr><td>End</table>"
    assert list(sheet_of(page).rows.values()) == [["Tests"], ["a", "b"], ["1", "2"], ["End"]]


@pytest.mark.parametrize(("charset", "codec", "text"), [("gb2312", "gbk", "编号"), ("Shift_JIS", "cp932", "製番")])
def test_a_web_page_names_its_code_page(charset, codec, text):
    sheet = sheet_of(f'<meta content="text/html; charset={charset}"><table><tr><td>{text}</table>'.encode(codec))
    assert (sheet.rows, sheet.guessed_encodings) == ({1: [text]}, ())


@pytest.mark.parametrize("end", ["15", "1500<!-- </table>", "<![odd]></table>"])
def test_a_web_page_that_breaks_off_is_not_read_in_part(end):
    assert "cut short" in why_not(f"<table><tr><td>V-1<td>{end}".encode())


def test_html_in_a_remark_leaves_a_csv_file_what_it_is():
    assert sheet_of(f"{HEADER},Remarks\nV-1,E,1,2,<table><tr><td>x".encode()).rows[2][0] == "V-1"


def test_labview_s_headers_give_the_units_and_the_decimal_mark():
    segment = [
        "Channels\t2",
        "Y_Unit_Label\tbarg\tkg/h",
        "X0\t0\t0",
        "***End_of_Header***",
        "X_Value\tSet\tFlow (kg/h)",
    ]
    lines = ["LabVIEW Measurement\t", "Separator\tTab", "Decimal_Separator\t,", "Description\tAir\\2C dry"]
    lines += ["***End_of_Header***", "", *segment, "\t7,000\t1,250E+3", "", *segment, "\t8,000\t1400"]
    heading = ["X_Value", "Set (barg)", "Flow (kg/h)"]
    assert sheet_of("\r\n".join(lines).encode()).rows == {
        4: ["Description", "Air, dry"],
        11: heading,
        12: ["", 7, 1250],
        18: heading,
        19: ["", 8, "1400"],
    }
