"""Traffic envelopes, against the loads that they stand for and against simple rules."""

import numpy as np
import pytest

from checks.code import design_code
from checks.loads import Placement
from pipeline.girder.analysis import analyse, shell_model
from pipeline.girder.influence import influence
from pipeline.girder.readings import Readings
from pipeline.girder.static_loads import placed_loads
from tests.checks.beam import Stage, lever_rule
from tests.pipeline.girder.bridges import PLATES, bridge
from tests.pipeline.girder.solving import assert_near, coarse_mesh

HEAVY = (700.0, 40.0, 18.0, 850.0, 50.0)


def on_strip(placement, start, end):
    """The part of a placement from `start` to `end`."""
    wheels = tuple(wheel for wheel in placement.wheels if start < wheel[0] < end)
    patches = tuple((*np.clip(p[:2], start, end), *p[2:]) for p in placement.patches)
    return Placement("", wheels, patches)


@pytest.mark.parametrize(
    "code", ["aashto-2024", pytest.param("jshb-1996-shell", marks=pytest.mark.slow)]
)
@coarse_mesh()
def test_each_placement_as_a_load_gives_its_envelope_back(code):
    study, design = bridge([15, 15], [(11, PLATES), (4, HEAVY)], symmetric=True, code=code)
    analysis = analyse(study, design)
    shell, layout = analysis.shell, analysis.shell.girder.layout
    solver, grid = shell.solver("short-term"), shell.topology.deck_grid
    readings = Readings(shell, solver.elements)
    own_half = (1 - np.sign(shell.nodes[grid[0], 1])) / 2
    middle = len(layout.x) // 2
    for key, placer in analysis.placements.items():
        quantity = key.partition(".")[0]
        for place in (1, 2) if quantity == "reaction" else (6, middle, 2 * middle - 8):
            placement = placer(place)
            forces = np.zeros((len(shell.nodes), 6))
            pressed = placed_loads(shell, placement)
            if (code, quantity) == ("aashto-2024", "deflection"):  # the mean of both girders
                pressed = (pressed + pressed[:, ::-1]) / 2
            forces[grid, 2] = -pressed
            column = readings.columns(quantity, np.array([place]))
            value = (column.T @ solver.solve(forces).ravel())[0]
            if quantity in ("shear", "stress_web_shear"):
                # The cut's own nodes took a share of the load on its strip, which it also carries.
                station, sense = readings.station[place], int(readings.sense[place])
                strip = np.sort(shell.stations[[station, station + sense]])
                share = placed_loads(shell, on_strip(placement, *strip))[station]
                value += sense * share @ own_half
            if quantity == "stress_web_shear":
                value /= shell.girder.section.web_area[place]
            tolerance = 1e-5 * np.abs(analysis.effects[key]).max()
            assert value == pytest.approx(analysis.effects[key][place], abs=tolerance), (key, place)


def test_placed_loads_keep_their_total_and_their_centroid():
    shell = shell_model(*bridge([10], [(10, PLATES)]))
    placement = Placement("", ((1234.0, -3210.0, 5e4),), ((2100.0, 7700.0, -400.0, 2900.0, 0.01),))
    forces, patch = placed_loads(shell, placement), 5600 * 3300 * 0.01
    assert forces.sum() == pytest.approx(5e4 + patch)
    centroid = forces.ravel() @ shell.nodes[shell.topology.deck_grid.ravel(), :2]
    assert centroid == pytest.approx([5e4 * 1234 + patch * 4900, -5e4 * 3210 + patch * 1250])


@pytest.fixture(scope="module", params=["composite", pytest.param("bare", marks=pytest.mark.slow)])
def traffic(request):
    """HL-93 envelopes on 40 + 30 m, at some points in the spans and at the pier."""
    blocks = [(32, PLATES), (15, HEAVY), (23, PLATES)]
    shell = shell_model(*bridge([40, 30], blocks, composite=request.param == "composite"))
    solver, girder = shell.solver("short-term"), shell.girder
    at = np.searchsorted(girder.layout.x, [10e3, 17.5e3, 25e3, 57.5e3, 40e3])

    def envelope(surfaces):
        found = design_code("aashto-2024").traffic(girder.bridge, surfaces)
        return {name: each.values for name, each in found.items()}

    def of_shell(quantity):
        return envelope(influence(Readings(shell, solver.elements), solver, quantity, at))

    return girder, at, envelope, of_shell


def test_live_load_moments_lie_between_an_equal_share_and_the_lever_rule(traffic):
    girder, at, envelope, of_shell = traffic
    beam, x = Stage(girder, "short-term").beam, girder.layout.x[at]

    def worst(found):
        return np.append(found["ll_max"][:-1], -found["ll_min"][-1])

    equal, lever = (
        worst(envelope(lever_rule("moment", x, beam.x, beam.moment(x), spacing, 9000)))
        for spacing in (np.inf, 5000)
    )
    ours = worst(of_shell("moment"))
    assert np.all(equal < ours)
    assert np.all(ours < 1.01 * lever)


def test_live_load_flange_stress_is_the_moment_over_the_section_modulus(traffic):
    """The checks work from moments, so the shell's own stresses must be no greater."""
    girder, at, _, of_shell = traffic
    plates = girder.section.take(at[:-1])
    section = plates.composite(4500, 260, 80, 7) if girder.bridge.deck.composite else plates.steel
    expected = section.stress(of_shell("moment")["ll_max"][:-1], plates.bottom_thickness / 2)
    assert_near(of_shell("stress_bottom")["ll_max"][:-1], expected, 0.03)
