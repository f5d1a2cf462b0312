"""A code's static load cases and placed traffic, as nodal loads on the shell model."""

from dataclasses import dataclass
from typing import assert_never

import numpy as np

from checks import loads
from checks.bridge import STEEL_UNIT_WEIGHT
from fem.model import FREEDOMS, Array, Index
from fem.responses import point_shares, spread
from pipeline.girder import topology as lattice
from pipeline.girder.shell_model import ShellModel


@dataclass(frozen=True, eq=False)
class NodalLoads:
    """`before` and `after` are the downward loads on half the bridge that each station takes from
    the strips beside it. A cut at the station puts them back where they belong, to get its shear.
    """

    forces: Array  # (nodes, 6)
    before: Array
    after: Array

    def press(self, nodes: Index, across: Array, before: Array, after: Array) -> None:
        """Push down on a grid of nodes, (stations, lines), with symmetric shares `across`."""
        self.forces[nodes, 2] -= np.outer(before + after, across)
        self.before[:] += before * across.sum() / 2
        self.after[:] += after * across.sum() / 2


def nodal_loads(shell: ShellModel, case: loads.StaticCase) -> NodalLoads:
    mesh, count = shell.topology, len(shell.stations)
    nodes = mesh.steel_nodes if case.stage == "steel" else len(mesh.lattice)
    result = NodalLoads(np.zeros((nodes, FREEDOMS)), np.zeros(count), np.zeros(count))
    bridge = shell.girder.bridge
    deck = bridge.deck
    for load in case.loads:
        match load:
            case loads.SteelWeight():
                _add_steel(shell, result)
                _add_on_girders(shell, result, bridge.loads.extra_dc1, 0, np.inf)
            case loads.WetDeck(start, end):
                area = deck.width * deck.thickness / 2 + shell.girder.haunch_area[shell.strip_piece]
                _add_on_girders(shell, result, deck.unit_weight * area, start, end)
            case loads.GirderLine(intensity, start, end):
                _add_on_girders(shell, result, intensity, start, end)
            case loads.EdgeLine(intensity):
                edges = mesh.deck_grid[:, [0, -1]]
                result.press(edges, np.full(2, intensity), *spread(shell.stations, 0, np.inf))
            case loads.RoadwayPressure(pressure):
                y = shell.nodes[mesh.deck_grid[0], 1]
                across = pressure * np.add(*spread(y, -deck.roadway / 2, deck.roadway / 2))
                result.press(mesh.deck_grid, across, *spread(shell.stations, 0, np.inf))
            case loads.Wind(pressure):
                half_depth = shell.girder.pieces.depth[shell.strip_piece] / 2
                force = np.add(*_line_shares(shell, pressure * half_depth, 0, np.inf))
                for level in (0, lattice.TOP):
                    result.forces[mesh.line(-lattice.WEB, level), 1] += force
            case _:
                assert_never(load)
    return result


def placed_loads(shell: ShellModel, placement: loads.Placement) -> Array:
    """Downward forces on the deck's grid of nodes, (stations, lines)."""
    x, y = shell.stations, shell.nodes[shell.topology.deck_grid[0], 1]
    at, across, force = np.reshape(placement.wheels, (-1, 3)).T
    x0, x1, y0, y1, pressure = np.reshape(placement.patches, (-1, 5)).T[..., None]
    wheels = (force * point_shares(x, at).T) @ point_shares(y, across)
    patches = np.add(*spread(x, x0, x1)).T @ (pressure * np.add(*spread(y, y0, y1)))
    return np.asarray(wheels + patches)


def _line_shares(
    shell: ShellModel, by_strip: Array | float, start: float, end: float
) -> tuple[Array, Array]:
    before, after = spread(shell.stations, start, end)
    before[1:] *= by_strip
    after[:-1] *= by_strip
    return before, after


def _add_on_girders(
    shell: ShellModel, result: NodalLoads, by_strip: Array | float, start: float, end: float
) -> None:
    lines = [shell.topology.line(side * lattice.WEB, lattice.TOP) for side in (-1, 1)]
    result.press(np.column_stack(lines), np.ones(2), *_line_shares(shell, by_strip, start, end))


def _add_steel(shell: ShellModel, result: NodalLoads) -> None:
    mesh = shell.topology
    steel = slice(mesh.steel_elements)
    weights = STEEL_UNIT_WEIGHT * shell.steel_volumes
    corners = mesh.quads[steel].ravel()
    result.forces[:, 2] -= np.bincount(corners, np.repeat(weights / 4, 4), len(result.forces))
    strips = np.bincount(mesh.element_station[steel], weights * mesh.runs_along[steel])[:-1]
    result.before[1:] += strips / 4
    result.after[:-1] += strips / 4
