import numpy as np
import pytest
from scipy.sparse.linalg import spsolve

from fem.frame import Chain
from fem.two_hinged import ElasticRib, Rib, split


def uneven(seed):
    random = np.random.default_rng(seed)
    count = int(random.integers(2, 14))
    points = np.column_stack(
        [np.cumsum(random.uniform(0.3, 2, count + 1)), random.uniform(-2, 2, count + 1)]
    )
    return points, random.uniform(50, 500, count), random.uniform(1, 10, count)


@pytest.mark.parametrize("seed", range(8))
def test_the_force_method_gives_what_the_stiffness_method_gives(seed):
    points, axial, bending = uneven(seed)
    chain, nodes = Chain(points, axial, bending, 0 * axial), len(points)
    loads = -np.eye(3 * nodes)[:, 1::3]
    moved = np.zeros_like(loads)
    moved[chain.free] = spsolve(chain.stiffness(), loads[chain.free])
    x, y, turn = moved[0::3], moved[1::3], moved[2::3]
    lengths = chain.lengths[:, None]
    cos, sin = np.diff(points, axis=0).T[..., None] / lengths
    dx, dy = np.diff(x, axis=0), np.diff(y, axis=0)
    chord = (cos * dy - sin * dx) / lengths
    at_right_ends = bending[:, None] / lengths * (2 * turn[:-1] + 4 * turn[1:] - 6 * chord)

    elastic = ElasticRib(Rib(points), axial, bending)
    forces, moments = split(elastic.forces)
    stretching = axial[:, None] / lengths * (cos * dx + sin * dy)
    assert pytest.approx(stretching, abs=1e-8) == forces.T
    assert moments.T[1:] == pytest.approx(at_right_ends, abs=1e-8)
    assert elastic.displacements() == pytest.approx(np.array([-y[1:-1], x[1:-1]]), abs=1e-8)


def test_the_thrust_of_a_parabola_is_the_textbook_quartic():
    """H = 5 l / (8 f) (s - 2 s³ + s⁴), for a rib that does not shorten, with I = I₀ sec θ."""
    share, span, rise = np.linspace(0, 1, 201), 50.0, 8.0
    rib = Rib(np.column_stack([span * share, 4 * rise * share * (1 - share)]))
    thrust = ElasticRib(rib, np.full(200, 1e12), rib.lengths).thrust
    quartic = 5 * span / (8 * rise) * (share - 2 * share**3 + share**4)
    assert thrust == pytest.approx(quartic, rel=1e-4, abs=1e-12)


def test_the_thrust_of_a_semicircle_is_the_squared_sine_over_pi():
    angles = np.linspace(0, np.pi, 301)
    rib = Rib(np.column_stack([-np.cos(angles), np.sin(angles)]))
    thrust = ElasticRib(rib, np.full(300, 1e12), np.ones(300)).thrust
    assert thrust == pytest.approx(np.sin(angles) ** 2 / np.pi, abs=2e-5)


def test_many_designs_at_once_are_each_design_alone():
    points, axial, bending = uneven(3)
    both = ElasticRib(Rib(points), np.array([axial, bending]), np.array([bending, axial]))
    second = ElasticRib(Rib(points), bending, axial)
    assert both.forces[1] == pytest.approx(second.forces)
    assert both.displacements()[1] == pytest.approx(second.displacements())
