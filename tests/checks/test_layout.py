import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from checks.layout import SNAP, lay_out


def test_a_small_layout_by_hand():
    layout = lay_out([8000, 4000], 5000, [0, 5500, 12_000], [2000, 4000])
    assert layout.supports.tolist() == [0, 8000, 12_000]
    assert layout.braces.tolist() == [0, 4000, 8000, 12_000]
    # The middle bay holds both pieces, and takes the closer spacing.
    assert layout.stiffeners.tolist() == [0, 2000, 4000, 6000, 8000, 12_000]
    assert (layout.x / 1000).tolist() == [0, 1, 2, 3, 4, 4, 5, 5.5, 5.5, 6, 7, 8, 8, 9, 10, 11, 12]
    assert layout.side.tolist() == [1, 0, 0, 0, -1, 1, 0, -1, 1, 0, 0, -1, 1, 0, 0, 0, -1]
    assert layout.piece.tolist() == [0] * 8 + [1] * 9
    assert layout.span.tolist() == [0] * 12 + [1] * 5
    assert layout.bay.tolist() == [0] * 5 + [1] * 7 + [2] * 5


@pytest.mark.parametrize(("given_at", "analysed_at"), [(4997, 5000), (5003, 5000), (5006, 5006)])
def test_only_a_splice_very_near_a_cross_beam_moves_to_it(given_at, analysed_at):
    assert lay_out([10_000], 5000, [0, given_at, 10_000], [2500] * 2).splices[1] == analysed_at


def test_lengths_in_feet_gain_no_bay_by_rounding():
    foot = 304.8
    spans = [175 * foot, 225 * foot, 175 * foot]
    layout = lay_out(spans, 25 * foot, [0, sum(spans)], [25 * foot / 3])
    assert np.diff(layout.braces) == pytest.approx([25 * foot] * 23)
    assert len(layout.stiffeners) == 3 * 23 + 1


@given(
    st.lists(st.floats(10e3, 100e3), min_size=1, max_size=8),
    st.floats(2e3, 12e3),
    st.sets(st.integers(1, 999), max_size=6),
    st.floats(500, 6000),
)
def test_every_point_lies_in_one_span_one_bay_and_one_piece(spans, bay, ends, panel):
    splices = sum(spans) * np.array([0, *sorted(ends), 1000]) / 1000
    layout = lay_out(spans, bay, splices, [panel] * (len(splices) - 1))
    assert np.all(np.diff(layout.x) >= 0)
    assert np.abs(layout.splices - splices).max() <= SNAP
    assert np.diff(layout.braces).max() <= bay * (1 + 1e-5)
    assert np.diff(layout.stiffeners).max() <= panel * (1 + 1e-5)
    for edges, index in (
        (layout.supports, layout.span),
        (layout.braces, layout.bay),
        (layout.splices, layout.piece),
    ):
        assert np.all((edges[index] <= layout.x) & (layout.x <= edges[index + 1]))
        assert np.isin(edges, layout.x).all()
