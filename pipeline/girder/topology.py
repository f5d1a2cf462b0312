"""The bridge's mesh on a lattice, which gmsh builds once for a layout and every design then morphs.

Lattice coordinates: i counts stations along the bridge. j runs across it, from 0 on the axis to
±WEB at the girders. k runs up the web from 0 to TOP, and the deck lies at DECK.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property, lru_cache
from itertools import pairwise
from math import ceil

import numpy as np

from checks.layout import SNAP, Layout
from fem.mesh import Patch, mesh_patches
from fem.model import Array, Index

WEB, TOP, DECK = 4, 8, 9
# Each flange has two strips on each side of the web. Stiffeners reach across the first.
STIFFENER_EDGE, FLANGE_TIP = 1, 2
CROSS_BEAM_LEVELS = (3, 5)
LONGITUDINAL_LEVELS = {1: [2, 6], 2: [3, 5]}  # of the first stiffener and the second
# These lie off the lattice's nodes, so that they join nothing else at any refinement.
LONGITUDINAL_EDGE = 0.06
CROSS_BEAM_TIP = 0.06
GRAIN = 1 / 1200

ELEMENT_LENGTH = 650.0
LEAST_ELEMENTS_PER_SPAN = 60


class Part(IntEnum):
    """Parts that run along the bridge come first, and the deck last."""

    BOTTOM_FLANGE = 0
    WEB = 1
    TOP_FLANGE = 2
    LONGITUDINAL_STIFFENER = 3
    TRANSVERSE_STIFFENER = 4
    BEARING_STIFFENER = 5
    CROSS_BEAM_WEB = 6
    CROSS_BEAM_FLANGE = 7
    DECK = 8


@dataclass(frozen=True)
class Scheme:
    """All that the mesh's connections depend on."""

    stations: int
    supports: tuple[int, ...]
    braces: tuple[int, ...]
    stiffeners: tuple[int, ...]
    longitudinal: tuple[tuple[int, int, int], ...]  # first station, last station, level
    refinement: int


@dataclass(frozen=True, eq=False)
class Topology:
    """Steel nodes and elements come first, so the bare steel is a prefix of the whole."""

    scheme: Scheme
    lattice: Array  # (nodes, 3)
    quads: Index
    part: Index

    @cached_property
    def station(self) -> Index:
        return np.rint(self.lattice[:, 0]).astype(np.intp)

    @cached_property
    def element_station(self) -> Index:
        """The station at the left of each element, or the one that it stands on."""
        return np.asarray(self.station[self.quads].min(axis=1))

    @cached_property
    def runs_along(self) -> Array:
        return np.asarray(np.ptp(self.station[self.quads], axis=1) == 1)

    @cached_property
    def centres(self) -> Array:
        return np.asarray(self.lattice[self.quads].mean(axis=1))

    @cached_property
    def steel_nodes(self) -> int:
        return int(np.count_nonzero(self.lattice[:, 2] < DECK))

    @cached_property
    def steel_elements(self) -> int:
        return int(np.count_nonzero(self.part != Part.DECK))

    @cached_property
    def deck_grid(self) -> Index:
        """(stations, nodes across)"""
        return np.arange(self.steel_nodes, len(self.lattice)).reshape(self.scheme.stations, -1)

    @cached_property
    def twin(self) -> Index:
        """Each node's mirror image across the bridge's axis."""
        twin = np.empty(len(self.lattice), dtype=np.intp)
        twin[np.lexsort((self.lattice * [1, -1, 1]).T)] = np.lexsort(self.lattice.T)
        return twin

    def line(self, j: float, k: float) -> Index:
        """The node at (j, k) of every station."""
        return np.flatnonzero((self.lattice[:, 1] == j) & (self.lattice[:, 2] == k))


def element_length(span: float) -> float:
    """The greatest, before any refinement."""
    return min(ELEMENT_LENGTH, span / LEAST_ELEMENTS_PER_SPAN)


@lru_cache(maxsize=4)
def stations_of(layout: Layout, refinement: int) -> Array:
    """Nodes go to check points and stiffeners first; the gaps are then divided evenly."""
    fixed = np.unique(layout.x)
    apart = np.abs(layout.stiffeners - fixed[nearest(fixed, layout.stiffeners)]) > SNAP
    fixed = np.union1d(fixed, layout.stiffeners[apart])
    spans, piers = np.diff(layout.supports), layout.supports[1:-1]
    parts = []
    for start, end in pairwise(fixed):
        span = spans[np.searchsorted(layout.supports, (start + end) / 2) - 1]
        length = element_length(span)
        if np.any(np.abs((start + end) / 2 - piers) < 2 * length):
            length /= 2
        count = refinement * ceil((end - start) / length - 1e-6)
        parts.append(np.linspace(start, end, count, endpoint=False))
    return np.concatenate([*parts, fixed[-1:]])


def nearest(grid: Array, places: Array) -> Index:
    return np.searchsorted((grid[:-1] + grid[1:]) / 2, places)


def scheme_of(layout: Layout, stations: Array, longitudinal: Index, refinement: int) -> Scheme:
    def at(places: Array) -> tuple[int, ...]:
        return tuple(nearest(stations, places).tolist())

    # Any section of a continuous girder may hog, so there both sides of the web are stiffened.
    lowest = 0 if len(layout.supports) > 2 else 1
    runs = tuple(
        (first, last, level)
        for piece, (first, last) in enumerate(pairwise(at(layout.splices)))
        for number in range(1, longitudinal[piece] + 1)
        for level in LONGITUDINAL_LEVELS[number][lowest:]
    )
    return Scheme(
        len(stations),
        at(layout.supports),
        at(layout.braces),
        at(layout.stiffeners),
        runs,
        refinement,
    )


@lru_cache(maxsize=4)
def topology_of(scheme: Scheme) -> Topology:
    labelled = sorted(
        (item for side in (-1, 1) for item in _patches(scheme, side)), key=lambda item: item[0]
    )
    mesh = mesh_patches([patch for _, patch in labelled], GRAIN)
    lattice = np.round(mesh.nodes, 9)
    order = np.argsort(lattice[:, 2] == DECK, kind="stable")
    parts = np.array([part for part, _ in labelled])[mesh.patch]
    return Topology(scheme, lattice[order], np.argsort(order)[mesh.quads], parts)


def _patches(scheme: Scheme, side: int) -> Iterator[tuple[Part, Patch]]:
    """One side's patches. Level plates face up, webs face -y and cross plates face +x."""
    fine = scheme.refinement

    def across(first: float, second: float) -> tuple[float, float]:
        return min(side * first, side * second), max(side * first, side * second)

    def level(
        i0: float, i1: float, j: tuple[float, float], k: int, cells: tuple[int, int]
    ) -> Patch:
        return Patch(((i0, j[0], k), (i1, j[0], k), (i1, j[1], k), (i0, j[1], k)), cells)

    def upright(i: int, j0: int, j1: int, k0: int, k1: int) -> Patch:
        low, high = across(j0, j1)
        corners = ((i, low, k0), (i, high, k0), (i, high, k1), (i, low, k1))
        return Patch(corners, (fine * (j1 - j0), fine * (k1 - k0)))

    last, web = scheme.stations - 1, side * WEB
    flange = across(WEB - FLANGE_TIP, WEB + FLANGE_TIP)
    yield Part.BOTTOM_FLANGE, level(0, last, flange, 0, (last, 4 * fine))
    yield Part.TOP_FLANGE, level(0, last, flange, TOP, (last, 4 * fine))
    corners = ((0, web, 0), (last, web, 0), (last, web, TOP), (0, web, TOP))
    yield Part.WEB, Patch(corners, (last, TOP * fine))
    for strip in (across(0, WEB), across(WEB, 2 * WEB)):
        yield Part.DECK, level(0, last, strip, DECK, (last, 3 * fine))
    for first, end, k in scheme.longitudinal:
        outstand = across(WEB, WEB + LONGITUDINAL_EDGE)
        yield Part.LONGITUDINAL_STIFFENER, level(first, end, outstand, k, (end - first, fine))

    inner = WEB - STIFFENER_EDGE
    for i in scheme.stiffeners:
        if i in scheme.supports:
            yield Part.BEARING_STIFFENER, upright(i, inner, WEB + STIFFENER_EDGE, 0, TOP)
        else:
            yield Part.TRANSVERSE_STIFFENER, upright(i, inner, WEB, 0, TOP)
    for i in scheme.braces:
        yield Part.CROSS_BEAM_WEB, upright(i, 0, inner, *CROSS_BEAM_LEVELS)
        for k in CROSS_BEAM_LEVELS:
            tips = (i - CROSS_BEAM_TIP, i + CROSS_BEAM_TIP)
            yield Part.CROSS_BEAM_FLANGE, level(*tips, across(0, WEB), k, (2 * fine, WEB * fine))
