"""A design's priced quantities, for both girders."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

Measure = Literal["t", "mm", "mm2", "each"]


@dataclass(frozen=True)
class Item:
    name: str
    grade: str  # empty unless it is bought at a grade's price
    quantity: float
    unit: Measure
    amount: float | None  # None where a price is missing
    co2: float  # t
    illustrative: bool  # the study gives no rate for it

    @property
    def rate(self) -> float | None:
        return None if self.amount is None else self.amount / self.quantity


@dataclass(frozen=True)
class Bill:
    items: tuple[Item, ...]
    weight: float  # t, webs and flanges
    other_weights: Mapping[str, float]  # t, such as "stiffeners" and "cross beams"
    material_cost: float | None  # of webs and flanges; None where a grade has no price
    total_cost: float | None
    co2: float  # t
    objective: float
