"""The problem, and the two bounds that any solver's output can be turned into.

    maximize f   subject to   matrix·forces = f × load,   each pair of forces within a unit disc

No bound rests on a solver's tolerance. Forces are put back into balance and scaled to the yield
limit; a motion, which is a vector of the equations' duals, goes through the work equation.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from checks.arrays import Array, Index
from checks.bending_torsion import YieldRule
from pipeline.search.limit.balance import Balance


@dataclass(frozen=True, eq=False)
class Safe:
    """A lower bound, with forces that carry it."""

    factor: float
    forces: Array


@dataclass(frozen=True, eq=False)
class Unsafe:
    """An upper bound, with a motion that collapses under it."""

    factor: float
    motion: Array
    flows: Array


@dataclass(frozen=True, eq=False)
class LimitProblem:
    """Some forces must balance the load, and every force must be in a pair."""

    matrix: csr_array
    load: Array
    pairs: Index  # (discs, 2): columns of the matrix
    rule: YieldRule
    flows: Callable[[Array], Array]  # shares out matrixᵀ·motion among the discs, as (discs, 2)

    @cached_property
    def _balance(self) -> Balance:
        return Balance(self.matrix)

    @cached_property
    def first(self) -> Safe:
        """A bound that needs no search. Solvers measure the factor in units of this one."""
        return self.safe(1.0, np.zeros(self.matrix.shape[1]))

    @cached_property
    def unit_load(self) -> Array:
        return self.first.factor * self.load

    def safe(self, factor: float, forces: Array) -> Safe:
        forces = forces + self._balance.forces(factor * self.load - self.matrix @ forces)
        worst = float(self.rule.utilization(*forces[self.pairs].T).max())
        return Safe(float(factor) / worst, forces / worst)

    def unsafe(self, motion: Array) -> Unsafe:
        """The motion comes back scaled so that the load does unit work."""
        motion = motion / (self.load @ motion)
        flows = self.flows(self.matrix.T @ motion)
        return Unsafe(float(self.rule.work(*flows.T).sum()), motion, flows)

    def rough(self) -> "Bracket":
        """Bounds to start from."""
        return Bracket(self.first, self.unsafe(self.load))


@dataclass(frozen=True, eq=False)
class Bracket:
    lower: Safe
    upper: Unsafe

    @property
    def excess(self) -> float:
        """δ: the safe forces, scaled up to the upper bound, reach m² + t² = 1 + δ."""
        return max((self.upper.factor / self.lower.factor) ** 2 - 1, 0.0)

    def tightened(self, lower: Safe, upper: Unsafe) -> "Bracket":
        return Bracket(
            lower if lower.factor > self.lower.factor else self.lower,
            upper if upper.factor < self.upper.factor else self.upper,
        )


@dataclass(frozen=True)
class Round:
    """One linear program, and the best bounds once it was solved."""

    planes: int
    lower: float
    upper: float
    centred: bool  # its planes were placed around a centred state
