"""Buckling of chains of beams. T&G is Timoshenko and Gere, Theory of Elastic Stability."""

import numpy as np
import pytest
from scipy.optimize import brentq

from fem.frame import Chain, lowest_mode


def chain(points, forces, bending=1.0):
    ones = np.ones(len(points) - 1)
    return Chain(np.array(points, float), 1e7 * ones, bending * ones, forces * ones)


def circular(half_angle):
    """Of unit radius, under unit compression."""
    angles = np.linspace(-half_angle, half_angle, 121)
    return lowest_mode(chain(np.column_stack([np.sin(angles), np.cos(angles)]), -1.0)).factor


@pytest.mark.parametrize("beams", [1, 2, 7])
@pytest.mark.parametrize("slope", [0.0, 0.7, 2.0])
def test_a_strut_buckles_at_eulers_load_in_a_half_sine_wave(beams, slope):
    mode = lowest_mode(
        chain(np.outer(np.linspace(0, 3, beams + 1), [np.cos(slope), np.sin(slope)]), -1.0)
    )
    assert mode.factor == pytest.approx(np.pi**2 / 9, rel=2e-5)
    wave = np.sin(np.pi * np.linalg.norm(mode.points, axis=1) / 3)
    assert np.linalg.norm(mode.shape, axis=1) == pytest.approx(wave, abs=1e-4)


def test_a_weak_beam_between_stiff_ones_is_divided_finely_enough():
    """Both halves of a stepped strut meet where tan(k₁ a) tan(k₂ b) = k₁ / k₂ (T&G)."""
    stepped = chain([[0, 0], [2, 0], [3, 0], [5, 0]], -1.0, np.array([100.0, 1.0, 100.0]))
    k = brentq(lambda k: np.tan(k / 10 * 2) * np.tan(k * 0.5) - 0.1, 0.1, 3)
    assert lowest_mode(stepped).factor == pytest.approx(k**2, rel=2e-5)


@pytest.mark.parametrize("degrees", [15, 45, 90])
def test_a_circular_arch_under_loads_of_fixed_direction(degrees):
    """The rotation is cos kθ + c cos θ, with no moment at the hinges and no slip between them."""
    a = np.radians(degrees)

    def slip(k):
        first = np.sin((k - 1) * a) / (k - 1) + np.sin((k + 1) * a) / (k + 1)
        return first - k * np.sin(k * a) / np.sin(a) * (a + np.sin(2 * a) / 2)

    exact = brentq(slip, 0.7 * np.pi / a, 1.2 * np.pi / a) ** 2
    assert circular(a) == pytest.approx(exact, rel=5e-4)


def test_a_flat_circular_arch_nears_timoshenkos_formula():
    """His π²/α² - 1 is for pressure that turns with the rib. A strut half as long gives π²/α²."""
    assert 12**2 - 1 < circular(np.pi / 12) < 12**2


def test_tension_does_not_buckle():
    assert lowest_mode(chain([[0, 0], [1, -1], [2, 0]], 1.0)) is None
    assert lowest_mode(chain([[0, 0], [1, -1], [2, 0]], 0.0)) is None


def test_a_mode_is_found_beside_far_greater_tension():
    """The tie all but clamps the strut's end: between the propped and the clamped strut."""
    mode = lowest_mode(chain([[0, 0], [1, 0], [2, 0]], np.array([-1.0, 1e4])))
    assert mode.factor == pytest.approx(4.4934**2, rel=0.02)
