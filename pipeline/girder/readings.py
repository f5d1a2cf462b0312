"""How each quantity of the girder at negative y is read from the shell model's displacements.

Moments and shears are summed over a cut through half the bridge. Moments are taken about the
deck's mid-plane: under a load on one side each half also carries an axial force, in its deck,
which this axis keeps out of the girder's moment.

Sizes are read from the elements and every step is analytic, so complex ones give derivatives.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import assert_never

import numpy as np
from scipy import sparse

from checks.layout import Layout
from checks.loads import Quantity
from fem.assembly import Elements, areas
from fem.model import FREEDOMS, Array, Index
from fem.responses import Cuts, mean_stresses, picking, resultants
from pipeline.girder import topology as lattice
from pipeline.girder.shell_model import ShellModel
from pipeline.girder.topology import Part


def every_place(quantity: Quantity, layout: Layout) -> Index:
    return np.arange(len(layout.supports if quantity == "reaction" else layout.x))


@dataclass(frozen=True, eq=False)
class Readings:
    shell: ShellModel
    elements: Elements

    @cached_property
    def station(self) -> Index:
        """By check point."""
        return lattice.nearest(self.shell.stations, self.shell.girder.layout.x)

    @cached_property
    def sense(self) -> Array:
        """By check point: 1 where the cut keeps the strip to its right, -1 to its left."""
        return np.where(self.shell.girder.layout.side > 0, 1.0, -1.0)

    @cached_property
    def _web_depth(self) -> Array:
        top = self.shell.topology.line(-lattice.WEB, lattice.TOP)[0]
        return np.asarray(self.elements.model.nodes[top, 2])

    def columns(self, quantity: Quantity, at: Index) -> sparse.csc_array:
        """A response for each of the check points `at`; for a reaction, of the supports.

        The web's shear stress comes as a force: divide it by the web's area.
        """
        match quantity:
            case "moment":
                return self._across_cut(at, None, 4)
            case "shear":
                return self._across_cut(at, None, 2)
            case "stress_web_shear":
                return self._across_cut(at, Part.WEB, 2)
            case "lateral_top":
                return self._across_cut(at, Part.TOP_FLANGE, 5)
            case "lateral_bottom":
                return self._across_cut(at, Part.BOTTOM_FLANGE, 5)
            case "deflection":
                foot = self.shell.topology.line(-lattice.WEB, 0)[self.station[at]]
                return picking(self.elements.model.size, FREEDOMS * foot + 2, -1.0)
            case "reaction":
                return self._reactions(at)
            case "stress_top":
                return self._stresses(at, Part.TOP_FLANGE, 0)
            case "stress_bottom":
                return self._stresses(at, Part.BOTTOM_FLANGE, 0)
            case "stress_web_top":
                return self._stresses(at, Part.WEB, 1)
            case "stress_web_bottom":
                return self._stresses(at, Part.WEB, -1)
            case _:
                assert_never(quantity)

    def touching(self, quantity: Quantity, at: Index, elements: Index) -> Index:
        """Which of the readings `at` may hold one of these elements."""
        mesh = self.shell.topology
        if quantity == "deflection":
            return at[:0]
        station = (np.array(mesh.scheme.supports) if quantity == "reaction" else self.station)[at]
        within_reach = station[:, None] + np.arange(-2, 2)
        return np.flatnonzero(np.isin(within_reach, mesh.element_station[elements]).any(axis=1))

    def _strips(self, part: Part | None) -> Index:
        """(strips, elements): those of one part, or of every part that runs the whole length.

        Longitudinal stiffeners may not, so `_across_cut` adds them.
        """
        mesh, included = self.shell.topology, self.elements.included
        parts = mesh.part[included]
        wanted = parts != Part.LONGITUDINAL_STIFFENER if part is None else parts == part
        chosen = included[wanted & mesh.runs_along[included]]
        order = np.argsort(mesh.element_station[chosen], kind="stable")
        return np.asarray(chosen[order]).reshape(mesh.scheme.stations - 1, -1)

    def _across_cut(self, at: Index, part: Part | None, component: int) -> sparse.csc_array:
        mesh, shell = self.shell.topology, self.shell
        station = self.station[at]
        strip = station - (self.sense[at] < 0)
        rows = self._strips(part)[strip]
        cut, element = np.repeat(np.arange(len(at)), rows.shape[1]), rows.ravel()
        if part is None:
            ribs = np.flatnonzero(
                (mesh.part == Part.LONGITUDINAL_STIFFENER) & (mesh.centres[:, 1] < 0)
            )
            rib_cut, rib = np.nonzero(strip[:, None] == mesh.element_station[ribs])
            cut, element = np.append(cut, rib_cut), np.append(element, ribs[rib])
        corners = mesh.quads[element]
        # A node on the axis counts half from each side, which cancels the shear along the axis.
        share = (1 - np.sign(mesh.lattice[corners, 1])) / 2
        weights = share * (mesh.station[corners] == station[cut, None]) * self.sense[at][cut, None]
        deck_level = self._web_depth + (shell.deck_level - shell.web_depth)
        pivots = np.zeros((len(at), 3), dtype=deck_level.dtype)
        pivots[:, 0] = shell.stations[station]
        pivots[:, 1:] = -shell.girder.bridge.girder_spacing / 2, deck_level
        return resultants(self.elements, Cuts(len(at), cut, element, weights), component, pivots)

    def _reactions(self, at: Index) -> sparse.csc_array:
        quads, bearings = self.elements.model.quads, self.shell.bearings[0, at]
        near = np.flatnonzero(np.isin(quads, bearings).any(axis=1))
        cut, entry = np.nonzero((quads[near] == bearings[:, None, None]).any(axis=2))
        weights = 1.0 * (quads[near[entry]] == bearings[cut, None])
        cuts = Cuts(len(at), cut, near[entry], weights)
        return resultants(self.elements, cuts, 2, np.zeros((len(at), 3)))

    def _stresses(self, at: Index, part: Part, edge: int) -> sparse.csc_array:
        """A plate's mean stress, or for the web the straight line that fits best, at one edge.

        The two nearest strips on the point's own side give its value, by a straight line along
        the bridge. So no stress is taken from the peak at a bearing or a junction.
        """
        shell, model = self.shell, self.elements.model
        rows = self._strips(part)
        weights = areas(model)[rows]
        weights /= weights.sum(axis=1, keepdims=True)
        if edge:
            height = model.nodes[model.quads[rows], 2].mean(axis=2) - self._web_depth / 2
            spread = (weights * height**2).sum(axis=1, keepdims=True)
            weights *= 1 + edge * self._web_depth / 2 * height / spread

        side = shell.girder.layout.side[at]
        near = self.station[at] - (side <= 0)
        far = np.clip(near + np.where(side < 0, -1, 1), 0, len(rows) - 1)
        alike = (far != near) & (shell.strip_piece[far] == shell.strip_piece[near])
        middles = (shell.stations[:-1] + shell.stations[1:]) / 2
        gap = np.where(alike, middles[far] - middles[near], np.inf)
        to_far = (shell.stations[self.station[at]] - middles[near]) / gap
        strips = np.column_stack([near, far])
        blended = weights[strips] * np.column_stack([1 - to_far, to_far])[..., None]
        column = np.repeat(np.arange(len(at)), 2 * rows.shape[1])
        return mean_stresses(self.elements, rows[strips].ravel(), blended.ravel(), column, len(at))
