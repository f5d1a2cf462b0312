"""Fully stressed design: give every group the area that its forces require, and analyse again.

Stage 1 of Sugimoto (1972). The later stages, in d_values and repair, hold some groups above their
needs by a floor, and resize the rest in the same way.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from checks.arrays import Array, Index, Mask

RUNAWAY = 1e14  # a growth of area that no design needs
ROUGH_TOLERANCE = 1e-5
_MOST_PASSES, _FEWEST_PASSES = 20_000, 3
_RESTLESS = 20  # changes of rule, after which a group is taken to be going round in a cycle


class Response(Protocol):
    """One analysis. Arrays run over the groups."""

    @property
    def areas(self) -> Array: ...
    @property
    def required(self) -> Array: ...
    @property
    def bounds(self) -> Array:
        """The part of `required` that doesn't come from stress."""

    @property
    def rates(self) -> Array:
        """The cost of a unit of area."""

    @property
    def picks(self) -> Index:
        """The material that each is cheapest in."""

    @property
    def excess(self) -> float:
        """The worst displacement over its limit."""

    def excess_slopes(self) -> Array: ...
    def coupling(self, groups: Index) -> Array:
        """A row for each of these: the slopes of the area that stress requires of it."""


class Structure(Protocol):
    def respond(self, areas: Array) -> Response: ...


@dataclass
class Budget:
    """Work, counted in analyses and not in seconds, so that a study always gives one answer."""

    left: float

    @property
    def spent(self) -> bool:
        return self.left <= 0


@dataclass(frozen=True, eq=False)
class Sized:
    areas: Array
    floors: Array
    held: Mask  # the groups that were given a floor to end a cycle
    basis: Response  # the analysis that the areas came from
    changes: Array  # of each area in the last pass, as a share of it
    passes: int
    runaway: bool = False  # the areas grew without end, and these are those of the first pass

    @property
    def cost(self) -> float:
        return float(self.basis.rates @ self.areas)

    def settled(self, tolerance: float) -> bool:
        return bool(self.changes.max() < tolerance)


def resize(
    structure: Structure, areas: Array, tolerance: float, budget: Budget, after: Sized | None = None
) -> Sized:
    """Until no area changes by `tolerance` of itself. Floors carry over from `after`.

    A group can swing for ever between two rules: a thin bar is compressed, and once thick enough
    for a strut it is not. Such a group is held at the larger of its two areas.
    """
    floors = after.floors if after else np.zeros(len(areas))
    held = after.held if after else np.zeros(len(areas), bool)
    swings, first, last = np.zeros(len(areas), int), None, None
    for passes in range(1, _MOST_PASSES + 1):
        basis = structure.respond(areas)
        budget.left -= 1
        if last:
            swung = (basis.bounds != last.basis.bounds) | (basis.picks != last.basis.picks)
            swings += swung
            if (restless := swung & (swings >= _RESTLESS) & (basis.required < areas)).any():
                floors, held = np.where(restless, areas, floors), held | restless
        new = np.maximum(basis.required, floors)
        last = Sized(new, floors, held, basis, np.abs(new - areas) / areas, passes)
        first, areas = first or last, new
        if not new.max() < RUNAWAY * first.areas.max():
            return Sized(first.areas, floors, held, first.basis, last.changes, passes, True)
        if last.settled(tolerance) or (budget.spent and passes >= _FEWEST_PASSES):
            break
    assert last
    return last
