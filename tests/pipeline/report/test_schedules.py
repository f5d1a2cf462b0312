from dataclasses import replace

import ezdxf
import numpy as np
from ezdxf.lldxf.encoding import decode_dxf_unicode
from pytest import approx

from checks.girder import Studs
from pipeline.girder.verdict import check_design
from pipeline.report.girder import schedules
from pipeline.report.girder.view import View
from tests.pipeline.girder.bridges import bridge
from tests.pipeline.report.outcomes import (
    BLOCKS,
    NAME,
    STOUT,
    failing,
    passing,
    read_csv,
    with_verdict,
)


def test_camber_between_check_points_follows_the_curve():
    """A simple beam under an even load deflects as s - 2s³ + s⁴."""

    def curve(s):
        return 100 * (s - 2 * s**3 + s**4)

    verdict = failing().verdict
    shape = curve(verdict.girder.layout.x / 12_000)
    stages = {"deflection.dc1": shape, "deflection.dc2": shape / 4, "deflection.dw": shape / 2}
    rows = np.array(schedules.camber(View(with_verdict(failing(), effects=stages))).rows)
    tenths = np.linspace(0, 1, 11)
    assert rows[:, 2] == approx(12_000 * tenths)
    assert rows[:, 3] == approx(curve(tenths), abs=0.01)
    assert rows[:, 6] == approx(1.75 * curve(tenths), abs=0.02)


def test_a_stud_zone_takes_the_closer_pitch_up_to_the_next_check_point():
    x = failing().verdict.girder.layout.x  # a point every metre
    studs = Studs(22.0, 150.0, np.full_like(x, 3), np.where(np.abs(x - 6000) < 3500, 300.0, 200.0))
    table = schedules.studs(View(with_verdict(failing(), studs=studs)))
    assert table.rows == [
        (0, 3000, 3, 200, 15),
        (3000, 9000, 3, 300, 20),
        (9000, 12000, 3, 200, 15),
    ]


def test_a_girder_without_studs_lists_none():
    studs = replace(failing().verdict.studs, per_row=0 * failing().verdict.studs.per_row)
    view = View(with_verdict(failing(), studs=studs))
    assert schedules.studs(view).rows == []
    assert "Studs" not in [row[0] for row in schedules.bill_of_materials(view).rows]


def test_the_bill_counts_mirrored_pieces_and_adds_up(checked_folder):
    *rows, total = read_csv(checked_folder / "materials.csv")
    webs = [(row["quantity"], row["length_m"]) for row in rows if row["item"] == "Web"]
    assert webs == [("4", "13"), ("2", "14")]
    for row in (row for row in rows if row["width_mm"]):
        sizes = (float(row[key]) for key in ("quantity", "width_mm", "thickness_mm", "length_m"))
        assert float(row["weight_t"]) == approx(7.85e-6 * np.prod(list(sizes)))
    costs = [float(row["material_cost"]) for row in rows if row["material_cost"]]
    assert float(total["material_cost"]) == approx(sum(costs))


def test_the_bill_weighs_what_the_price_counts():
    """The bill lists the stiffeners one by one; the verdict has them from its own take-off."""
    ribbed = check_design(*bridge([10, 12], [(7.5, STOUT), (14.5, STOUT)], ribs=1))
    for outcome in (passing(), ribbed):
        verdict = outcome.verdict
        total = schedules.bill_of_materials(View(outcome)).rows[-1][-2]
        assert total - verdict.weight == approx(sum(verdict.other_weights.values()), rel=1e-3)


def test_the_dxf_is_full_size_in_the_units_of_the_study(failed_us_folder):
    document = ezdxf.readfile(failed_us_folder / "elevation.dxf")
    assert not document.audit().has_errors
    assert document.units == ezdxf.units.IN
    first, second, *_ = document.modelspace().query("LWPOLYLINE[layer=='WEBS']")
    assert np.array(first.get_points("xy"))[0] == approx([0, 0])
    corners = [[4000, 0], [12_000, 0], [12_000, 700], [4000, 700]]
    assert 25.4 * np.array(second.get_points("xy")) == approx(np.array(corners))


def test_names_stay_text_in_the_dxf(awkward_folder):
    """In CAD's text, %%% is a per cent sign, "^ " a caret and \\U+005C a backslash."""
    space = ezdxf.readfile(awkward_folder / "elevation.dxf").modelspace()
    stored = "\n".join(text.dxf.text for text in space.query("TEXT"))
    assert "%%%%%%d^ J\\U+005CU+0041" in stored
    shown = decode_dxf_unicode(stored).replace("%%%", "%").replace("^ ", "^")
    assert all(name in shown for name in (NAME, *BLOCKS))


def test_no_name_is_a_formula_in_a_spreadsheet(awkward_folder):
    for name in ("checks", "plates", "materials"):
        assert read_csv(awkward_folder / f"{name}.csv")[0]["block"] == f"'{BLOCKS[0]}"
    for path in awkward_folder.glob("*.csv"):
        assert path.read_bytes().startswith(b"\xef\xbb\xbf")
        cells = [cell for row in read_csv(path) for cell in row.values()]
        assert not [cell for cell in cells if cell.startswith(("=", "@", "+"))]
