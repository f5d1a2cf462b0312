from dataclasses import replace

import numpy as np
import pytest
from scipy.interpolate import RegularGridInterpolator

from checks.jshb import live_load
from checks.loads import Influence
from tests.checks.beam import Beam, lever_rule
from tests.checks.jshb.girders import DECK, TWO_SPANS

# A 7.0 m roadway on girders 4.5 m apart. By the lever rule the main lane gives one girder
# 5.5 × 3.0/4.5 m, and half of the next 0.25 m gives 0.25²/9/2 m.
NARROW = replace(TWO_SPANS, girder_spacing=4500.0, deck=replace(DECK, width=8000.0, roadway=7000.0))
WIDTH = 5500 * 3 / 4.5 + 250**2 / 9000 / 2


def placed(spans, quantity, at, bridge=NARROW):
    bridge = replace(bridge, spans=spans)
    beam = Beam(spans, points=at)
    lines = beam.lines(quantity, at)
    influence = lever_rule(quantity, at, beam.x, lines, bridge.girder_spacing, 8000.0, ny=33)
    return live_load.envelopes(bridge, influence)


@pytest.mark.parametrize(("span", "p2"), [(40e3, 3.5e-3), (100e3, 3.3e-3), (150e3, 3.0e-3)])
def test_midspan_moment_of_a_simple_span(span, p2):
    expected = WIDTH * (p2 * span**2 / 8 + 100 * (span / 4 - 10_000 / 8))
    expected *= 1 + 20 / (50 + span / 1000)
    assert placed((span,), "moment", [span / 2])["ll_max"].values == pytest.approx(expected)


def test_shear_takes_the_heavier_p1_on_one_side_of_the_cut():
    found = placed((40e3,), "shear", [10e3])["ll_max"].values
    expected = WIDTH * (3.5e-3 * 0.75 * 30e3 / 2 + 120 * (0.75 + 0.5) / 2)
    # The far overhang, where the share is negative, adds on the other side of the cut.
    expected += 1250**2 / 9000 / 2 * 3.5e-3 * 0.25 * 10e3 / 2
    assert found == pytest.approx(expected * (1 + 20 / 90))


def test_deflection_has_no_impact():
    span, patch = 40e3, 10e3
    of_patch = patch * (8 * span**3 - 4 * span * patch**2 + patch**3) / 384
    expected = WIDTH * (3.5e-3 * 5 * span**4 / 384 + 10e-3 * of_patch)
    assert placed((span,), "deflection", [20e3])["ll_max"].values == pytest.approx(expected, 1e-3)


def test_the_t_load_governs_a_very_short_span():
    envelope = placed((5000.0,), "moment", [2500.0])["ll_max"]
    shares = (0.5 + 2375 / 4500) + (0.5 - 375 / 4500)
    expected = 200e3 * shares * 5000 / 4 * (5 / 32 + 7 / 8) * (1 + 20 / 55)
    assert envelope.values == pytest.approx(expected)
    assert "T load" in envelope.placement(0).label


def test_the_f_load_runs_along_the_centre_of_each_lane():
    found = placed((40e3,), "moment", [20e3])
    axle = 200e3 * 10e3 * (1 + 10 / 90)
    assert found["fatigue_max"].values == pytest.approx(axle * (0.5 + 1875 / 4500))
    assert found["fatigue_lane_2_max"].values == pytest.approx(axle * (0.5 - 1375 / 4500))
    assert found["fatigue_min"].values == 0


def effect_of(placement, influence, response):
    """By quadrature on the surface itself, which is exact between the breaks."""
    surface = RegularGridInterpolator((influence.x, influence.y), influence.values[response])
    at = influence.at[response]

    def value(x, y):
        step = 0 if influence.step is None else np.interp(y, influence.y, influence.step) * (x < at)
        return surface((x, y)) - step

    total = sum(force * value(x, y) for x, y, force in placement.wheels)
    for x0, x1, y0, y1, pressure in placement.patches:
        x = np.unique(np.clip([*influence.x, at], x0, x1))
        y = np.unique(np.clip(influence.y, y0, y1))
        middles = np.meshgrid((x[1:] + x[:-1]) / 2, (y[1:] + y[:-1]) / 2, indexing="ij")
        total += pressure * np.diff(x) @ value(*middles) @ np.diff(y)
    return total


@pytest.mark.parametrize("spans", [(30e3, 45e3), (6e3, 12e3, 20e3), (8e3,)])
@pytest.mark.parametrize("quantity", ["moment", "shear"])
def test_each_placement_gives_its_value_back(spans, quantity):
    random = np.random.default_rng(1)
    x = np.sort([0, sum(spans), *random.uniform(0, sum(spans), 12)])
    y = np.linspace(-5700, 5700, 7)
    step = random.uniform(0, 1, 7) if quantity == "shear" else None
    at = random.uniform(0, sum(spans), 2)
    influence = Influence(quantity, at, x, y, random.normal(size=(2, len(x), 7)), step)
    for envelope in live_load.envelopes(replace(TWO_SPANS, spans=spans), influence).values():
        for response in range(2):
            placement = envelope.placement(response)
            found = effect_of(placement, influence, response)
            assert found == pytest.approx(envelope.values[response], rel=1e-5)
            assert all(patch[2] > -5100.01 and patch[3] < 5100.01 for patch in placement.patches)
            assert all(abs(y) <= 4850.01 for _, y, _ in placement.wheels)


def test_the_main_lane_moves_to_the_far_kerb_when_that_is_worse():
    x, y = np.array([0, 40e3]), np.array([-4000.0, 4000.0])
    near, far = (
        live_load.envelopes(
            replace(NARROW, spans=(40e3,)), Influence("moment", x[:1], x, y, np.array([[row, row]]))
        )["ll_max"].values
        for row in ([1.0, 0.2], [0.2, 1.0])
    )
    assert near == pytest.approx(far)
