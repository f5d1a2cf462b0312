"""The shell model of one design: the lattice mesh morphed to its sizes, stage by stage.

x runs along the bridge, y across it from its axis, and z up from the foot of the web. Flange
nodes lie on the web's edges, and the flanges' mid-surfaces are offset outwards from them.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from checks.bridge import STEEL_MODULUS, STEEL_POISSON
from checks.girder import Girder, Stiffeners
from checks.loads import Stage
from fem.assembly import areas
from fem.mirror import MirrorPlan, MirrorSolver
from fem.model import FREEDOMS, Array, Index, Model, isotropic
from pipeline.girder import topology as lattice
from pipeline.girder.study import CrossBeam
from pipeline.girder.topology import Part, Scheme, Topology

CONCRETE_POISSON = 0.2
LONG_TERM = 3.0  # times the modular ratio
# A deck that is not composite keeps this much of its stiffness along the bridge, to stay solvable.
RESIDUAL_STIFFNESS = 1e-4
CROSS_BEAM_DEPTH = 0.3  # of the web's
STIFFENER_REACH = 0.7  # of the flange's outstand
TAPER = 2.5  # length over width, where a wide flange narrows to a splice
# A graded deck's lines of nodes, from a girder (0) to the axis or the edge (1). They follow the
# shear lag at a pier, which moves the top flange's stress but hardly the girder's moment.
GRADED_LINES = (0.0, 0.05, 0.3, 1.0)


@dataclass(frozen=True, eq=False)
class ShellModel:
    girder: Girder  # a single design
    stiffeners: Stiffeners
    cross_beam: CrossBeam
    refinement: int
    graded_deck: bool = False

    @cached_property
    def stations(self) -> Array:
        return lattice.stations_of(self.girder.layout, self.refinement)

    @cached_property
    def topology(self) -> Topology:
        layout, longitudinal = self.girder.layout, self.girder.longitudinal_stiffeners
        scheme = lattice.scheme_of(layout, self.stations, longitudinal, self.refinement)
        return lattice.topology_of(scheme)

    @cached_property
    def strip_piece(self) -> Index:
        """The piece that holds each strip between two stations."""
        middles = (self.stations[:-1] + self.stations[1:]) / 2
        return np.searchsorted(self.girder.layout.splices, middles) - 1

    @property
    def web_depth(self) -> float:
        return float(self.girder.pieces.web_depth[0])

    @property
    def deck_level(self) -> float:
        deck = self.girder.bridge.deck
        return self.web_depth + deck.haunch + deck.thickness / 2

    @cached_property
    def bearings(self) -> Index:
        """(2, supports): the girder at negative y first."""
        at = list(self.topology.scheme.supports)
        return np.stack([self.topology.line(side * lattice.WEB, 0)[at] for side in (-1, 1)])

    def model(self, stage: Stage) -> Model:
        """Every bearing holds z. The two on a support share its lateral reaction, and those of
        one support the reaction along the bridge, so none restrains spreading or turning in plan.
        """
        mesh = self.topology
        bare = stage == "steel"
        nodes = mesh.steel_nodes if bare else len(mesh.lattice)
        elements = mesh.steel_elements if bare else len(mesh.quads)
        elasticity = np.tile(isotropic(STEEL_MODULUS, STEEL_POISSON), (elements, 1))
        master = np.arange(nodes)
        if not bare:
            strip = mesh.element_station[mesh.steel_elements :]
            elasticity[mesh.steel_elements :] = self._deck_elasticity(stage)[strip]
            for j in (-lattice.WEB, lattice.WEB):
                master[mesh.line(j, lattice.DECK)] = mesh.line(j, lattice.TOP)
        fixed = np.zeros((nodes, FREEDOMS), dtype=bool)
        fixed[self.bearings, 2] = True
        pairs = self.bearings.T
        shared = np.array([*([*pair, 1] for pair in pairs), [*pairs[(len(pairs) - 1) // 2], 0]])
        thickness, offset = self._plates
        return Model(
            self.nodes[:nodes],
            mesh.quads[:elements],
            thickness[:elements],
            offset[:elements],
            elasticity,
            master,
            fixed,
            shared,
        )

    def solver(self, stage: Stage) -> MirrorSolver:
        model, plans = self.model(stage), _plans(self.topology.scheme)
        if model.size not in plans:
            plans[model.size] = MirrorPlan(model, self.topology.station[: len(model.nodes)])
        return MirrorSolver(model, plans[model.size])

    @cached_property
    def steel_volumes(self) -> Array:
        """By steel element."""
        model = self.model("steel")
        return areas(model) * model.thickness

    @cached_property
    def nodes(self) -> Array:
        mesh, bridge = self.topology, self.girder.bridge
        i, j, k = mesh.lattice.T
        tip = (i - mesh.station) / lattice.CROSS_BEAM_TIP
        x = self.stations[mesh.station] + tip * self.cross_beam.flange_width / 2
        z = np.interp(k, np.arange(lattice.DECK + 1), self._levels)

        # Between the flanges, a stiffener's edge runs straight from the one to the other.
        bottom, top = (widths[mesh.station] / 2 for widths in self._flange_widths)
        outstand = bottom + (top - bottom) * z / self.web_depth
        from_web = np.abs(j) - lattice.WEB
        knots = [0, lattice.STIFFENER_EDGE, lattice.FLANGE_TIP]
        reach = np.interp(np.abs(from_web), knots, [0, STIFFENER_REACH, 1]) * outstand
        half = bridge.girder_spacing / 2
        y = half + np.sign(from_web) * reach

        cross_beam = (from_web < -lattice.STIFFENER_EDGE) & (k > 0) & (k < lattice.TOP)
        along_beam = np.abs(j) / (lattice.WEB - lattice.STIFFENER_EDGE)
        y = np.where(cross_beam, along_beam * (half - STIFFENER_REACH * outstand), y)
        ribs = mesh.part == Part.LONGITUDINAL_STIFFENER
        rib_width = np.zeros(len(y))
        widths = self.stiffeners.longitudinal_width[self.strip_piece[mesh.element_station[ribs]]]
        np.maximum.at(rib_width, mesh.quads[ribs], widths[:, None])
        y = np.where(rib_width > 0, half + rib_width * from_web / lattice.LONGITUDINAL_EDGE, y)
        away = np.abs(from_web) / lattice.WEB
        if self.graded_deck:
            away = np.interp(away, np.linspace(0, 1, len(GRADED_LINES)), GRADED_LINES)
        on_deck = half + away * np.where(from_web < 0, -half, bridge.overhang)
        y = np.where(k == lattice.DECK, on_deck, y)
        return np.column_stack([x, np.sign(j) * y, z])

    @property
    def _levels(self) -> Array:
        """The heights of the web's rows of nodes, and of the deck."""
        depth = self.web_depth
        beam = 0.5 - (self.cross_beam.depth or CROSS_BEAM_DEPTH * depth) / depth / 2
        rib = 0.14 if self.girder.longitudinal_stiffeners.max() > 1 else 0.2
        lower = np.array([0, rib / 2, rib, beam])
        return np.array(
            [*(depth * lower), depth / 2, *(depth * (1 - lower[::-1])), self.deck_level]
        )

    @cached_property
    def _flange_widths(self) -> tuple[Array, Array]:
        """Bottom and top, by station. At a splice the wider flange tapers to the narrower."""
        ends, at = self.girder.layout.splices, self.stations[:, None]
        flare = 2 / TAPER * np.maximum(np.maximum(ends[:-1] - at, at - ends[1:]), 0)
        pieces = self.girder.pieces
        return (pieces.bottom_width + flare).min(axis=1), (pieces.top_width + flare).min(axis=1)

    @cached_property
    def _plates(self) -> tuple[Array, Array]:
        """Thickness and offset, by element. A stiffener's thickness gives it its real area."""
        mesh, pieces, sizes = self.topology, self.girder.pieces, self.stiffeners
        station, piece = mesh.element_station, self.strip_piece
        meshed_width = STIFFENER_REACH * sum(self._flange_widths) / 4
        transverse = (sizes.transverse_width * sizes.transverse_thickness)[piece]
        transverse = np.maximum(np.append(transverse, 0), np.append(0, transverse))
        bearing = np.zeros(len(self.stations))
        bearing[list(mesh.scheme.supports)] = sizes.bearing_width * sizes.bearing_thickness
        by_station: dict[Part, Array] = {
            Part.BOTTOM_FLANGE: pieces.bottom_thickness[piece],
            Part.WEB: pieces.web_thickness[piece],
            Part.TOP_FLANGE: pieces.top_thickness[piece],
            Part.LONGITUDINAL_STIFFENER: sizes.longitudinal_thickness[piece],
            Part.TRANSVERSE_STIFFENER: transverse / meshed_width,
            Part.BEARING_STIFFENER: bearing / meshed_width,
            Part.CROSS_BEAM_WEB: np.full(len(bearing), self.cross_beam.web_thickness),
            Part.CROSS_BEAM_FLANGE: np.full(len(bearing), self.cross_beam.flange_thickness),
            Part.DECK: np.full(len(bearing), self.girder.bridge.deck.thickness),
        }
        thickness = np.concatenate([by_station[part][station[mesh.part == part]] for part in Part])
        outwards = (mesh.part == Part.TOP_FLANGE) * 1.0 - (mesh.part == Part.BOTTOM_FLANGE)
        return thickness, outwards * thickness / 2

    def _deck_elasticity(self, stage: Stage) -> Array:
        """By strip. Cracked concrete leaves its bars along the bridge, and stays whole across."""
        bridge = self.girder.bridge
        deck = bridge.deck
        whole = STEEL_MODULUS / deck.modular_ratio / (LONG_TERM if stage == "long-term" else 1)
        residual = RESIDUAL_STIFFNESS * whole
        if deck.composite:
            cracked = self._cracked_share()
            bars = max(deck.reinforcement_ratio * STEEL_MODULUS, residual)
        else:
            cracked, bars = np.ones(len(self.stations) - 1), residual
        along = whole / (1 - cracked + cracked * whole / bars)
        # Huber's shear modulus for an orthotropic plate.
        shear = np.sqrt(along * whole) / (2 * (1 + CONCRETE_POISSON))
        across = np.full(len(along), whole)
        return np.column_stack([along, across, CONCRETE_POISSON * (cracked == 0), shear])

    def _cracked_share(self) -> Array:
        supports = self.girder.layout.supports
        reach = self.girder.bridge.deck.cracked_fraction * np.diff(supports)
        low, high = self.stations[:-1, None], self.stations[1:, None]
        start, end = supports[1:-1] - reach[:-1], supports[1:-1] + reach[1:]
        overlap = np.clip(end, low, high) - np.clip(start, low, high)
        return np.asarray(np.round((overlap / (high - low)).sum(axis=1), 6))


@lru_cache(maxsize=2)
def _plans(scheme: Scheme) -> dict[int, MirrorPlan]:
    """Filled as they are needed: one for the bare steel and one with the deck, by their size."""
    return {}
