"""The 2nd edition's formulas against published figures and independent calculations.

NHI is FHWA NHI-04-041 (2003), a design example to this edition, in kip and inches. Its figures
were read in the tests of the repository ayenewdemeke/allcon, which quote them.
"""

import numpy as np
import pytest

from checks.aashto.clauses import stiffeners
from checks.aashto.clauses.fatigue import CATEGORIES
from checks.aashto1998 import clauses


def test_nhi_shear_1998():
    """NHI, step 3.11."""
    assert clauses.shear_buckling_ratio(29_000, 54, 0.5, 50, 5) == pytest.approx(0.378, rel=0.002)


def test_nhi_bearing_stiffener_1998():
    """NHI, step 5.2."""
    area, r = stiffeners.bearing_column(5.5, 0.6875, 0.5)
    found = (
        clauses.bearing_resistance(5.5, 0.6875, 1, 50),
        area * r**2,
        r,
        clauses.column_resistance(29_000, 54, area, r, 50),
    )
    assert found == pytest.approx((309.4, 87.22, 2.69, 593.3), rel=0.002)


def test_effective_width():
    """NHI's 103 in: twelve 8 in slabs and half the 14 in flange, between girders 117 in apart."""
    assert clauses.effective_width(720, 8, 0.5, 14, 117, 58.5) == 103
    assert clauses.effective_width(720, 8, 0.5, 14, 117, 30) == 51.5 + 30
    assert clauses.effective_width(240, 8, 0.5, 14, 117, 58.5) == 60


def test_sagging_hybrid_factor_against_fibres():
    """A web that yields at its foot, a flange at yield, and the rest of the section at the top."""
    beta, psi, rho = 1.6, 0.8, 0.7
    y = (np.arange(100_000) + 0.5) / 100_000
    elastic = 1 - y / psi
    moments = [
        1 + beta * (stress * (1 - y)).mean() for stress in (np.minimum(elastic, rho), elastic)
    ]
    # The fibres above the axis count against the couple, as they do in the code's derivation.
    assert clauses.sagging_hybrid_factor(beta, psi, rho) == pytest.approx(
        1 - (moments[1] - moments[0]) / (1 + beta * (np.maximum(elastic, 0) * (1 - y)).mean())
    )


def test_web_yield_loss_against_fibres():
    y = (np.arange(100_000) + 0.5) / 100
    lost = (np.maximum(450 * y / 1000 - 300, 0) * 12 * y).sum() / 100
    assert clauses.web_yield_loss(450.0, 1000.0, 12, 300) == pytest.approx(lost)


def test_lateral_buckling_is_eulers_for_long_bays():
    E, Lb, rt, Fy = 200e3, 20e3, 100.0, 355.0
    euler = np.pi**2 * E * (rt / Lb) ** 2
    assert Fy * clauses.composite_lateral_buckling(E, Lb, rt, Fy) == pytest.approx(euler, rel=2e-3)
    # Timoshenko's moment for a doubly symmetric beam, with G = E/2.6.
    Iyc, J, d = 2e8, 1e7, 2000.0
    exact = (
        np.pi / Lb * np.sqrt(E * 2 * Iyc * (E / 2.6 * J + (np.pi / Lb) ** 2 * E * Iyc * d * d / 2))
    )
    assert clauses.stocky_lateral_buckling(E, Lb, Iyc, J, d) == pytest.approx(exact, rel=2e-3)


@pytest.mark.parametrize(
    ("moments", "Cb"),
    [
        ((1, 1, 1), 1),
        ((1, 0.5, 0), 1.75),
        ((1, 0, -1), 2.3),
        ((1, 1.2, 0), 1),
        ((1, 0.7, 0.5), 1.3),
    ],
)
def test_moment_gradient(moments, Cb):
    assert clauses.moment_gradient(*moments) == pytest.approx(Cb)


def test_compact_sagging_runs_from_mp_to_085_my():
    found = clauses.compact_sagging(100.0, 80.0, np.array([0.5, 1, 3, 5]), 1.0)
    assert found == pytest.approx([100, 100, 84, 68])


def test_fatigue_resistance():
    """Konishi et al. (2002), equation 7 with its exponent corrected, and table 2."""
    found = clauses.fatigue_resistance(CATEGORIES["C'"], np.array([2e6, 1e9]))
    assert found == pytest.approx([89.6, 82.7 / 2], rel=2e-3)
