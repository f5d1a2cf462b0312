"""Values that carry their formula, so that a clause and its working stand side by side."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import reduce

import numpy as np

from checks.arrays import Array, Mask, Real
from checks.check import Check, Dimension, LimitState, Working
from checks.jshb.glossary import GLOSSARY
from checks.working import at, working_at


@dataclass(frozen=True, eq=False, slots=True)
class Figure:
    """The last step is a bare expression: whoever takes the figure as an input names it."""

    value: Array
    steps: tuple[str, ...] = ()
    inputs: Mapping[str, "Real | Figure"] = field(default_factory=dict)
    load: str = ""
    envelopes: tuple[str, ...] = ()
    # Where the formula differs from point to point: the figure that governs at a point.
    governing: Callable[[int], "Figure"] | None = None


def figure(value: Real, /, *steps: str, **inputs: Real | Figure) -> Figure:
    return Figure(np.asarray(value), steps, inputs)


def given(symbol: str, value: Real) -> Figure:
    return figure(value, symbol, **{symbol: value})


def constant(value: float) -> Figure:
    return figure(value, f"{value:g}")


def greatest(*figures: Figure) -> Figure:
    return Figure(
        reduce(np.maximum, (each.value for each in figures)),
        governing=lambda point: max(figures, key=lambda each: at(each.value, point)),
    )


def explain(demand: Figure, capacity: Figure, point: int) -> Working:
    steps: list[str] = []
    values: dict[str, Real] = {}
    parts = [*_unfold("demand", demand, point), *_unfold("capacity", capacity, point)]
    for symbol, part in parts:
        steps += [*part.steps[:-1], f"{symbol} = {part.steps[-1]}"]
        values |= {name: v for name, v in part.inputs.items() if not isinstance(v, Figure)}
    steps = sorted(dict.fromkeys(steps), key=lambda step: step.startswith(("demand", "capacity")))
    load = "; ".join(dict.fromkeys(part.load for _, part in parts if part.load))
    envelopes = dict.fromkeys(name for _, part in parts for name in part.envelopes)
    return working_at(point, steps, values, GLOSSARY, load, tuple(envelopes))


def _unfold(symbol: str, root: Figure, point: int) -> Iterator[tuple[str, Figure]]:
    """Each figure with its symbol, inputs first."""
    while root.governing:
        root = root.governing(point)
    for name, value in root.inputs.items():
        if isinstance(value, Figure):
            yield from _unfold(name, value, point)
    yield symbol, root


@dataclass(frozen=True)
class Clause:
    number: str
    confirmed: bool = False

    def check(
        self,
        name: str,
        limit_state: LimitState,
        dimension: Dimension,
        demand: Figure,
        capacity: Figure,
        *,
        applies: Mask | bool = True,
        sized: bool = False,
        continuous_ratio: Array | None = None,
    ) -> Check:
        return Check(
            self.number,
            name,
            limit_state,
            dimension,
            demand.value,
            capacity.value,
            applies,
            self.confirmed,
            continuous_ratio,
            sized,
            lambda point: explain(demand, capacity, point),
        )
