"""The beam model alone, before any correction, against the shell model."""

from dataclasses import replace

import numpy as np
import pytest

from checks.bridge import Rules
from pipeline.girder.analysis import analyse
from pipeline.prototype.correction import Bridge, corrected, intervals_of, shares_of
from pipeline.prototype.trials import effect_errors
from tests.pipeline.girder.bridges import PLATES, bridge

PIER = (700.0, 40.0, 16.0, 800.0, 50.0)
BLOCKS = [(22.0, PLATES), (16.0, PIER), (28.0, PLATES)]


@pytest.mark.parametrize(
    "options",
    [{"ribs": 1}, {"code": "jshb-1996-shell", "cracked_fraction": 0.15}, {"composite": False}],
    ids=["with ribs", "cracked, with stresses", "not composite"],
)
def test_it_gives_every_effect_and_the_moments_within_5_percent(options):
    """The lever rule alone is up to 30% out: most of that is the deck's torsion."""
    study, design = bridge([30, 36], BLOCKS, **options)
    solved = analyse(study, design, advisory=False).effects
    beam = {k: v for stage in Bridge.of(study, design).beam.values() for k, v in stage.items()}
    assert beam.keys() == solved.keys()
    for key in (key for key in beam if key.startswith("moment.")):
        assert effect_errors(key, beam, solved).max() < 0.05, key


def test_it_gives_the_flanges_their_shares_of_the_wind():
    """Roughly: the shell model's flanges pass moment to each other beside a splice."""
    study, design = bridge([30, 36], BLOCKS)
    study = replace(study, bridge=replace(study.bridge, rules=Rules(erection_wind="size")))
    solved, beam = analyse(study, design).effects, Bridge.of(study, design).beam["steel"]
    for key in ("lateral_top.wind", "lateral_bottom.wind"):
        assert effect_errors(key, beam, solved).mean() < 0.1


def test_a_correction_comes_back_from_its_stations_with_its_jumps():
    sized = Bridge.of(*bridge([30, 36], BLOCKS))
    layout, beam = sized.girder.layout, sized.beam["steel"]
    along = layout.x / layout.x[-1] + layout.piece + 3 * layout.span
    solved = {
        key: values + np.abs(values).max() * (0.5 if key.startswith("reaction") else along)
        for key, values in beam.items()
    }
    intervals = intervals_of(layout)
    back = corrected(sized, "steel", intervals, shares_of(sized, "steel", intervals, solved))
    for key in beam:
        assert back[key] == pytest.approx(solved[key], abs=1e-5 * np.abs(solved[key]).max())
