"""Section properties, against closed forms and sums over thin layers."""

import numpy as np
import pytest

from checks.sections import ISection


def section(*sizes):
    return ISection(*np.array([*sizes, 355, 355, 355], dtype=float))


def by_layers(rectangles):
    """Area, neutral axis and inertia of (width, bottom, top) rectangles, in 0.01 mm layers."""
    z = np.arange(0.005, max(top for *_, top in rectangles), 0.01)
    areas = 0.01 * sum(width * ((z > low) & (z < high)) for width, low, high in rectangles)
    axis = areas @ z / areas.sum()
    return areas.sum(), axis, areas @ (z - axis) ** 2


STEEL = [(600, 0, 36), (14, 36, 1836), (500, 1836, 1864)]
GIRDER = section(500, 28, 1800, 14, 600, 36)


def test_a_symmetric_section_is_a_rectangle_less_two():
    steel = section(300, 20, 960, 10, 300, 20).steel
    assert (steel.area, steel.axis) == pytest.approx((21_600, 500))
    assert steel.inertia == pytest.approx((300 * 1000**3 - 290 * 960**3) / 12)
    assert steel.stress(1e9, 0) == pytest.approx(1e9 * 500 / steel.inertia)
    assert steel.stress(1e9, 1000) == pytest.approx(-1e9 * 500 / steel.inertia)


@pytest.mark.parametrize(
    ("elastic", "added"),
    [
        (GIRDER.steel, []),
        (GIRDER.composite(4500, 260, 80, 7), [(4500 / 7, 1916, 2176)]),
        (GIRDER.with_bars(17_000, 210), [(8500, 2045, 2047)]),
    ],
)
def test_properties_equal_sums_over_layers(elastic, added):
    found = elastic.area, elastic.axis, elastic.inertia
    assert found == pytest.approx(by_layers(STEEL + added), rel=1e-6)


def test_take_picks_pieces_from_every_design_of_a_batch():
    sizes = np.arange(1.0, 55.0).reshape(9, 2, 3)
    taken = ISection(*sizes).take(np.array([2, 0]))
    assert taken.web_depth.tolist() == sizes[2][:, [2, 0]].tolist()
    assert taken.steel.inertia[1, 0] == ISection(*sizes[:, 1, 2]).steel.inertia
