"""The mesh and its idealizations, against beam theory and the plate schedule."""

from dataclasses import replace

import numpy as np
import pytest

from checks.bridge import STEEL_DENSITY, STEEL_MODULUS
from checks.loads import VERTICAL, GirderLine, RoadwayPressure, StaticCase
from fem.assembly import elements_of
from fem.stability import require_restraint
from pipeline.girder.analysis import shell_model
from pipeline.girder.quantities import weight
from pipeline.girder.study import CrossBeam
from pipeline.girder.topology import Part
from tests.checks.beam import Stage
from tests.pipeline.girder.bridges import PLATES, bridge
from tests.pipeline.girder.solving import assert_near, coarse_mesh, static

HEAVY = (700.0, 40.0, 18.0, 850.0, 50.0)
LINE = 40.0  # N/mm on each girder
PLATE_STRESSES = ("stress_top", "stress_bottom", "stress_web_top", "stress_web_bottom")
SHEAR_MODULUS = STEEL_MODULUS / 2.6


def uniform(stage, quantities=VERTICAL):
    return StaticCase("w", stage, (GirderLine(LINE),), quantities)


def beam(shell, case, quantity):
    return Stage(shell.girder, case.stage).effect(quantity, case.loads)


@pytest.mark.parametrize(
    ("stage", "ratio", "composite"),
    [
        ("steel", np.inf, True),
        ("long-term", 21, True),
        ("short-term", 7, True),
        ("short-term", np.inf, False),
    ],
)
def test_a_simple_span_follows_timoshenko_beam_theory(stage, ratio, composite):
    shell = shell_model(*bridge([40], [(40, PLATES)], composite=composite))
    case = uniform(stage, (*VERTICAL, *PLATE_STRESSES))
    effects, x, span = static(shell, case), shell.girder.layout.x, 40e3
    inertia = shell.girder.section.composite(4500, 260, 80, ratio).inertia
    bending = LINE * x * (span**3 - 2 * span * x**2 + x**3) / (24 * STEEL_MODULUS * inertia)
    shearing = LINE * x * (span - x) / 2 / (SHEAR_MODULUS * 1800 * 14)
    assert_near(effects["deflection.w"], bending + shearing, 0.01)
    found = np.array([effects[f"{quantity}.w"] for quantity in PLATE_STRESSES])
    expected = np.array([beam(shell, case, quantity) for quantity in PLATE_STRESSES])
    expected[2] -= 0.3 * LINE / 14  # Poisson's effect of the load that presses on the web's edge
    clear = np.minimum(x, span - x) > 2 * 1800  # of the bearings, where plane sections fail
    assert_near(found[:, clear], expected[:, clear], 0.01)


def test_cracking_lowers_the_pier_moment_as_it_does_in_a_beam():
    case = StaticCase("w", "short-term", (RoadwayPressure(5e-3),))
    shells, beams = [], []
    for fraction in (0.0, 0.15):
        shell = shell_model(*bridge([40, 30], [(70, PLATES)], cracked_fraction=fraction))
        shells.append(static(shell, case)["moment.w"].min())
        beams.append(beam(shell, case, "moment").min())
    assert beams[1] / beams[0] < 0.85
    assert shells[1] / shells[0] == pytest.approx(beams[1] / beams[0], rel=0.03)


@pytest.mark.parametrize("ribs", [1, 2])
def test_longitudinal_stiffeners_join_the_section_where_they_are(ribs):
    study, design = bridge([20], [(7, PLATES), (6, PLATES), (7, PLATES)])
    blocks = list(design.blocks)
    blocks[1] = replace(blocks[1], longitudinal_stiffeners=ribs)
    shell = shell_model(study, replace(design, blocks=tuple(blocks)))
    mesh, sizes = shell.topology, shell.stiffeners
    is_rib = mesh.part == Part.LONGITUDINAL_STIFFENER
    x, _, z = shell.nodes[mesh.quads[is_rib].ravel()].T
    heights = {1: [0.8], 2: [0.65, 0.86]}[ribs]
    assert (x.min(), x.max()) == (7000, 13_000)
    assert np.unique(z.round(6)) / 1800 == pytest.approx(heights)
    area = sizes.longitudinal_width[1] * sizes.longitudinal_thickness[1]
    volume = shell.steel_volumes[is_rib[: mesh.steel_elements]].sum()
    assert volume == pytest.approx(2 * ribs * area * 6000)

    effects = static(shell, uniform("steel", ("moment", "stress_top")))
    at = shell.girder.layout.x
    assert_near(effects["moment.w"], LINE * at * (20e3 - at) / 2, 1e-7)
    middle = np.flatnonzero(at == 10e3)[0]
    plain = stiffened = shell.girder.section.take(middle).steel
    for height in heights:
        stiffened = stiffened.plus(area, 36 + 1800 * height)
    without, within = (s.stress(effects["moment.w"][middle], 1850) for s in (plain, stiffened))
    assert abs(within) < abs(effects["stress_top.w"][middle]) * 1.005 < abs(without)


def test_the_mesh_weighs_what_the_plate_schedule_does():
    shell = shell_model(*bridge([30, 40], [(22, PLATES), (17.3, HEAVY), (30.7, PLATES)]))
    plates = shell.topology.part[: shell.topology.steel_elements] <= Part.TOP_FLANGE
    meshed = STEEL_DENSITY * shell.steel_volumes[plates].sum()
    # Only the tapers at the splices are missing.
    assert 0.997 < meshed / weight(shell.girder) <= 1


def awkward(spans, blocks, *, study=(), layout=(), **options):
    plain, design = bridge(spans, blocks, **options)
    plain = replace(plain, bridge=replace(plain.bridge, **dict(layout)), **dict(study))
    return plain, design


WIDE, SLIGHT = (1500.0, 100.0, 50.0, 1500.0, 100.0), (200.0, 8.0, 8.0, 200.0, 8.0)
FOOT = 0.3048
AWKWARD = {
    **{
        f"a splice {gap} mm past {name}": awkward(
            [10, 10], [(at + gap / 1e3, PLATES), (20 - at - gap / 1e3, HEAVY)], depth=900.0
        )
        for name, at in (("a cross beam", 5), ("a stiffener", 7.5), ("the pier", 10))
        for gap in (0, 3, 6, 50)
    },
    "feet": awkward(
        [50 * FOOT, 70 * FOOT],
        [(37.5 * FOOT, PLATES), (26.5 * FOOT, HEAVY), (56 * FOOT, PLATES)],
        study={"cross_beam_spacing": 25e3 * FOOT},
    ),
    "one bay in each span": awkward([10, 12], [(22, PLATES)], study={"cross_beam_spacing": 12e3}),
    "eight spans": awkward([10, 12, 14, 10, 15, 11, 13, 10], [(95, PLATES)], depth=700.0),
    "the widest plates beside the least": awkward(
        [10, 10],
        [(4, SLIGHT), (0.5, WIDE), (3, SLIGHT), (12.5, WIDE)],
        depth=500.0,
        study={"cross_beam": CrossBeam(depth=275.0)},
        layout={"girder_spacing": 1700.0},
        width=3200.0,
        roadway=3000.0,
    ),
    "a small overhang": awkward([10], [(10, SLIGHT)], depth=500.0, width=5200.0, roadway=4000.0),
    "ribs and a deep cross beam": awkward(
        [10, 10], [(20, PLATES)], ribs=2, study={"cross_beam": CrossBeam(depth=990.0)}
    ),
    "not composite": awkward([10, 10], [(5.006, PLATES), (14.994, HEAVY)], composite=False),
}


@pytest.mark.parametrize("name", AWKWARD)
def test_an_awkward_bridge_is_in_equilibrium_at_every_cut(name):
    with coarse_mesh():
        shell = shell_model(*AWKWARD[name])
        effects = static(shell, uniform("short-term"))
    layout, reactions = shell.girder.layout, effects["reaction.w"]
    behind = layout.supports < (layout.x + 0.1 * layout.side)[:, None]
    arms = (layout.x[:, None] - layout.supports) * behind
    assert_near(effects["moment.w"], arms @ reactions - LINE * layout.x**2 / 2, 1e-5)
    assert_near(effects["shear.w"], behind @ reactions - LINE * layout.x, 1e-5)


@pytest.mark.slow
@pytest.mark.parametrize("stage", ["steel", "short-term"])
@pytest.mark.parametrize("at", [15, 17.5, 20])
def test_a_sliver_of_mesh_beside_a_splice_changes_nothing(at, stage):
    """At a cross beam, a stiffener and the pier. The splice joins equal plates."""
    case = uniform(stage, (*VERTICAL, *PLATE_STRESSES, "stress_web_shear"))
    results = []
    for gap in (0, 0.006):
        blocks = [(at - gap, PLATES), (30 - at + gap, PLATES)]
        shell = shell_model(*bridge([20, 10], blocks, depth=1000.0))
        layout = shell.girder.layout
        near = np.flatnonzero(np.abs(layout.x - 1e3 * at) < 10)
        results.append((static(shell, case), near))
    (plain, at_plain), (slivered, at_sliver) = results
    for key in plain.keys() - {"reaction.w"}:
        # The last point is past the cross beam or pier, and the others are all before it.
        expected = plain[key][at_plain[[0] * (len(at_sliver) - 1) + [-1]]]
        misses = np.abs(slivered[key][at_sliver] - expected)
        scale = np.abs(plain[key]).max()
        if key.removesuffix(".w") in PLATE_STRESSES:
            # A piece 6 mm long has only its local stress to give: read the pieces beside it.
            misses, scale = misses[[0, -1]], np.abs(plain["stress_bottom.w"]).max()
        assert misses.max() < 0.01 * scale, key


@pytest.mark.parametrize("refinement", [2, 3, 4])
def test_a_finer_mesh_is_the_same_structure(refinement):
    study, design = bridge([10, 10], [(7, PLATES), (13, HEAVY)], ribs=2)
    with coarse_mesh():
        plain, fine = (
            shell_model(replace(study, mesh_refinement=r), design) for r in (1, refinement)
        )
        model = fine.model("short-term")
        assert len(model.quads) == refinement**2 * len(plain.topology.quads)
    elements_of(model)  # refuses a misshapen element
    require_restraint(model)  # and this a part that is not joined
    volumes = [
        np.bincount(shell.topology.part[: len(shell.steel_volumes)], shell.steel_volumes)
        for shell in (fine, plain)
    ]
    assert volumes[0] == pytest.approx(volumes[1], rel=0.01)
