from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import minimize

from pipeline.arch.axis import curve
from pipeline.arch.optimize import sized
from pipeline.arch.sizing import Sizing
from pipeline.arch.solve import solve
from tests.pipeline.arch.ribs import random_arch
from tests.pipeline.plain import example, read, run


@pytest.fixture
def study(tmp_path):
    return lambda tables: read(tables, tmp_path)[1]


@pytest.mark.parametrize("seed", range(12))
def test_the_sensitivities_are_those_of_central_differences(seed, study):
    sizing = Sizing(study(random_arch(seed)))
    z = np.random.default_rng(seed).uniform(-0.4, 0.4, len(sizing.start))
    ahead, behind = (sizing.problem.evaluate(z + h * np.eye(len(z))) for h in (1e-6, -1e-6))
    for analytic, high, low in zip(sizing.slopes(z), ahead, behind, strict=True):
        assert analytic == pytest.approx((high - low).T / 2e-6, abs=1e-7)


@pytest.mark.parametrize("seed", range(6))
def test_both_methods_find_what_scipys_slsqp_finds(seed, study):
    sizing = Sizing(study(random_arch(seed)))
    problem = sizing.problem

    def margins(z):  # of every check, the mirrored ones too
        return 1 - np.concatenate([u.ravel() for u in sizing.analysis(z).utilizations.values()])

    peer = minimize(
        lambda z: np.log(sizing.analysis(z).volume),
        sizing.start,
        method="SLSQP",
        bounds=list(zip(problem.lower, problem.upper, strict=True)),
        constraints={"type": "ineq", "fun": margins},
        options={"ftol": 1e-8},
    )
    for method in ("slp", "nlp"):
        found = sized(study(random_arch(seed) | {"method": method}))
        assert found.stop == "converged"
        assert found.analysis.max_utilization == pytest.approx(1, abs=2e-5)
        assert found.analysis.volume == pytest.approx(np.exp(peer.fun), rel=1e-4)


@pytest.mark.parametrize(("length", "force"), [(1e-2, 9.81), (1e-6, 1e9), (1e5, 1e-7)])
@pytest.mark.parametrize("method", ["slp", "nlp"])
def test_units_do_not_matter(length, force, method, study):
    plain, other = (example("arch-box", {"method": method}) for _ in range(2))
    other["E"] *= force / length**2
    other["limits"]["stress"] *= force / length**2
    for key, factor in zip(other["loads"], (force / length, force / length, force), strict=True):
        other["loads"][key] *= factor
    for table in (other["geometry"], *list(other["section"].values())[1:]):
        table |= {key: v * length for key, v in table.items() if isinstance(v, float)}
    first, second = solve(study(plain)), solve(study(other))
    assert second.sized.analysis.volume / length**3 == pytest.approx(first.sized.analysis.volume)
    assert second.buckling_factor == pytest.approx(first.buckling_factor, rel=1e-4)


@pytest.mark.parametrize("seed", [0, 3, 6, 9])
def test_neither_does_the_side_that_it_is_seen_from_nor_the_origin(seed, study):
    arch = study(random_arch(seed))
    first = solve(arch)
    second = solve(replace(arch, points=arch.points[::-1] * [-1, 1] + [1e6, -5e4]))
    assert second.sized.analysis.volume == pytest.approx(first.sized.analysis.volume)
    assert second.buckling_factor == pytest.approx(first.buckling_factor, rel=1e-3)


@pytest.mark.parametrize("seed", [0, 1, 9, 21])
def test_symmetric_mirrors_the_sizes_whatever_the_axis(seed, study):
    arch = study(random_arch(seed))
    tied, free = (sized(replace(arch, symmetric=flag)).analysis for flag in (True, False))
    assert tied.sizes.tolist() == tied.sizes[:, ::-1].tolist()
    assert tied.max_utilization == pytest.approx(1)
    assert free.volume <= tied.volume * (1 + 1e-6)


def test_a_straight_axis_is_a_simple_beam(study):
    points = [[x, 0.0] for x in np.linspace(0.0, 2000.0, 5).tolist()]
    changes = {"method": "analysis", "geometry": {"axis": "points", "points": points}}
    outcome = solve(study(example("arch-pipe", changes)))
    moment = 72 * 2000**2 / 8 + 18000 * 2000 / 4
    modulus = np.pi * (120**4 - 116**4) / (32 * 120)
    assert outcome.sized.analysis.stresses.max() == pytest.approx(moment / modulus)
    assert outcome.buckling_factor is None


@pytest.mark.parametrize("rise", [1e-3, 0.3, 1.0])
def test_a_circles_nodes_lie_on_it(rise):
    x, y = curve("circular", 2.0, rise, 7).T
    radius = (1 + rise**2) / (2 * rise)
    assert np.hypot(x - 1, y - rise + radius) == pytest.approx(radius, rel=1e-12)
    assert np.diff(x) == pytest.approx(2 / 7)


@pytest.mark.parametrize(("rise", "coefficient"), [(600.0, 28.5), (1200.0, 45.4)])
def test_a_parabola_buckles_near_timoshenkos_load(rise, coefficient, study):
    """q = γ EI / l³: Dinnik's approximate γ, in Timoshenko and Gere's Theory of Elastic Stability.

    The 3% is the table's: tests/fem/test_frame.py holds the solver to exact solutions.
    """
    changes = {
        "method": "analysis",
        "geometry": {"axis": "parabolic", "span": 6000.0, "rise": rise, "segments": 40},
        "loads": {"dead": 7.0, "live_uniform": 3.0, "live_point": 0.0},
        "section.diameter.start": 30.0,
    }
    stiffness = 2.1e6 * np.pi * (30**4 - 26**4) / 64
    factor = solve(study(example("arch-pipe", changes))).buckling_factor
    assert factor * 10 * 6000**3 / stiffness == pytest.approx(coefficient, rel=0.03)


def test_nlp_follows_a_flat_valley_to_its_end(tmp_path):
    """Wide, thin flanges are barely lighter than narrow, thick ones. The volume is SLSQP's."""
    study = example("arch-box", {"method": "nlp", "geometry.segments": 2})
    assert run(study, tmp_path)["objective"] == pytest.approx(1_812_092.65, rel=1e-5)
