"""Whole analyses, against statics, a beam model and the plain solver."""

import numpy as np
import pytest

from checks.bridge import STEEL_UNIT_WEIGHT
from checks.loads import GirderLine, StaticCase, Wind, dead_cases
from fem.solver import SparseSolver
from pipeline.errors import RunError
from pipeline.girder.analysis import analyse, shell_model, static_effects
from pipeline.girder.readings import Readings
from pipeline.girder.static_loads import nodal_loads
from pipeline.girder.topology import Part
from tests.checks.beam import Stage
from tests.pipeline.girder.bridges import PLATES, bridge
from tests.pipeline.girder.solving import assert_near, coarse_mesh, static

HEAVY = (700.0, 40.0, 18.0, 850.0, 50.0)
DC1, DC2, DW = dead_cases(6.0, 1.5e-3)


def test_a_simple_span_obeys_statics_exactly():
    shell = shell_model(*bridge([20], [(8.3, PLATES), (11.7, HEAVY)]))
    x, span = shell.girder.layout.x, 20e3
    effects = static(shell, DC2, DW)
    for case, load in (("dc2", 6.0), ("dw", 1.5e-3 * 4000)):
        assert_near(effects[f"moment.{case}"], load * x * (span - x) / 2, 1e-7)
        assert_near(effects[f"shear.{case}"], load * (span / 2 - x), 1e-7)
        assert_near(effects[f"reaction.{case}"], [load * span / 2] * 2, 1e-7)

    part, wind = (GirderLine(10.0, 0, 6100.0),), (Wind(1e-3),)
    effects = static(shell, DC1, StaticCase("a", "steel", part), StaticCase("b", "steel", wind))
    left, loaded = 61e3 * (1 - 3050 / span), np.minimum(x, 6100)
    assert_near(effects["moment.a"], left * x - 10 * loaded * (x - loaded / 2), 1e-7)
    assert_near(effects["shear.a"], left - 10 * loaded, 1e-7)
    concrete = 4500 * 260 * span + 500 * (80 - 28) * 8300 + 700 * (80 - 40) * 11_700
    total = 24.5e-6 * concrete + STEEL_UNIT_WEIGHT * shell.steel_volumes.sum() / 2
    assert effects["reaction.dc1"].sum() == pytest.approx(total, rel=1e-7)


@pytest.mark.parametrize(
    ("spans", "blocks"),
    [
        ([36], [(10, PLATES), (26, HEAVY)]),
        ([45, 34], [(36, PLATES), (16, HEAVY), (27, PLATES)]),
        pytest.param(
            [34, 48, 39],
            [(27, PLATES), (15, HEAVY), (31, PLATES), (18, HEAVY), (30, PLATES)],
            marks=pytest.mark.slow,
        ),
    ],
)
def test_dead_load_effects_agree_with_a_beam(spans, blocks):
    """The beam has no shear deformation or shear lag, both of which relieve the piers."""
    shell = shell_model(*bridge(spans, blocks))
    effects = static(shell, DC1) | static(shell, DC2, DW)
    others = shell.topology.part[: shell.topology.steel_elements] > Part.TOP_FLANGE
    details = STEEL_UNIT_WEIGHT * shell.steel_volumes[others].sum() / 2 / (1e3 * sum(spans))
    for case, extra in ((DC1, details), (DC2, 0.0), (DW, 0.0)):
        beam = Stage(shell.girder, case.stage)
        for quantity, share in (("moment", 0.03), ("shear", 0.01), ("reaction", 0.01)):
            key = f"{quantity}.{case.name}"
            expected = beam.effect(quantity, (*case.loads, GirderLine(extra)))
            assert_near(effects[key], expected, share, key)


def assert_same(first, second):
    assert first.keys() == second.keys()
    for key in first:
        assert_near(first[key], second[key], 1e-6, key)


@pytest.mark.parametrize(
    ("code", "spans", "end"),
    [
        ("aashto-2024", [10, 10], 7.0),
        ("jshb-1996-shell", [15], 4.0),
        # So near the limit for moving a splice to a cross beam that only one of the pair moves.
        ("aashto-2024", [10, 10], 5.005 + 1e-15),
    ],
)
def test_a_symmetric_bridge_equals_itself_written_out(code, spans, end):
    middle = sum(spans) - 2 * end
    half = bridge(spans, [(end, PLATES), (middle / 2, HEAVY)], symmetric=True, code=code)
    study, whole = bridge(spans, [(end, PLATES), (middle, HEAVY), (end, PLATES)], code=code)
    with coarse_mesh():
        assert_same(analyse(*half).effects, analyse(study, whole).effects)


def test_the_fast_solver_gives_what_the_plain_one_does():
    options = {"ribs": 1, "cracked_fraction": 0.15, "depth": 900.0}
    study, design = bridge([5, 8], [(4, PLATES), (9, HEAVY)], **options)
    with coarse_mesh():
        fast = analyse(study, design)
        plain = analyse(study, design, lambda shell, stage: SparseSolver(shell.model(stage)))
    assert_same(fast.effects, plain.effects)
    assert_same(fast.displacements, plain.displacements)


def test_a_solution_that_is_out_of_balance_is_refused():
    with coarse_mesh():
        shell = shell_model(*bridge([10], [(10, PLATES)]))
        solver, load = shell.solver("steel"), nodal_loads(shell, DC1)
    moved = 1.001 * solver.solve(load.forces)
    with pytest.raises(RunError, match="dc1 is not in equilibrium"):
        static_effects(Readings(shell, solver.elements), [DC1], [load], moved)
