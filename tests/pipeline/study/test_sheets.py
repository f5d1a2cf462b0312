import csv
import io
from dataclasses import replace

import openpyxl
import pytest

from pipeline.study import csv_text, plates_csv, read_design, read_study
from tests.pipeline.study.samples import (
    BLOCKS,
    DESIGN,
    GRADES,
    HEAD,
    US_DESIGN,
    edited,
    refusal,
    saved,
)

pytestmark = pytest.mark.usefixtures("code")

SCHEDULED = 'plates_file = "plates"\n' + HEAD + GRADES
UNPRICED = '[grades]\nA = { yield_mpa = 235 }\nB = { steel = "SM490Y" }\n'
LISTED = 'prices_file = "prices"\n' + HEAD + UNPRICED + BLOCKS
GERMAN = """\
Blechliste;;;

Block;Length (m);Grade;Top width [mm];Top thickness [mm];Web (mm);\
Bottom flange width (mm);Bottom flange thickness (mm);Note
end;44,5;A;600;32;20;750;36;x
;;;;
pier;15,5;B;950;45;22,5;1.000;60;
Total;60
"""


def workbook(rows):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    sheet = book.create_sheet("after an empty one")
    for row in rows:
        sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        GERMAN,
        GERMAN.replace(";", "\t").encode("utf-16"),
        GERMAN.replace(",", ".").replace(";", ",").replace("1.000", '"1,000"'),
        workbook(csv.reader(io.StringIO(GERMAN), delimiter=";")),
        GERMAN.replace("Length (m)", "Length").replace("Note\n", "Note\n;m;;mm;(mm)\n"),
    ],
    ids=["semicolons", "tabs", "commas", "xlsx", "row of units"],
)
def test_schedule(tmp_path, content):
    expected = read_design(saved(tmp_path, DESIGN))[1]
    saved(tmp_path, content, "plates")
    study, design = read_design(saved(tmp_path, SCHEDULED))
    assert design == expected
    assert study.notices[0].text.endswith("not read: Note.")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (GERMAN.replace("22,5", "thin"), 'plates, line 6: Web (mm): "thin" is not a number'),
        (GERMAN.replace("22,5", "2"), "plates, line 6: web_mm: 2 mm is outside"),
        (GERMAN.replace("Web (mm)", "Web"), "the column has no unit"),
        (GERMAN.replace("Note", "Web grde"), "Did you mean web_grade?"),
        (GERMAN.replace(";45;", ";;"), "needs its width and its thickness"),
        (GERMAN.replace(";", ","), "more cells than the header"),
        ("block,length_m,web_depth_mm\na,60,3000", "is not the one depth"),
        ("a,b\n1,2", "no header row"),
        (b"PK\x03\x04 cut short", "not a readable xlsx"),
        (workbook([["block", "length_m"], ["a", "=2*30"]]), "saved without its value"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "xlsx",
)
def test_bad_schedule(tmp_path, content, message):
    saved(tmp_path, content, "plates")
    assert message in refusal(tmp_path, SCHEDULED)


@pytest.mark.parametrize(
    "content",
    [
        'Grade,Price (JPY/t)\nA,"¥96,000"\nSM490Y,"104,500"\nSM570,1',
        "grade;price_per_t\na;96.000,00\nB;104.500",
        workbook([["Prices"], [], ["Grade", "Price per kg"], ["A", 96], ["B", 104.5]]),
    ],
    ids=["commas", "semicolons", "xlsx"],
)
def test_price_list(tmp_path, content):
    saved(tmp_path, content, "prices")
    grades = read_study(saved(tmp_path, LISTED)).grades
    assert {name: grade.price for name, grade in grades.items()} == {"A": 96_000, "B": 104_500}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("grade;price_per_t\nA;96.000\nB;104.500", "may mean 96.000 or 96000"),
        ("grade,price (USD/t)\nA,900\nB,950", "in USD and the study is in JPY"),
        ("grade,price_per_t\nA,900\nA,950\nB,1", "is on line 2 too"),
        ("grade,price_per_t\nA,900", "grades.B.price_per_t: missing"),
    ],
)
def test_bad_price_list(tmp_path, content, message):
    saved(tmp_path, content, "prices")
    assert message in refusal(tmp_path, LISTED)


def test_a_price_list_can_define_the_grades(tmp_path):
    expected = read_study(saved(tmp_path, DESIGN)).grades
    saved(tmp_path, "grade,steel,yield_mpa,price_per_t\nA,,235,96000\nB,SM490Y,,104500", "prices")
    assert read_study(saved(tmp_path, edited((UNPRICED, ""), text=LISTED))).grades == expected


@pytest.mark.parametrize(
    "name", ["=1+1", "-x", "@a", "007", "1-2", "1E5", "TRUE", "'a", "Mar 3", "端,部", "Total", "7"]
)
def test_our_schedule_reads_back(tmp_path, name):
    study, design = read_design(saved(tmp_path, US_DESIGN))
    first = replace(design.blocks[0], name=name, web_thickness=100 / 7)
    design = replace(design, blocks=(first, design.blocks[1]))
    text = plates_csv(study, design)
    assert "top_width_in" in text
    saved(tmp_path, text, "plates")
    head = 'plates_file = "plates"\n' + US_DESIGN.split("[[blocks]]")[0]
    assert read_design(saved(tmp_path, head))[1] == design


def test_csv_guards_text_and_leaves_numbers():
    text = csv_text(["=h"], [["＝1"], ["\t=1"], ["007"], ["6.10.7.1"], ["E1"], [-1.5], [2.0]])
    assert text == "\ufeff'=h\r\n'＝1\r\n'\t=1\r\n'007\r\n6.10.7.1\r\nE1\r\n-1.5\r\n2\r\n"
