"""A continuous beam's influence lines, by flexibility."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from fem.model import Array, Index

_SAME_PLACE = 1e-8  # of the length


class Beam:
    """On rigid supports, in any consistent units. Sagging and downward are positive.

    Each row of `stiffness` is a piece's end, its EI and, if it deforms in shear, its GA. Effects
    can be read at the supports and at `points`. Influence lines, (places, nodes), are exact at
    the nodes `x`, which are at most `step` apart.
    """

    def __init__(
        self,
        spans: Sequence[float],
        stiffness: ArrayLike | None = None,
        points: ArrayLike = (),
        step: float | None = None,
    ) -> None:
        self.supports = np.concatenate([[0.0], np.cumsum(spans)])
        length = self.supports[-1]
        ends, bending, *shear = np.array([(length, 1.0)] if stiffness is None else stiffness).T
        step = step or min(spans) / 100
        fixed = np.unique(np.concatenate([self.supports, ends, np.ravel(points)]))
        fixed = fixed[np.diff(fixed, prepend=-1.0) > 0.1 * _SAME_PLACE * length]
        parts = [
            np.linspace(a, b, int(np.ceil((b - a) / step - 1e-6)) or 1, endpoint=False)
            for a, b in pairwise(fixed)
        ]
        self.x: Array = np.concatenate([*parts, [length]])
        self.middles = (self.x[1:] + self.x[:-1]) / 2
        self._piece = np.searchsorted(ends[:-1], self.middles)
        self._bending, self._shear = 1 / bending, 1 / shear[0] if shear else 0 * bending

    def moment(self, at: ArrayLike) -> Array:
        return self._moments[self._nodes(at)]

    def deflection(self, at: ArrayLike) -> Array:
        return self._work(self._released[:, self._nodes(at)]).T @ self._moments

    def reaction(self) -> Array:
        slopes = np.diff(self.moment(self.supports), axis=0) / np.diff(self.supports)[:, None]
        return self._hats + np.diff(slopes, axis=0, prepend=0.0, append=0.0)

    def shear(self, at: ArrayLike, side: ArrayLike = 1) -> Array:
        """The reactions left of the cut: take 1 off for a force that is left of it too."""
        return self.left_of(at, side)[:, self._nodes(self.supports)] @ self.reaction()

    def left_of(self, at: ArrayLike, side: ArrayLike = 1) -> Array:
        """1 at the nodes that lie left of each cut, which is just to that side of its place."""
        beside = np.where(np.asarray(side) < 0, -_SAME_PLACE, _SAME_PLACE) * self.x[-1]
        return np.asarray(self.x < (np.atleast_1d(at) + beside)[:, None], dtype=float)

    def relief(self, tension: Array) -> Array:
        """(node, loaded node): the forces that a string takes off the beam that it is tied to.

        `tension` is by element. St Venant torsion relieves warping in just this way.
        """
        slopes = np.diff(np.eye(len(self.x)), axis=0)
        string = slopes.T @ ((tension / np.diff(self.x))[:, None] * slopes)
        coupled = string @ self.deflection(self.x)
        return np.linalg.solve(np.eye(len(self.x)) + coupled, coupled).astype(float)

    def lines(self, quantity: str, at: ArrayLike, side: ArrayLike = 1) -> Array:
        if quantity == "reaction":
            return self.reaction()
        if quantity == "shear":
            return self.shear(at, side)
        return {"moment": self.moment, "deflection": self.deflection}[quantity](at)

    def stretch(self, intensity: Array | float, start: float = 0.0, end: float = np.inf) -> Array:
        """A load from `start` to `end`, as its mean intensity on each element."""
        return intensity * np.diff(np.clip(self.x, start, end)) / np.diff(self.x)

    def effect(
        self, quantity: str, intensity: Array | float, at: ArrayLike = (), side: ArrayLike = 1
    ) -> Array:
        """Of a load along the beam: one intensity, or one for each element."""
        forces = intensity * np.diff(self.x)
        lines = self.lines(quantity, at, side)
        total: Array = (lines[:, 1:] + lines[:, :-1]) / 2 @ forces
        if quantity == "shear":
            total -= (self.middles < np.atleast_1d(at)[:, None]) @ forces
        return total

    def _work(self, moments: Array) -> Array:
        """The matrix W times `moments`, where a' W b is the virtual work of a through b."""
        return self._integral(moments, self._bending, self._shear)

    def _integral(self, moments: Array, on_values: Array, on_slopes: Array) -> Array:
        """As `_work`, for any flexibilities by piece."""
        sizes = np.diff(self.x)
        weight = (on_values[self._piece] * sizes / 6)[:, None]
        sheared = (on_slopes[self._piece] / sizes)[:, None] * np.diff(moments, axis=0)
        work = np.zeros_like(moments)
        work[:-1] += weight * (2 * moments[:-1] + moments[1:]) - sheared
        work[1:] += weight * (moments[:-1] + 2 * moments[1:]) + sheared
        return work

    @cached_property
    def _hats(self) -> Array:
        """(supports, nodes): 1 at each support, falling to 0 at its neighbours."""
        return np.array([np.interp(self.x, self.supports, r) for r in np.eye(len(self.supports))])

    @cached_property
    def _released(self) -> Array:
        """Moments (node, loaded node) with a hinge over every pier."""
        near, far = np.minimum.outer(self.x, self.x), np.maximum.outer(self.x, self.x)
        by_span = (
            np.maximum(near - a, 0) * np.maximum(b - far, 0) / (b - a)
            for a, b in pairwise(self.supports)
        )
        return np.asarray(sum(by_span))

    @cached_property
    def _moments(self) -> Array:
        piers = self._hats[1:-1].T
        work = self._work(piers).T
        return self._released - piers @ np.linalg.solve(work @ piers, work @ self._released)

    def _nodes(self, at: ArrayLike) -> Index:
        wanted = np.atleast_1d(np.asarray(at, dtype=float))
        nodes = np.searchsorted(self.middles, wanted)
        if np.abs(self.x[nodes] - wanted).max(initial=0) > _SAME_PLACE * self.x[-1]:
            raise ValueError("an effect can be read only at a support or at one of the points")
        return nodes


class OpposedBeam(Beam):
    """One of two girders that bend in opposite senses, under a deck that joins them.

    The deck then bends in plan too. Where the piers restrain that, each girder takes an axial
    force at the deck's level, which is also the level that moments are taken about.

    `stiffness` has three more columns: EA, the depth of the neutral axis below the deck, and the
    stiffness against a change in the axial force, which shears the deck.
    """

    def __init__(
        self, spans: Sequence[float], stiffness: Array, points: ArrayLike, step: float
    ) -> None:
        super().__init__(spans, stiffness[:, :3], points, step)
        stretching, lever, plan_shear = stiffness[:, 3:].T
        piers, coupling = self._hats[1:-1].T, lever * self._bending
        self._coupled = self._integral(piers, coupling, 0 * coupling)
        self._axial = piers.T @ self._integral(
            piers, lever * coupling + 1 / stretching, 1 / plan_shear
        )

    def _work(self, moments: Array) -> Array:
        axial = np.linalg.solve(self._axial, self._coupled.T @ moments)
        return super()._work(moments) - self._coupled @ axial
