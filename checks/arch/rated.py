"""Numbers that carry their exact derivatives, so that each formula is written once."""

from dataclasses import dataclass

import numpy as np

from checks.arrays import Array


@dataclass(frozen=True, eq=False)
class Rated:
    value: Array
    rates: Array  # (variables, *value.shape): the derivatives by each variable's logarithm

    def __add__(self, other: "Rated") -> "Rated":
        return Rated(self.value + other.value, self.rates + other.rates)

    def __sub__(self, other: "Rated") -> "Rated":
        return self + other * -1.0

    def __mul__(self, other: "Rated | Array | float") -> "Rated":
        if not isinstance(other, Rated):
            return Rated(self.value * other, self.rates * other)
        return Rated(self.value * other.value, self.rates * other.value + self.value * other.rates)

    def __truediv__(self, other: "Rated | float") -> "Rated":
        return self * other**-1.0

    def __pow__(self, power: float) -> "Rated":
        return Rated(self.value**power, power * self.value ** (power - 1) * self.rates)

    def at_most(self, other: "Rated") -> "Rated":
        less = self.value <= other.value
        return Rated(
            np.where(less, self.value, other.value), np.where(less, self.rates, other.rates)
        )

    @property
    def relative_rates(self) -> Array:
        return self.rates / self.value


def variables(values: Array) -> list[Rated]:
    """One for each entry along the first axis."""
    own = np.eye(len(values)).reshape(len(values), len(values), *[1] * (values.ndim - 1))
    return [Rated(value, marks * value) for value, marks in zip(values, own, strict=True)]
