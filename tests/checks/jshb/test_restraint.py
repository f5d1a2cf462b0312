"""Secondary moments against the three-moment equation, and the slab's own equilibrium."""

import numpy as np
import pytest

from checks.jshb.continuity import secondary, support_moments
from checks.jshb.restraint import Restraint
from checks.jshb.slab import Slab, cracked_zone, effective_width, side_width_at_pier
from tests.checks.jshb.girders import uniform


def solved(spans, curvature, flexibility):
    layout = uniform(spans).layout
    ones = np.ones_like(layout.x)
    pairs = (np.array(pair)[:, None] * ones for pair in (curvature, flexibility))
    return layout, support_moments(layout, *pairs)


@pytest.mark.parametrize(
    ("spans", "expected"),
    [([30e3], []), ([30e3, 30e3], [-1.5]), ([17e3, 52e3], [-1.5]), ([40e3] * 3, [-1.2, -1.2])],
)
def test_an_even_curvature(spans, expected):
    assert solved(spans, (1, 1), (1, 1))[1] == pytest.approx([0, *expected, 0])


def test_cracked_zones_lose_their_curvature_and_stiffness():
    """Over a span, ∫ξ dξ where the slab is whole, against ∫ξ² dξ / EI. The zone ends off-node."""
    expected = -(0.85**2 / 2) / (0.85**3 / 3 + 2 * (1 - 0.85**3) / 3)
    assert solved([13e3, 13e3], (1, 0), (1, 2))[1][1] == pytest.approx(expected)


def test_secondary_shears_and_reactions_follow_from_statics():
    layout, moments = solved([20e3, 30e3], (1, 1), (1, 1))
    reactions = [-1.5 / 20e3, 1.5 / 20e3 + 1.5 / 30e3, -1.5 / 30e3]
    assert secondary(layout, "reaction", moments) == pytest.approx(reactions)
    assert secondary(layout, "shear", moments)[[0, -1]] == pytest.approx([-1.5 / 20e3, 1.5 / 30e3])
    line = np.interp(layout.x, layout.supports, [0, -1.5, 0])
    assert secondary(layout, "moment", moments) == pytest.approx(line)


@pytest.mark.parametrize("span", [12e3, 60e3])
@pytest.mark.parametrize("name", ["creep", "shrinkage", "thermal"])
def test_the_slab_pulls_what_the_steel_pushes(span, name):
    girder = uniform([span])
    slab, steel = Slab(girder.bridge, girder.layout, girder.section), girder.section.steel
    action = Restraint(slab, 3e9).whole[name]
    pull = action.slab_stress(slab.height) * slab.width * girder.bridge.deck.thickness
    assert np.all(pull > 0)
    assert pull == pytest.approx(-action.stress(steel.axis) * steel.area)


def test_shrinkage_hogs_the_girder_over_its_pier():
    girder = uniform([60e3, 60e3])
    slab = Slab(girder.bridge, girder.layout, girder.section)
    action = Restraint(slab, 0.0).whole["shrinkage"]
    primary = (action.force * action.lever)[0]
    softer = action.section.inertia[0] / slab.cracked.inertia[0]
    expected = -primary * 0.85**2 / 2 / (0.85**3 / 3 + softer * (1 - 0.85**3) / 3)
    # The closed form keeps one width of slab; the code narrows it towards the pier.
    assert action.moment.min() == pytest.approx(expected, rel=0.03)


def test_the_slab_is_cracked_for_15_percent_of_each_span():
    layout = uniform([40e3, 60e3]).layout
    assert np.array_equal(cracked_zone(layout), (layout.x >= 34e3) & (layout.x <= 49e3))


def test_effective_width_in_spans_and_over_piers():
    girder = uniform([40e3, 50e3, 40e3])
    widths = effective_width(girder.bridge, girder.layout, girder.section)
    haunch, clear = 700 + 2 * 60, np.array([2700, 3000]) - 410

    def in_span(length):
        return haunch + ((1.1 - 2 * clear / length) * clear).sum()

    ratio = clear / 18e3
    pier = haunch + ((1.06 - 3.2 * ratio + 4.5 * ratio**2) * clear).sum()
    expected = [in_span(32e3), pier, (pier + in_span(30e3)) / 2, in_span(30e3)]
    assert np.interp([20e3, 40e3, 45e3, 65e3], girder.layout.x, widths) == pytest.approx(expected)
    assert side_width_at_pier(np.array([100, 9000]), 10e3) == pytest.approx([100, 1500])
