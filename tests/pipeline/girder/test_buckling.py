from dataclasses import replace

import numpy as np
import pytest
from scipy.sparse.linalg import LinearOperator, eigsh, splu

from fem.assembly import elements_of
from fem.buckling import geometric_stiffness
from fem.solver import support_matrix
from pipeline.girder.analysis import shell_model
from pipeline.girder.buckling import buckling_of, formula_factor
from pipeline.girder.study import CrossBeam
from tests.pipeline.girder.bridges import PLATES, bridge
from tests.pipeline.girder.wet_deck import NARROW, span, under_wet_deck

STOCKY = (500.0, 30.0, 18.0, 500.0, 30.0)


def direct(shell, moved, count):
    """ARPACK on the whole steel model: the lowest factors, and their shapes."""
    model = shell.model("steel")
    elements, free = elements_of(model), support_matrix(model)
    softening = -geometric_stiffness(elements, elements.included, moved)
    b, k = (free.T @ matrix @ free for matrix in (softening, elements.stiffness()))
    start = np.random.default_rng(1).standard_normal(k.shape[0])
    factors = splu(k.tocsc(), "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
    solve = LinearOperator(k.shape, factors.solve)
    inverses, vectors = eigsh(b, count, k, Minv=solve, which="LA", v0=start, ncv=50, tol=1e-4)
    return 1 / inverses[::-1], (free @ vectors[:, ::-1]).T.reshape(count, -1, 6)[..., :3]


def system_mode(buckling):
    return next(mode for mode in buckling.modes if mode.kind == "system")


def test_the_lowest_modes_and_a_system_mode_behind_them_match_a_direct_solution():
    arguments = shell, _, moved, _ = under_wet_deck(*span(40, PLATES))
    modes = buckling_of(*arguments).modes
    factors, shapes = direct(shell, moved, 12)
    assert [mode.kind for mode in modes] == ["local"] * 3 + ["system"]
    assert [mode.factor for mode in modes[:3]] == pytest.approx(factors[:3], rel=0.005)

    # The system mode is the one that moves the middle cross beam most.
    middle = shell.topology.line(0, 3)[4]
    rank = (np.abs(shapes[:, middle, 1]) / np.abs(shapes).max(axis=(1, 2))).argmax()
    assert rank > 3
    assert modes[3].factor == pytest.approx(factors[rank], rel=0.005)
    assert modes[3].x == pytest.approx(20_000, abs=2500)

    for mode in modes:
        assert mode.shape.shape == shell.nodes.shape
        assert np.linalg.norm(mode.shape, axis=1).max() == pytest.approx(1)
        assert not mode.shape[len(moved) :].any()


@pytest.mark.parametrize(("web", "hidden"), [(18.0, False), (3.0, True)])
def test_twin_girders_under_uniform_moment_reach_yura_s_formula(web, hidden):
    """End moments from pairs of forces. The formula's cross-frames are stiff in their own plane
    and pinned in plan, so these cross beams are deep and have next to no flanges.
    """
    frames = CrossBeam(depth=950.0, web_thickness=8.0, flange_width=20.0)
    study, design = span(
        48, (500.0, 30.0, web, 500.0, 30.0), 1770.0, cross_beam=frames, cross_beam_spacing=6000.0
    )
    shell = shell_model(replace(study, bridge=replace(study.bridge, girder_spacing=2500.0)), design)
    solver = shell.solver("steel")

    loads = np.zeros((shell.topology.steel_nodes, 6))
    for side in (-4, 4):
        for level, sign in ((0, -1), (8, 1)):
            loads[shell.topology.line(side, level)[[0, -1]], 0] = np.array([1, -1]) * sign / 1770
    moments = np.ones(len(shell.girder.layout.x))
    found = buckling_of(shell, solver, solver.solve(loads), moments)

    E, Iy, h, L = 200_000, 6.25e8, 1800, 48_000
    Ix, GJ = 2.43e10 + web * 1770**3 / 12, E / 2.6 * (1000 * 30**3 + 1770 * web**3) / 3
    warping = (np.pi * E / L) ** 2 * Iy * (Iy * h**2 + Ix * 2500**2) / 4
    Mg = 2 * np.pi / L * np.sqrt(E * Iy * GJ + warping)
    assert 2 * system_mode(found).factor == pytest.approx(Mg, rel=0.03)
    assert (found.modes[0].factor < system_mode(found).factor / 2) == hidden


@pytest.mark.slow
def test_a_narrow_flange_buckles_between_cross_beams():
    arguments = shell, _, moved, _ = under_wet_deck(*span(20, NARROW, 1200.0))
    modes = buckling_of(*arguments).modes
    assert [mode.kind for mode in modes] == ["between cross beams"] * 3 + ["system"]
    assert [mode.factor for mode in modes[:3]] == pytest.approx(direct(shell, moved, 3)[0], 0.005)
    sway = np.abs(modes[0].shape[shell.topology.line(-4, 8), 1])
    assert sway.max() > 0.9
    assert sway[list(shell.topology.scheme.braces)].max() < sway.max() / 2


def test_a_span_with_no_cross_beam_inside_it_has_no_system_mode():
    found = buckling_of(*under_wet_deck(*span(10, STOCKY, 900.0, cross_beam_spacing=10_000.0)))
    assert len(found.modes) == 3
    assert all(mode.kind != "system" for mode in found.modes)


def test_factors_follow_the_load_and_no_load_gives_no_mode():
    shell, solver, moved, moments = under_wet_deck(*span(15, PLATES))
    once, tenfold, none = (buckling_of(shell, solver, n * moved, n * moments) for n in (1, 10, 0))
    assert [10 * m.factor for m in tenfold.modes] == pytest.approx([m.factor for m in once.modes])
    assert 10 * tenfold.formula_factor == pytest.approx(once.formula_factor)
    assert (none.modes, none.formula_factor) == ([], np.inf)


@pytest.mark.parametrize(
    ("spans", "moments", "gradient"), [([48], [1e9], 1.1), ([10, 48, 30], [-9e9, 1e9, 2e9], 2.0)]
)
def test_the_formula_takes_the_worst_span_that_sags(spans, moments, gradient):
    plates = (400.0, 30.0, 18.0, 600.0, 40.0)
    girder = shell_model(*bridge(spans, [(sum(spans), plates)])).girder
    areas, heights = np.array([24_000, 32_400, 12_000]), np.array([20, 940, 1855])
    axis = areas @ heights / areas.sum()
    Ix = areas @ ((heights - axis) ** 2 + np.array([40, 1800, 30]) ** 2 / 12)
    Ieff = 1.6e8 + (axis - 20) / (1855 - axis) * 7.2e8
    Mgs = gradient * np.pi**2 * 5000 * 200_000 * np.sqrt(Ieff * Ix) / 48_000**2
    found = formula_factor(girder, np.array(moments)[girder.layout.span])
    assert found == pytest.approx(Mgs / 2e9)


@pytest.mark.slow
def test_eight_unequal_spans_buckle_as_a_system_in_the_longest():
    spans = [10, 25, 30, 20, 55, 30, 35, 12]
    found = buckling_of(*under_wet_deck(*bridge(spans, [(sum(spans), PLATES)], ribs=1)))
    factors = [mode.factor for mode in found.modes]
    assert factors == sorted(factors)
    assert 85_000 < system_mode(found).x < 140_000
