"""Where a girder's supports, cross beams, splices, stiffeners and check points lie."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import ceil

import numpy as np

from checks.arrays import Array, Index

# A splice this near a cross beam is analysed at it; any nearer would leave a sliver of mesh.
SNAP = 5.0


@dataclass(frozen=True, eq=False)
class Layout:
    """Positions in mm from the left end, ascending.

    The check points `x` are the ends and quarter points of every bay between cross beams, and the
    splices. Cross beams and splices appear twice, left side first, so that each point lies in
    one span, one bay and one piece. They do not depend on the stiffener spacing.
    """

    supports: Array
    braces: Array  # cross beams, those at the supports included
    splices: Array  # the ends of the pieces, 0 and the length included
    stiffeners: Array  # every transverse stiffener, those at cross beams included
    x: Array
    side: Index  # -1: just left of x; +1: just right of x; 0: nothing jumps here
    span: Index
    bay: Index
    piece: Index

    @cached_property
    def mirrors_itself(self) -> bool:
        """Even mirrored blocks may not: rounding can move just one splice onto its cross beam."""
        return bool(np.allclose(self.x + self.x[::-1], self.x[-1], 0, 1e-3))


def lay_out(
    spans: Sequence[float],
    cross_beam_spacing: float,
    splices: Sequence[float],
    stiffener_spacings: Sequence[float],
) -> Layout:
    """Divide each span, then each bay, evenly. A bay takes the closest spacing of its pieces."""
    supports = np.concatenate([[0.0], np.cumsum(spans)])
    braces = _subdivide(supports, [cross_beam_spacing] * len(spans))
    ends = np.array(splices, dtype=float)
    nearest = braces[np.abs(ends[:, None] - braces).argmin(axis=1)]
    ends = np.where(np.abs(ends - nearest) <= SNAP, nearest, ends)

    breaks = np.union1d(braces, ends)
    quarters = _subdivide(braces, np.diff(braces) / 4)
    x, side = [], []
    for start, end in pairwise(breaks):
        inner = quarters[(quarters > start + SNAP) & (quarters < end - SNAP)]
        x += [start, *inner, end]
        side += [1, *[0] * len(inner), -1]
    inside = np.array(x) + 0.1 * np.array(side)
    span, bay, piece = (np.searchsorted(edges, inside) - 1 for edges in (supports, braces, ends))

    closest = np.full(len(braces) - 1, np.inf)
    np.minimum.at(closest, bay, np.asarray(stiffener_spacings, dtype=float)[piece])
    stiffeners = _subdivide(braces, closest)
    return Layout(supports, braces, ends, stiffeners, np.array(x), np.array(side), span, bay, piece)


def _subdivide(edges: Array, limits: Sequence[float] | Array) -> Array:
    parts = [
        # The allowance keeps a length converted from feet from gaining a part by rounding.
        np.linspace(start, end, max(1, ceil((end - start) / limit - 1e-6)), endpoint=False)
        for (start, end), limit in zip(pairwise(edges), limits, strict=True)
    ]
    return np.concatenate([*parts, edges[-1:]])
