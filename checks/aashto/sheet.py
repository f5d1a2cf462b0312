"""Turn a clause's arrays into a `Check` whose working is written only when a report asks.

Load combinations are stacked on a first axis, ahead of the designs and the points.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from checks.aashto.symbols import GLOSSARY
from checks.arrays import Array, Index, Mask, Real
from checks.check import Check, Dimension, LimitState, Working
from checks.working import at, working_at


@dataclass(frozen=True)
class Sheet:
    """Part of a working. Sheets add up in the order in which their steps are worked."""

    steps: tuple[str, ...] = ()
    values: Mapping[str, float] = field(default_factory=dict)
    load: str = ""
    envelopes: tuple[str, ...] = ()

    def __add__(self, other: "Sheet") -> "Sheet":
        return Sheet(
            self.steps + other.steps,
            {**self.values, **other.values},
            self.load or other.load,
            tuple(dict.fromkeys(self.envelopes + other.envelopes)),
        )

    def under(self, load: str, *envelopes: str) -> "Sheet":
        return replace(self, load=load, envelopes=envelopes)

    def known(self, symbol: str) -> float:
        """The value that the steps so far give a symbol."""
        working = working_at(0, (*self.steps, f"demand = {symbol}"), self.values, GLOSSARY)
        return float(working.terms["demand"].value)


@dataclass(frozen=True)
class Place:
    """One girder's point (or piece, bay or support) under one load combination."""

    index: int
    case: int = 0

    def __call__(self, value: Real | Index | Mask) -> float:
        array = np.asarray(value)
        return at(array[min(self.case, len(array) - 1)] if array.ndim == 2 else array, self.index)

    def among(self, of_point: Index) -> "Place":
        """The piece, bay or support that this point belongs to."""
        return Place(int(of_point[self.index]), self.case)

    def sheet(self, *steps: str, **values: Real | Index | Mask) -> Sheet:
        return Sheet(steps, {symbol: self(value) for symbol, value in values.items()})


Writer = Callable[[Place], Sheet]


@dataclass(frozen=True)
class Rule:
    """What a check is called, and how it ends: its demand and capacity in symbols."""

    clause: str
    name: str
    limit_state: LimitState
    dimension: Dimension
    demand: str
    capacity: str
    confirmed: bool = True
    sized: bool = False

    def check(
        self,
        demand: Real,
        capacity: Real,
        write: Writer,
        applies: Mask | bool = True,
        continuous: Array | None = None,
    ) -> Check:
        """Under one load combination."""
        return self._check(demand, capacity, lambda i: write(Place(i)), applies, continuous)

    def worst(
        self,
        demand: Array,
        capacity: Array,
        write: Writer,
        applies: Mask | bool = True,
        continuous: Array | None = None,
    ) -> Check:
        """Under the worst of the stacked combinations. The demand must not be negative."""
        if capacity.ndim < demand.ndim:
            worst_demand, its_capacity = demand.max(axis=0), capacity
        else:
            ratio = demand / capacity
            governs = ratio == ratio.max(axis=0)
            worst_demand = (demand * governs).max(axis=0)
            its_capacity = (capacity * governs).max(axis=0)

        def sheet(point: int) -> Sheet:
            places = [Place(point, case) for case in range(len(demand))]
            return write(max(places, key=lambda p: (p(demand) / p(capacity), p(capacity))))

        return self._check(worst_demand, its_capacity, sheet, applies, continuous)

    def _check(
        self,
        demand: Real,
        capacity: Real,
        sheet: Callable[[int], Sheet],
        applies: Mask | bool,
        continuous: Array | None,
    ) -> Check:
        def explain(point: int) -> Working:
            page = sheet(point)
            steps = (*page.steps, f"demand = {self.demand}", f"capacity = {self.capacity}")
            ends = {"demand": (self.dimension, "demand"), "capacity": (self.dimension, "capacity")}
            return working_at(
                0, steps, page.values, {**GLOSSARY, **ends}, page.load, page.envelopes
            )

        return Check(
            self.clause,
            self.name,
            self.limit_state,
            self.dimension,
            demand,
            capacity,
            applies,
            self.confirmed,
            continuous,
            self.sized,
            explain,
        )


def softened(ratio: Array) -> Array:
    """Logarithmic above 1, so that a buckled flange neither swamps a search nor looks flat."""
    return np.minimum(ratio, 1.0) + np.log(np.maximum(ratio, 1.0))


def spread_check(check: Check, of_point: Index, applies: Mask | bool = True) -> Check:
    """A check worked by bay or by support, at the points that belong to each."""
    write = check.explain
    assert write is not None

    def spread(values: Real) -> Array:
        return np.asarray(values).take(of_point, axis=-1)

    continuous = check.continuous_ratio
    return replace(
        check,
        demand=spread(check.demand),
        capacity=spread(check.capacity),
        applies=applies,
        continuous_ratio=None if continuous is None else spread(continuous) * applies,
        explain=lambda point: write(int(of_point[point])),
    )
