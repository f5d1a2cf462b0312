import numpy as np
import pytest

from pipeline.errors import InputError
from pipeline.girder.study import Range
from pipeline.prototype import plan
from pipeline.prototype.book import stepped_spans
from pipeline.study import read_study
from tests.pipeline.prototype.families import family, write

UNEQUAL = {
    "bridge.spans_m": [20, 25, 20],
    "bridge.symmetric": False,
    "blocks": [{"length_m": length} for length in (15, 10, 15, 5, 20)],
}
WIDTHS = {"family.girder_spacing_range_m": [4, 5], "family.deck_width_range_m": [7, 9]}


def test_block_ends_and_pours_keep_their_fractions_of_their_spans(tmp_path):
    pours = [{"stretches_m": [[0, 15], [55, 65]]}, {"stretches_m": [[15, 55]]}]
    member = family(tmp_path, UNEQUAL | {"loads.pours": pours}).member((16e3, 20e3, 24e3))
    assert [block.end for block in member.blocks] == [12e3, 20e3, 32e3, 36e3, 60e3]
    assert member.bridge.loads.pours == (((0, 12e3), (48e3, 60e3)), ((12e3, 48e3),))


def test_a_member_is_the_study_that_a_user_would_write(tmp_path):
    member = family(tmp_path, WIDTHS).member((24e3, 24e3), 5e3, 9e3)
    changes = {"family": None, "bridge.spans_m": [24, 24], "bridge.girder_spacing_m": 5}
    changes |= {"deck.width_m": 9, "deck.roadway_m": 8}
    changes["blocks"] = [{"name": "span", "length_m": 18}, {"name": "pier", "length_m": 6}]
    written = read_study(write(tmp_path / "study.toml", changes))
    assert vars(member) | {"inputs": ()} == vars(written) | {"inputs": ()}
    assert ("bridge.spans_m", "[24, 24]") in {(line.key, line.value) for line in member.inputs}


def test_what_is_left_out_is_proposed_alike_for_every_member(tmp_path):
    bare = ("blocks", "bridge.web_depth_mm", "bridge.girder_spacing_m", "bridge.symmetric")
    whole = family(tmp_path, dict.fromkeys(bare) | {"family.deck_width_range_m": [7, 9]})
    short, long = whole.member((16e3, 16e3), None, 7e3), whole.member((26e3, 26e3))
    assert short.web_depths == long.web_depths == Range(850, 1900)
    fractions = [[block.end / m.bridge.length for block in m.blocks] for m in (short, long)]
    assert fractions[0] == pytest.approx(fractions[1])
    assert not short.free_block_ends
    assert (short.bridge.girder_spacing, long.bridge.girder_spacing) == (3900, 4400)


def test_run_reads_a_family_as_its_one_bridge_and_says_so(tmp_path):
    study = read_study(write(tmp_path / "family.toml"))
    assert study.bridge.spans == (20e3, 20e3)
    assert "family" in {notice.clause for notice in study.notices}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"family": None}, "Add .family. with span_range_m"),
        ({"family": {}}, "span_range_m: missing"),
        ({"free_block_ends": True}, "keeps its fraction"),
        ({"shop.greatest_length_m": 16}, "With spans of 26 m"),
        ({"family.span_range_m": [16, 120]}, "With spans of 120 m.*implausible"),
        ({"deck.width_m": "wide"}, "not a number"),
    ],
)
def test_an_unsound_family_is_refused(tmp_path, changes, message):
    with pytest.raises(InputError, match=message):
        family(tmp_path, changes)


def test_samples_reach_both_ends_of_every_range_and_no_further(tmp_path):
    drawn = plan.samples(family(tmp_path, UNEQUAL | WIDTHS), 30, seed=1)
    bridges = [sample.study.bridge for sample in drawn]
    values = np.array([[*b.spans, b.girder_spacing, b.deck.width] for b in bridges])
    values = np.column_stack([values, [sample.design.web_depth for sample in drawn]])
    assert values.min(axis=0).tolist() == [16e3, 16e3, 16e3, 4e3, 7e3, 900]
    assert values.max(axis=0).tolist() == [26e3, 26e3, 26e3, 5e3, 9e3, 1500]


def test_bridges_that_cannot_be_built_are_not_sampled(tmp_path):
    wide = {"family.girder_spacing_range_m": [4, 8], "family.deck_width_range_m": [6, 10]}
    drawn = plan.samples(family(tmp_path, wide), 30, seed=1)
    assert 15 < len(drawn) < 30
    assert min(sample.study.bridge.overhang for sample in drawn) >= 100
    with pytest.raises(InputError, match="only 0 of 30"):
        plan.samples(family(tmp_path, {"family.girder_spacing_range_m": [9, 12]}), 30, seed=1)


def test_samples_are_added_where_the_error_is_and_apart_from_each_other():
    solved, pool = np.linspace(0, 1, 11)[:, None], np.linspace(0, 1, 201)[:, None]
    chosen = pool[plan.where_error_is(pool, solved, np.where(solved[:, 0] > 0.55, 1, 0.01), 4), 0]
    assert chosen == pytest.approx([0.65, 0.75, 0.85, 0.95], abs=0.011)


@pytest.mark.parametrize(
    ("changes", "step", "expected"),
    [
        ({}, 4e3, [(16e3,) * 2, (20e3,) * 2, (24e3,) * 2, (26e3,) * 2]),
        (UNEQUAL, 5e3, [(16e3,) * 3, (16e3, 20e3, 16e3), (20e3, 25e3, 20e3), (20800, 26e3, 20800)]),
        ({"family.span_range_m": [20, 20]}, None, [(20e3, 20e3)]),
    ],
)
def test_a_book_steps_through_the_range(tmp_path, changes, step, expected):
    assert stepped_spans(family(tmp_path, changes), step) == expected
