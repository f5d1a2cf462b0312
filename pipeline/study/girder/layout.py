"""Blocks for a study that gives none: one over each pier, and as few as will ship between."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from checks.arrays import Array
from checks.layout import lay_out

USUAL_LENGTH = 36_000.0  # of a block, where the shop sets no limit
ONE_BLOCK_SPAN = 24_000.0  # a longer simple span saves steel by lighter ends
PIER_REACH = (0.15, 0.3)  # of the span: the least and greatest that a pier block takes
SHORTEST = 1000.0


class NoLayout(Exception):
    """The quarter points of the bays are too far apart for blocks so short."""


def proposed_blocks(
    spans: Sequence[float], cross_beam_spacing: float, symmetric: bool, longest: float | None
) -> list[tuple[str, float]]:
    """Each block's name and end. The ends lie on quarter points of the bays."""
    length = sum(spans)
    layout = lay_out(spans, cross_beam_spacing, (0.0, length), (cross_beam_spacing,))
    grid, limit = np.unique(layout.x), (longest or USUAL_LENGTH) + 1e-6
    piers = [
        _pier_block(grid, at, reach, limit)
        for at, reach in zip(layout.supports[1:-1], _hogging_reaches(spans), strict=True)
    ]
    edges = [0.0, *(end for pier in piers for end in pier), length]
    fewest = 3 if len(spans) == 1 and length > ONE_BLOCK_SPAN else 1
    blocks: list[tuple[str, float]] = []
    for number, (start, end) in enumerate(zip(edges[::2], edges[1::2], strict=True), 1):
        central = symmetric and start < length / 2 < end
        ends = _divided(grid, start, end, limit, fewest, central)
        parts = [f".{part}" for part in range(1, len(ends) + 1)] if len(ends) > 1 else [""]
        blocks += [(f"span {number}{part}", at) for part, at in zip(parts, ends, strict=True)]
        if number <= len(piers):
            blocks.append((f"pier {number}", piers[number - 1][1]))
    if symmetric:
        left = [block for block in blocks if block[1] < length / 2]
        blocks = [*left, (blocks[len(left)][0], length / 2)]
    return [(name, round(end, 6)) for name, end in blocks]


def _hogging_reaches(spans: Sequence[float]) -> Array:
    """(piers, 2): how far to each side an even load hogs a prismatic beam, within `PIER_REACH`."""
    lengths = np.array(spans)
    left, right = lengths[:-1], lengths[1:]
    three_moments = np.diag(2 * (left + right))
    inner = np.arange(len(left) - 1)
    three_moments[inner, inner + 1] = three_moments[inner + 1, inner] = right[:-1]
    moments = np.pad(np.linalg.solve(three_moments, -(left**3 + right**3) / 4), 1)

    def reach(near: Array, far: Array, span: Array) -> Array:
        shear = span / 2 + (far - near) / span
        discriminant = shear**2 + 2 * near
        sags = (discriminant > 0) & (shear > 0)
        zero = np.where(sags | (near > 0), shear - np.sqrt(np.abs(discriminant)), span)
        return np.asarray(np.clip(zero, PIER_REACH[0] * span, PIER_REACH[1] * span))

    piers = moments[1:-1]
    return np.column_stack([reach(piers, moments[:-2], left), reach(piers, moments[2:], right)])


def _pier_block(grid: Array, pier: float, reach: Array, limit: float) -> tuple[float, float]:
    """The two points nearest to those wanted that are close enough together to ship."""
    before, after = pier - grid[grid < pier - 1][::-1], grid[grid > pier + 1] - pier
    wanted = reach * min(1.0, limit / reach.sum())
    # Rounded, so that mirror images break a tie alike.
    misses = np.round((before[:, None] - wanted[0]) ** 2 + (after - wanted[1]) ** 2)
    fits = before[:, None] + after <= limit
    if np.allclose(reach[0], reach[1]) and np.allclose(before[0], after[0]):
        fits &= np.isclose(before[:, None], after)
    if not fits.any():
        raise NoLayout
    left, right = np.unravel_index(np.where(fits, misses, np.inf).argmin(), fits.shape)
    return float(pier - before[left]), float(pier + after[right])


def _divided(
    grid: Array, start: float, end: float, limit: float, fewest: int, central: bool
) -> list[float]:
    """The ends of the fewest nearly even parts. A `central` stretch has no splice at its middle."""
    inside = grid[(grid > start - 1) & (grid < end + 1)]
    for count in range(fewest, len(inside), 2 if central else 1):
        even = np.linspace(start, end, count + 1)
        cuts = inside[np.abs(even[:, None] - inside).argmin(axis=1)]
        if central:
            half = cuts[: len(cuts) // 2]
            cuts = np.concatenate([half, start + end - half[::-1]])
        if all(SHORTEST <= b - a <= limit for a, b in pairwise(cuts)):
            return [*cuts[1:-1].tolist(), end]
    raise NoLayout
