"""The yield rule against its polygon written out, side by side and corner by corner."""

import numpy as np
import pytest

from checks.bending_torsion import YieldRule

POINTS = np.random.default_rng(0).normal(size=(2, 200))


@pytest.mark.parametrize("sides", [4, 12, 32])
def test_a_polygon_is_its_worst_side_and_its_best_corner(sides):
    corners = 2 * np.pi * np.arange(sides) / sides
    normals = corners + np.pi / sides
    worst = (np.c_[np.cos(normals), np.sin(normals)] @ POINTS).max(axis=0) / np.cos(np.pi / sides)
    best = (np.c_[np.cos(corners), np.sin(corners)] @ POINTS).max(axis=0)
    assert YieldRule(sides).utilization(*POINTS) == pytest.approx(worst)
    assert YieldRule(sides).work(*POINTS) == pytest.approx(best)


def test_many_sides_make_the_circle():
    circle, polygon = YieldRule(), YieldRule(10_000)
    assert circle.utilization(*POINTS) == pytest.approx(polygon.utilization(*POINTS))
    assert circle.work(*POINTS) == pytest.approx(polygon.work(*POINTS))
