import subprocess
import sys
from dataclasses import fields

import pytest

from checks.bridge import Deck, Loads, PermitVehicle, Rules
from checks.check import Notice
from pipeline.girder.rates import Rates
from pipeline.girder.shop import Shop
from pipeline.girder.study import CrossBeam, Input, Range, SizeBounds
from pipeline.study import read_design, read_study
from pipeline.study.girder import shop_tables, tables
from pipeline.study.units import UNITS
from tests.pipeline.study.samples import (
    DESIGN,
    GRADES,
    HEAD,
    ROOT,
    US_DESIGN,
    edited,
    refusal,
    saved,
    values,
)

pytestmark = pytest.mark.usefixtures("code")


def test_values_arrive_in_newtons_and_millimetres(tmp_path):
    study, design = read_design(saved(tmp_path, edited("[loads]\nsurfacing_kpa = 1.7")))
    assert study.bridge.spans == (60_000, 60_000)
    assert study.bridge.loads == Loads(surfacing=1.7e-3)
    assert (study.bridge.deck.width, study.bridge.deck.cracked_fraction) == (11_400, 0.125)
    assert [(b.start, b.end, b.grade, b.web_grade) for b in design.blocks] == [
        (0, 44_500, "A", "A"),
        (44_500, 60_000, "B", "B"),
    ]
    assert (design.web_depth, design.blocks[1].web_thickness, study.units) == (2750, 22.5, "SI")


# NIST Special Publication 811, appendix B.8, brought to N, mm and tonnes.
@pytest.mark.parametrize(
    ("suffix", "size"),
    {
        "ft": 304.8,
        "ksi": 6.894757,
        "psf": 47.88026e-6,
        "kip": 4448.222,
        "kip_per_ft": 14.59390,
        "pcf": 16.01846 * 9.80665e-9,
        "mph": 447.04,
        "per_lb": 1000 / 0.4535924,
    }.items(),
)
def test_us_units(suffix, size):
    assert UNITS[suffix].inward(1) == pytest.approx(size, rel=1e-6)


def test_us_study_ends_exactly_and_lists_defaults_in_its_units(tmp_path):
    study = read_study(saved(tmp_path, US_DESIGN))
    assert study.units == "US"
    assert study.blocks[-1].end == study.bridge.length == pytest.approx(455 * 304.8)
    assert study.bridge.loads.pours[0][1][1] == study.bridge.length
    assert Input("deck.thickness_in", "11.5", False) in study.inputs
    assert Input("checks.stud_diameter_in", "0.866142", True) in study.inputs
    # AASHTO LRFD Eq. C5.4.2.4-1 gives Ec = 2,500 f'c^0.33 = 3,950 ksi, rounding its factor by 1%.
    assert study.bridge.deck.modular_ratio == pytest.approx(29_008 / 3950, rel=0.01)


@pytest.mark.parametrize(
    ("record", "table"),
    [
        (Deck, tables.DeckTable),
        (Loads, tables.LoadsTable),
        (PermitVehicle, tables.PermitTable),
        (Rules, tables.ChecksTable),
        (CrossBeam, tables.CrossBeamTable),
        (SizeBounds, tables.BoundsTable),
        (Shop, shop_tables.ShopTable),
        (Rates, shop_tables.RatesTable),
    ],
)
def test_every_field_of_a_record_has_a_key(record, table):
    assert {field.name for field in fields(record)} - {"composite"} <= set(table.model_fields)


def test_open_study(tmp_path):
    head = edited(("2750", "{ MIN = 2000, max = 3000 }"), text=HEAD)
    text = head + GRADES + "[bounds]\nflange_width_mm = { max = 900 }\n[[blocks]]\nend_m = 60"
    study = read_study(saved(tmp_path, text))
    assert (study.web_depths, study.bounds.flange_width) == (Range(2000, 3000), Range(200, 900))
    assert (study.blocks[0].name, study.blocks[0].grades) == ("1", ("A", "B"))
    message = refusal(tmp_path, text, read_design)
    for part in ("top_flange_mm: missing", "one grade", "one web depth", "twingirder run"):
        assert part in message


def test_small_bridge(tmp_path):
    text = """code = "jshb-2017"
    bridge = { spans_m = 10, girder_spacing_m = 2, web_depth_mm = 500 }
    deck = { width_m = 3.2, roadway_m = 3, thickness_mm = 160, strength_mpa = 24 }
    grades.S = { steel = "SM400" }
    blocks = [{ length_m = 10 }]"""
    study = read_study(saved(tmp_path, text))
    assert (study.objective, study.bounds.flange_width.high) == ({"weight": 1}, 1200)


def test_the_code_judges_the_grades_in_use(tmp_path, code):
    code.scope = lambda bridge, yields: [Notice("warning", "6.4", str(yields))]
    study = read_study(saved(tmp_path, edited(('grade = "A"', 'grade = "b"'))))
    assert [notice.text for notice in study.notices] == ["{'B': 355.0}"]
    code.scope = lambda bridge, yields: [Notice("refusal", "6.4", "Too weak.")]
    assert "line 2: code: Too weak (aashto-2024, 6.4)" in refusal(tmp_path, DESIGN)


POURS = "[[loads.pours]]\nstretches_m = [[0, 50]]\n[[loads.pours]]\nstretches_m = [[{}, {}]]"
BAD = [
    (("[60, 60]", "[44000, 44000]"), "line 7: bridge.spans_m: 44000 m is outside"),
    (("[60, 60]", "[44000, 44000]"), "name the key spans_mm"),
    (("= 310", "= 0.29"), "line 16: deck.thickness_mm: 0.29 mm is outside"),
    (("= 15.5", "= 15"), "blocks[2].length_m: the blocks add up to 59.5 m"),
    (("symmetric = true", ""), "or set symmetric = true"),
    (("= 10.2", "= 12"), "wider than the deck"),
    (("= 6.0", "= 12"), "outside the deck"),
    (("= 310", "= nan"), "not a finite number"),
    (("= 310", "= 1e999999999999999999999"), "not a finite number"),
    (("= 310", "= true"), "true is not a number"),
    (("= 310", "= 310 mm"), "the key's suffix is its unit"),
    (("= true", "= 1"), "neither true nor false"),
    (('grade = "A"', 'grade = "Z"'), '"Z" is not in [grades]'),
    (('"pier"', '"end"'), 'another block is named "end"'),
    (("[60, 60]", "[50, 70]"), "not the same from both ends"),
    (("= 310", "= 310\nthickness_in = 12"), "thickness_mm gives this too"),
    (("= 310", "= 310\nthickness_mm = 300"), "line 17"),
    (("= 310", "= 310\nmodulus_mpa = 30000\nmodular_ratio = 7"), "modular_ratio gives this too"),
    ((", price_per_t = 96000", ""), "grades.A.price_per_t: missing"),
    (("[1000, 60]", "[1000, 160]"), "thicker than grade B"),
    (("[1000, 60]", "[60, 1000]"), "60 mm is outside"),
    (("SM490Y", "SM491Y"), "SM490Y"),
    (("= 44.5", "= 0.4"), "0.4 m is outside"),
    (("thickness_mm", "thikness_mm"), "Did you mean thickness_mm?"),
    (("thickness_mm", "thickness"), "the key has no unit"),
    (("thickness_mm", "thickness_mpa"), '"mpa" is not a unit that it takes'),
    (("[deck]", "[dek]"), "Did you mean deck?"),
    (("aashto-2024", "ashto-2024"), 'Did you mean "aashto-2024"?'),
    (("2750", "{ min = 3000, max = 2000 }"), "is above max"),
    (("2750", str(list(range(2000, 2051)))), "at most 50"),
    (("[60, 60]", str([20] * 9)), "at most 8"),
    (("= 11.4", "= 11,4"), 'line 14: width_m: "11,4" seems to have a decimal comma'),
    (("[60, 60]", "[52,5, 60]"), 'line 7: spans_m: "52,5" seems'),
    (("[60, 60]", "[52,8]"), '"52,8" seems'),
    (("2750", "[2,750]"), '"2,750" is read as two numbers'),
    (("96000", "96,000"), "thousands separator"),
    (("96000", "96 000"), "thousands separator"),
    (("96000", "96.000"), "thousands separator"),
    (("name =", "format = 2\nname ="), "format 2 is newer"),
    (("name =", 'kind = "tunnel"\nname ='), '"tunnel" is not known'),
    ("adtt = 500", "Move it under [loads]"),
    ("[family]\nspan_range_m = [70, 40]", "min, 70 m, is above max, 40 m"),
    ("[family]\nspan_range_m = [40]", "Write [least, greatest]"),
    ("[cross_beam]\ndepth_mm = 1600", "at most 1512.5 mm"),
    ("[loads.permit]\naxles_kn = [50, 100]", "2 axles have 0 spacings"),
    (POURS.format(55, 120), "no pour covers 50 m to 55 m"),
    (POURS.format(45, 120), "overlaps"),
    (POURS.format(50, 60), "Cover the whole length"),
    ("[[blocks]]\n" * 199, "there are 201"),
    ("x = " + "[" * 5000, "nested over 16 deep"),
    ("a" + ".a" * 5000 + " = 1", "nested over 16 deep"),
    ("#\n" * 500_000, "over the limit of 1,000,000 bytes"),
]


@pytest.mark.parametrize(("change", "message"), BAD, ids=[message for _, message in BAD])
def test_refusal(tmp_path, change, message):
    said = refusal(tmp_path, edited(change))
    assert message in said
    assert "study.toml" in said


def test_refusals_that_take_two_changes(tmp_path):
    close = edited(("= 6.0", "= 1"), ("= 11.4", "= 3"), ("= 10.2", "= 3"))
    assert "more than the girder spacing allows" in refusal(tmp_path, close)
    fine = edited(("[60, 60]", str([100] * 8)), "[mesh]\nrefinement = 3")
    assert "the limit is 400,000" in refusal(tmp_path, fine)


def test_all_faults_are_listed_once(tmp_path):
    text = edited(("= 310", "= 0.29"), ("= 10.2", "= 12"), ("strength", "strenth"), ("15.5", "9"))
    assert refusal(tmp_path, text).startswith("4 faults:")
    assert refusal(tmp_path, edited(("11.4", "11,4"), ("= 310", "= ?"))).startswith("2 faults:")


def test_a_missing_file_and_a_folder(tmp_path):
    assert "cannot be read" in refusal(tmp_path, "", lambda path: read_study(tmp_path / "none"))
    assert "folder" in refusal(tmp_path, "", lambda path: read_study(tmp_path))
    assert "empty" in refusal(tmp_path, "# nothing")


WIDE = str.maketrans("0123456789.=, ", "０１２３４５６７８９．＝，\u3000")
FORMS = {
    "utf-8 mark": DESIGN.encode("utf-8-sig"),
    "utf-16": DESIGN.encode("utf-16"),
    "utf-16 unmarked": DESIGN.encode("utf-16-be"),
    "crlf": DESIGN.replace("\n", "\r\n"),
    "full width": DESIGN.translate(WIDE),
    "curly": DESIGN.replace(' "', " “").replace('"', "”").encode("cp1252"),
    "tight lists": DESIGN.replace(", ", ","),
    "case": edited(
        ("[[blocks]]", "[[Blocks]]"),
        ("[deck]", "[DECK]"),
        ("true", "True"),
        ("aashto", "AASHTO"),
        ("yield_mpa", "Yield_MPa"),
    ),
    "units": edited(("width_m = 11.4", "width_mm = 11400"), ("per_t = 96000", "per_kg = 96")),
}


@pytest.mark.parametrize("form", FORMS)
def test_same_study_in_another_form(tmp_path, form):
    expected = values(read_study(saved(tmp_path, DESIGN)))
    assert values(read_study(saved(tmp_path, FORMS[form]))) == expected


@pytest.mark.parametrize(
    ("name", "encoding"),
    [(name, "cp932") for name in ("旭高架橋", "端", "A橋", "ソ表１", "ｱｻﾋ")]
    + [(name, "cp1252") for name in ("Brücke", "élément", "John’s “big” one", "Größe 4°", "Ébène")]
    + [("＃１ True, 1,5 # [x]", "utf-8")],
)
def test_names_keep_their_letters(tmp_path, name, encoding):
    assert read_study(saved(tmp_path, edited(("Sample", name)).encode(encoding))).name == name


def test_accents_stored_apart_are_joined(tmp_path):
    assert read_study(saved(tmp_path, edited(("Sample", "Bru\u0308cke")))).name == "Brücke"


@pytest.mark.parametrize("name", ["Мост через реку".encode("cp1251"), "Größe é".encode() + b"\xeb"])
def test_text_that_would_be_garbled_is_refused(tmp_path, name):
    message = refusal(tmp_path, DESIGN.encode().replace(b"Sample", name))
    assert "line 1: the text is not valid" in message


def test_refusing_loads_nothing_heavy(tmp_path):
    path = saved(tmp_path, edited(("= 310", "= 0.29")))
    script = (
        "import sys, pipeline.study\ntry: pipeline.study.read_study(sys.argv[1])\n"
        "except ValueError: print({'scipy', 'sklearn', 'gmsh', 'prefect'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", script, path], cwd=ROOT, capture_output=True)
    assert done.stdout.strip() == b"set()"
