"""The outcome of one clause along a girder."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from checks.arrays import Array, Mask, Real

# Values are held in N and mm; a report converts them by their dimension.
Dimension = Literal[
    "", "length", "area", "modulus", "inertia", "force", "line_load", "stress", "moment"
]
LimitState = Literal["proportions", "construction", "service", "fatigue", "strength", "details"]

# The ratio where nothing is left to resist with, so that no ratio is negative or infinite.
EXHAUSTED = 99.0


@dataclass(frozen=True, eq=False)
class Term:
    """A symbol of a formula. Its value broadcasts against the check's demand."""

    value: Real
    dimension: Dimension = ""
    meaning: str = ""


@dataclass(frozen=True, eq=False)
class Working:
    """A check as a person would redo it with a calculator, in N and mm.

    Each step is "symbol = expression". Expressions use the terms, earlier steps, numbers, pi,
    + - * / ^, and sqrt, min, max and abs. The last two steps define `demand` and `capacity`.
    `terms` holds every input, and may hold a step's symbol to give its dimension and meaning.
    """

    steps: tuple[str, ...]
    terms: Mapping[str, Term]
    load: str = ""  # the combination that governs, in words
    envelopes: tuple[str, ...] = ()  # the traffic effects that it uses, as "moment.ll_max"


@dataclass(frozen=True, eq=False)
class Check:
    """Arrays broadcast to (..., points), over `Layout.x`."""

    clause: str
    name: str
    limit_state: LimitState
    dimension: Dimension
    demand: Real
    capacity: Real
    applies: Mask | bool = True
    # False: the rule is from memory, and neither a source nor a published case confirms it.
    confirmed: bool = True
    # Where the capacity jumps with the plate sizes: a ratio without the jump, for a search to
    # follow. It is at most 1 exactly where `ratio` is.
    continuous_ratio: Array | None = None
    # The detail was sized to pass, in steps, so a search over the plates leaves it out.
    sized: bool = False
    # The working at one point of a single girder.
    explain: Callable[[int], Working] | None = field(default=None, repr=False)
    # Plates can cure it only as ballast or the like, which a search tries only as a last resort.
    indirect: bool = False

    @property
    def ratio(self) -> Array:
        demand = np.maximum(self.demand, 0.0)
        capacity = np.maximum(self.capacity, np.maximum(demand / EXHAUSTED, 1e-300))
        # A 22 mm flange is 1.1 times a 20 mm web, though binary fractions make it a hair less.
        ratio = demand / capacity
        return np.where(self.applies, np.where(np.abs(ratio - 1) < 1e-14, 1.0, ratio), 0.0)


@dataclass(frozen=True)
class Notice:
    """Something that a reader must be told. A refusal stops the study as bad input."""

    level: Literal["note", "warning", "refusal"]
    clause: str
    text: str
