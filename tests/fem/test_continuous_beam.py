"""Shear deformation, a string's relief and the deck's restraint, against closed forms.

Without these three, tests/checks/test_beam.py holds the beam to published influence lines.
"""

import numpy as np
import pytest

from fem.continuous_beam import Beam, OpposedBeam

SPAN, EI, GA = 20.0, 3e4, 900.0


def test_a_point_load_deflects_a_timoshenko_beam():
    beam = Beam([SPAN], [(SPAN, EI, GA)], [SPAN / 2])
    assert beam.deflection(SPAN / 2).max() == pytest.approx(SPAN**3 / 48 / EI + SPAN / 4 / GA)


def test_shear_deformation_lowers_the_moment_over_a_pier():
    """A propped cantilever under a uniform load: wL²/8 over 1 + 3EI/(GA L²)."""
    beam = Beam([SPAN, SPAN], [(2 * SPAN, EI, GA)], step=SPAN / 400)
    expected = -(SPAN**2) / 8 / (1 + 3 * EI / GA / SPAN**2)
    assert beam.effect("moment", 1.0, [SPAN]) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("tension", [10.0, 700.0, 2e4])
def test_a_string_relieves_a_beam_as_in_a_tie_rod(tension):
    """Timoshenko, Strength of Materials II: under a central load, M = (PL/4) tanh(u)/u."""
    beam = Beam([SPAN], [(SPAN, EI)], [SPAN / 2], step=SPAN / 200)
    line = beam.moment(SPAN / 2)[0]
    line = line - line @ beam.relief(np.full(len(beam.middles), tension))
    u = SPAN / 2 * np.sqrt(tension / EI)
    assert line.max() == pytest.approx(SPAN / 4 * np.tanh(u) / u, rel=1e-3)


def pier_moment(levers):
    rows = [(end, EI, 1e30, 5e4, lever, 1e30) for end, lever in zip((20, 40), levers, strict=True)]
    beam = OpposedBeam([SPAN, SPAN], np.array(rows), (), SPAN / 400)
    return beam.effect("moment", beam.stretch(1.0, 0, SPAN), [SPAN])[0]


def test_a_level_neutral_axis_leaves_the_deck_unrestrained():
    assert pier_moment([0.6, 0.6]) == pytest.approx(-(SPAN**2) / 16, rel=1e-5)


def test_a_step_in_the_neutral_axis_draws_an_axial_force():
    """By least work, with the pier's moment M and force N as redundants. One span is loaded."""
    loaded, other = 0.9, 0.3
    flexibility = np.array(
        [[2, loaded + other], [loaded + other, loaded**2 + other**2 + 2 * EI / 5e4]]
    )
    moment, _ = np.linalg.solve(flexibility / 3, -(SPAN**2) / 24 * np.array([1, loaded]))
    assert pier_moment([loaded, other]) == pytest.approx(moment, rel=1e-5)
    assert abs(moment + SPAN**2 / 16) > 1


def test_an_effect_between_nodes_is_refused():
    with pytest.raises(ValueError, match="only at a support"):
        Beam([SPAN], step=5).moment(3.0)
