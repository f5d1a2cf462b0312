"""The tests' own beam against closed forms for two equal spans (any table of beam formulas)."""

from types import SimpleNamespace
from typing import get_args

import numpy as np
import pytest

from checks.bridge import Bridge, Deck
from checks.girder import Girder
from checks.layout import lay_out
from checks.loads import Envelope, Quantity, dead_cases
from checks.sections import ISection
from tests.checks.beam import Beam, beam_effects


def test_two_equal_spans_under_a_uniform_load():
    beam = Beam([10, 10], points=[5])
    assert beam.effect("moment", 1.0, [5, 10]) == pytest.approx([6.25, -12.5], rel=2e-4)
    assert beam.effect("reaction", 1.0) == pytest.approx([3.75, 12.5, 3.75], rel=2e-4)
    shear = beam.effect("shear", 1.0, [0, 10, 10, 20], [1, -1, 1, -1])
    assert shear == pytest.approx([3.75, -6.25, 6.25, -3.75], rel=2e-4)
    assert beam.effect("deflection", 1.0, [5]) == pytest.approx(1e4 / 192, rel=2e-4)


def test_one_span_loaded():
    beam = Beam([10, 10])
    assert beam.effect("moment", beam.stretch(1.0, 0, 10), [10]) == pytest.approx(-6.25, rel=2e-4)


def test_effects_of_a_batch_of_girders():
    bridge = Bridge((40e3, 40e3), 6000.0, Deck(11e3, 10e3, 300.0, 80.0, 30.0, 8.0))
    layout = lay_out(bridge.spans, 8000.0, [0, 30e3, 50e3, 80e3], [2000.0] * 3)
    sizes = (500, 25, 2000, 16, 700, 35, 345, 345, 345)
    girder = Girder(bridge, layout, ISection(*np.multiply.outer(sizes, np.ones((2, 3)))), [0] * 3)
    code = SimpleNamespace(
        static_cases=lambda _: dead_cases(8.0, 0.0, get_args(Quantity)),
        traffic_quantities=("moment", "shear", "reaction", "stress_top", "stress_web_shear"),
        traffic=lambda _, surface: {"peak": Envelope(surface.values.max(axis=(1, 2)), None)},
    )
    effects = beam_effects(girder, code)
    assert effects["moment.dc2"].min() == pytest.approx(-8.0 * 40e3**2 / 8, rel=1e-3)
    assert effects["shear.peak"].shape == (2, len(layout.x))
    assert effects["reaction.peak"][0, 1] == pytest.approx(0.5 + 5500 / 6000)
