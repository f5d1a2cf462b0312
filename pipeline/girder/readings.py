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

# Stresses this near a support or a splice, as a share of the web's depth, are not read.
DISTURBED = 0.25
SHEARS = ("shear", "stress_web_shear")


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

        The web's shear stress comes as the whole shear: divide it by the web's area. The web's own
        share dips beside a bearing, the further the finer the mesh.
        """
        match quantity:
            case "moment":
                return self._across_cut(at, None, 4)
            case "shear" | "stress_web_shear":
                return self._across_cut(at, None, 2)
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
        if quantity.startswith("stress"):
            return np.arange(len(at))
        station = (np.array(mesh.scheme.supports) if quantity == "reaction" else self.station)[at]
        within_reach = station[:, None] + np.array([-1, 0])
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
        """A plate's mean stress, or for the web the straight line that fits best, at one edge."""
        model = self.elements.model
        rows = self._strips(part)
        weights = areas(model)[rows]
        weights /= weights.sum(axis=1, keepdims=True)
        if edge:
            height = model.nodes[model.quads[rows], 2].mean(axis=2) - self._web_depth / 2
            spread = (weights * height**2).sum(axis=1, keepdims=True)
            weights *= 1 + edge * self._web_depth / 2 * height / spread

        along = self._along(at)
        column, strip = np.nonzero(along)
        blended = weights[strip] * along[column, strip, None]
        column = np.repeat(column, rows.shape[1])
        return mean_stresses(self.elements, rows[strip].ravel(), blended.ravel(), column, len(at))

    def _along(self, at: Index) -> Array:
        """(points, strips): weights that fit a line to each point's gauge, and read it there."""
        edges = self.shell.stations - self.shell.stations[self.station[at], None]
        start, end = self._gauges(at)
        weights = np.diff(np.minimum(np.maximum(edges, start[:, None]), end[:, None]))
        weights /= weights.sum(axis=1, keepdims=True)
        middles = (edges[:, :-1] + edges[:, 1:]) / 2
        centre = (weights * middles).sum(axis=1, keepdims=True)
        # The allowance gives a gauge of one strip a level line.
        spread = (weights * (middles - centre) ** 2).sum(axis=1, keepdims=True) + 1e-3
        return np.asarray(weights * (1 - centre * (middles - centre) / spread))

    def _gauges(self, at: Index) -> tuple[Array, Array]:
        """The stretch that each point's stress is read from, measured from the point.

        It is the two nearest strips, but at a support or a splice those hold a local peak that
        changes with the mesh. There it is set by the web's depth. It crosses neither of them.
        """
        stations, layout = self.shell.stations, self.shell.girder.layout
        x, side, station = layout.x[at], layout.side[at], self.station[at]
        breaks = np.union1d(layout.supports, layout.splices)
        after = np.searchsorted(breaks, x + 0.1 * side)
        back, ahead = breaks[after - 1] - x, breaks[after] - x
        start = np.maximum(stations.take(station + side - 1, mode="clip") - x, back)
        end = np.minimum(stations.take(station + side + 1, mode="clip") - x, ahead)

        least = 2 * np.array([lattice.element_length(span) for span in np.diff(layout.supports)])
        reach = np.minimum(np.maximum(self._web_depth, least[layout.span[at]]), ahead - back)
        start = np.where(back == 0, DISTURBED * reach, np.where(ahead == 0, -reach, start))
        end = np.where(back == 0, reach, np.where(ahead == 0, -DISTURBED * reach, end))
        return start, end
