"""What a study may leave to the program, and the keys of the mill and the shop."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pipeline.girder.shop import STOCK
from pipeline.girder.study import Design, Range, SizedBlock
from pipeline.study import design_toml, plates_csv, read_design, read_study
from pipeline.study.girder.layout import proposed_blocks
from pipeline.study.units import UNITS
from tests.pipeline.study.samples import (
    DESIGN,
    EXAMPLES,
    GRADES,
    HEAD,
    US_DESIGN,
    edited,
    refusal,
    saved,
)

pytestmark = pytest.mark.usefixtures("code")

FIRST = (EXAMPLES / "first-study.toml").read_text(encoding="utf-8")
OPEN = HEAD + GRADES + "[[blocks]]\nlength_m = 45\n[[blocks]]\nlength_m = 15\n"


def study_of(folder, *changes, text):
    return read_study(saved(folder, edited(*changes, text=text)))


def in_bridge(line):
    return "[bridge]", f"[bridge]\n{line}"


def on_top(line):
    return "code =", f"{line}\ncode ="


def test_a_first_study(tmp_path):
    study = study_of(tmp_path, text=FIRST)
    assert (study.symmetric, study.free_block_ends) == (True, True)
    assert (study.bridge.girder_spacing, study.web_depths) == (5800, Range(1650, 2600))
    assert [block.name for block in study.blocks] == ["span 1", "pier 1", "span 2"]
    assert study.blocks[0].stiffener_spacing <= 1.5 * 1650
    assert {notice.clause for notice in study.notices} == {"girder_spacing", "blocks"}
    assert not study_of(tmp_path, ("40, 32", "40, 30"), text=FIRST).symmetric
    assert not study_of(tmp_path, text=OPEN).free_block_ends


def test_a_design_is_never_guessed(tmp_path):
    message = refusal(tmp_path, FIRST, read_design)
    for key in ("girder_spacing_m", "web_depth_mm", "blocks"):
        assert f"{key}: missing" in message
    searched = edited(in_bridge('stiffener_spacing_m = "search"'))
    assert "leaves no choice" in refusal(tmp_path, searched, read_design)


def test_splices_lie_at_contraflexure():
    # Two equal spans under an even load hog over the quarter of each that is beside the pier.
    blocks = proposed_blocks((40e3, 40e3), 5e3, False, None)
    assert blocks == [("span 1", 30e3), ("pier 1", 50e3), ("span 2", 80e3)]
    assert proposed_blocks((20e3,), 5e3, True, None) == [("span 1", 10e3)]


@settings(max_examples=150)
@given(
    st.lists(st.integers(100, 1000).map(lambda dm: 100.0 * dm), min_size=1, max_size=8),
    st.sampled_from([3000.0, 5000.0, 7620.0, 10_000.0]),
    st.sampled_from([None, 12_000.0, 25_000.0]),
    st.booleans(),
)
def test_any_proposed_layout_ships(spans, spacing, longest, symmetric):
    if symmetric:
        spans = spans[: (len(spans) + 1) // 2] + spans[: len(spans) // 2][::-1]
    names, ends = zip(*proposed_blocks(spans, spacing, symmetric, longest), strict=True)
    assert len(set(names)) == len(names)
    assert ends[-1] == sum(spans) / (1 + symmetric)
    lengths = np.diff([0, *ends])
    assert lengths.min() >= 500
    lengths[-1] *= 1 + symmetric
    assert lengths.max() <= (longest or 36_000) + 1e-3
    supports = np.cumsum([0, *spans])
    for end in ends[:-1]:
        span = np.searchsorted(supports, end) - 1
        quarters = (end - supports[span]) / spans[span] * 4 * np.ceil(spans[span] / spacing)
        assert quarters == pytest.approx(round(quarters), abs=1e-6)
        assert np.abs(supports - end).min() > 500


@pytest.mark.parametrize(
    ("value", "start", "choices"),
    [
        ('"Search"', 2500, (5000, 2500, 1667)),
        ("[1.25, 2.5, 3, 6]", 2500, (6000, 2500, 1250)),  # 2.5 and 3 both halve a 5 m bay
        ("[2.5]", 2500, ()),
    ],
)
def test_spacings_to_choose_from(tmp_path, value, start, choices):
    block = study_of(tmp_path, in_bridge(f"stiffener_spacing_m = {value}"), text=OPEN).blocks[0]
    assert (block.stiffener_spacing, block.stiffener_choices) == (start, choices)


@pytest.mark.parametrize(("name", "counts"), [("aashto-2024", (0, 1)), ("jshb-2017", (0, 1, 2))])
def test_longitudinal_stiffeners_to_choose_from(tmp_path, name, counts):
    study = study_of(
        tmp_path, ("aashto-2024", name), 'longitudinal_stiffeners = "search"', text=OPEN
    )
    assert [block.longitudinal_choices for block in study.blocks] == [(), counts]
    assert "takes them as free" in study.notices[0].text


def test_the_catalogue(tmp_path):
    assert study_of(tmp_path, text=DESIGN).catalogue == STOCK["metric"]
    us = study_of(tmp_path, text=US_DESIGN).catalogue
    assert {UNITS["in"].inward(t) for t in (0.4375, 0.5625, 1.125, 2.75)} < set(us.thicknesses)
    assert UNITS["in"].inward(17) in us.widths
    own = "[catalogue]\nthicknesses_mm = [20, 12, 40]\nwidth_step_mm = 50\ndepth_step_mm = 100"
    catalogue = study_of(tmp_path, own, text=OPEN).catalogue
    assert (catalogue.thicknesses, catalogue.widths[:2]) == ((12, 20, 40), (100, 150))
    assert catalogue.depth_step == 100


def test_a_least_size_bounds_the_search(tmp_path):
    study = study_of(tmp_path, "[shop]\nleast_web_thickness_mm = 12", text=OPEN)
    assert study.bounds.web_thickness == Range(12, 50)


def test_rates_in_us_units(tmp_path):
    more = (
        "[rates]\ncutting_per_ft = 3.048\npaint_per_ft2 = 1\n[shop]\ngreatest_weight_short_ton = 1"
    )
    study = study_of(tmp_path, more, text=US_DESIGN)
    found = study.rates.cutting, study.rates.paint, study.shop.greatest_weight
    assert found == pytest.approx((0.01, 1 / 92_903.04, 0.90718474))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (["[shop]\ngreatest_length_m = 44"], "is 45 m long, and the shop ships at most 44 m"),
        (
            [("= 45", "= 30"), ("= 15", "= 30"), "[shop]\ngreatest_length_m = 40"],
            "with its mirror image, is 60 m long",
        ),
        (
            [
                ("= 45", '= 45\nfield_piece = "a"'),
                'field_piece = "a"\n[shop]\ngreatest_length_m = 99',
            ],
            "is 120 m long",
        ),
        (["[shop]\nleast_web_thickness_mm = 60"], "above the greatest in [bounds]"),
        (["[catalogue]\nthicknesses_mm = [60, 80]"], "no web thickness from 8 mm to 50 mm"),
        (["[catalogue]\nwidths_mm = [400]\nwidth_step_mm = 50"], "listed too"),
        (["[rates]\nstud_each = -1"], "outside the plausible range"),
        ([in_bridge('stiffener_spacing_m = "2.5 m"')], 'a list of them, or "search"'),
        ([in_bridge("longitudinal_stiffeners = [0, 3]")], "3 is outside"),
        ([on_top('trade_off = "depth"')], "only one web depth"),
        ([on_top('trade_off = "co2"'), ("material-cost", "co2")], "the objective is co2 too"),
        ([("material-cost", "total-cost"), (", price_per_t = 96000", "")], "objective is a cost"),
    ],
)
def test_refusal(tmp_path, changes, message):
    assert message in refusal(tmp_path, edited(*changes, text=OPEN))


def test_no_layout_fits(tmp_path):
    text = edited(
        in_bridge("cross_beam_spacing_m = 20"), "[shop]\ngreatest_length_m = 3", text=FIRST
    )
    assert "shop.greatest_length_m: no layout" in refusal(tmp_path, text)


@pytest.mark.parametrize("name", ["first-study", "three-span-shop"])
def test_a_searched_design_reads_back(tmp_path, name):
    text = (EXAMPLES / f"{name}.toml").read_text(encoding="utf-8")
    study = study_of(tmp_path, on_top('trade_off = "co2"'), text=text)
    grade = next(iter(study.grades))
    study = replace(
        study, grades={**study.grades, grade: replace(study.grades[grade], co2_factor=0.9)}
    )
    ends = [0.0, *(block.end + 1000 / 3 for block in study.blocks[:-1]), study.blocks[-1].end]
    plates = 500.0, 25.4, 14.0, 600.0, 38.1
    design = Design(
        2100.0,
        tuple(
            SizedBlock(b.name, *ends[i : i + 2], grade, grade, *plates, 1667.0 + i, i % 2)
            for i, b in enumerate(study.blocks)
        ),
    )
    written = design_toml(study, design)
    for word in ("search", "[catalogue]", "[bounds]", "free_block_ends", "trade_off"):
        assert word not in written
    saved(tmp_path, plates_csv(study, design), "plates")
    for form in (written, 'plates_file = "plates"\n' + written.split("[[blocks]]")[0]):
        again, same = read_design(saved(tmp_path, form))
        assert same == design
        for field in ("bridge", "symmetric", "shop", "rates", "grades", "objective"):
            assert getattr(again, field) == getattr(study, field)
        assert [b.field_piece for b in again.blocks] == [b.field_piece for b in study.blocks]
