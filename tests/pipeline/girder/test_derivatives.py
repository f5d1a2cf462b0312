"""Derivatives against central differences of the whole analysis. They hold on any mesh."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from pipeline.girder.analysis import analyse
from pipeline.girder.derivatives import derivatives
from pipeline.girder.sizes import Pieces, sizes_of
from pipeline.girder.study import CrossBeam
from tests.pipeline.girder.bridges import bridge
from tests.pipeline.girder.solving import coarse_mesh

# The webs are equal, so that elements of one kind change with different sizes.
SPAN, PIER = (403.0, 21.3, 13.1, 507.0, 27.2), (521.0, 30.4, 13.1, 653.0, 38.3)


@cache
@coarse_mesh()
def solved(name):
    if name == "aashto":
        study, design = bridge([10, 10], [(7, SPAN), (3, PIER)], depth=903.0, symmetric=True)
    else:
        options = {"depth": 903.0, "code": "jshb-1996-shell", "ribs": 1, "cracked_fraction": 0.15}
        study, design = bridge([10, 8], [(7, SPAN), (11, PIER)], **options)
        study = replace(study, cross_beam=CrossBeam(depth=400.0))
    return study, design, *derivatives(study, design)


def difference(study, design, direction, step):
    values = np.append(sizes_of(design), design.web_depth)
    pieces = Pieces(study, design.blocks)
    more, less = (
        analyse(study, pieces.design(to[-1], to[:-1].reshape(-1, 5))).effects
        for to in (values + step * direction, values - step * direction)
    )
    return {key: (more[key] - less[key]) / (2 * step) for key in more}


def assert_slopes_agree(study, design, effects, slopes, weights, step=1e-4):
    direction = weights * np.append(sizes_of(design), design.web_depth)
    for key, expected in difference(study, design, direction, step).items():
        # The second term is the rounding of the differences, where statics leaves no slope.
        tolerance = 1e-4 * np.abs(expected).max() + 1e-6 * np.abs(effects[key]).max()
        agrees = np.abs(direction @ slopes[key] - expected) <= tolerance
        assert agrees.all(), (key, np.flatnonzero(~agrees))


@pytest.mark.parametrize("name", ["aashto", pytest.param("shell stresses", marks=pytest.mark.slow)])
@pytest.mark.parametrize(
    "weights", [[1, -0.7, 0.9, 0.6, -1, -0.5, 0.8, -0.6, 1, 0.7, 0], [0] * 10 + [1]]
)
@coarse_mesh()
def test_every_slope_agrees_with_central_differences(name, weights):
    assert_slopes_agree(*solved(name), np.array(weights))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["aashto", "shell stresses"])
@pytest.mark.parametrize("size", range(10))
@coarse_mesh()
def test_the_slope_by_each_size_alone_agrees(name, size):
    assert_slopes_agree(*solved(name), np.eye(11)[size])


@coarse_mesh()
def test_the_effects_are_those_of_the_analysis():
    study, design, effects, slopes = solved("aashto")
    expected = analyse(study, design).effects
    assert effects.keys() == slopes.keys() == expected.keys()
    for key, values in expected.items():
        np.testing.assert_array_equal(effects[key], values)
        assert slopes[key].shape == (11, len(values))


@pytest.mark.slow
@coarse_mesh()
def test_only_the_traffic_asked_for_is_found():
    study, design, _, full = solved("aashto")
    wanted = [("moment.ll_max", 2), ("shear.ll_min", 18), ("moment.dc1", 3)]
    slopes = derivatives(study, design, wanted)[1]
    for key, place in wanted:
        np.testing.assert_allclose(slopes[key][:, place], full[key][:, place], rtol=1e-6)
    assert np.isnan(slopes["moment.ll_min"]).all()
    assert np.isfinite(slopes["moment.dc2"]).all()


@pytest.mark.slow
def test_slopes_on_the_default_mesh_where_the_depth_sets_the_stress_gauges():
    options = {"depth": 903.0, "code": "jshb-1996-shell", "symmetric": True}
    study, design = bridge([20], [(6, SPAN), (4, PIER)], **options)
    # Over a longer step the lane load takes in another cell, which is a change of placement.
    assert_slopes_agree(study, design, *derivatives(study, design), np.eye(11)[10], 1e-5)
