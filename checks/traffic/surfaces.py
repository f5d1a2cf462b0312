"""Influence surfaces made continuous, so that placing a load needs no special cases."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_array

from checks.arrays import Array, Index
from checks.loads import Influence

# A jump becomes a ramp that reaches this fraction of the bridge's length to either side.
_RAMP = 1e-9


@dataclass(frozen=True, eq=False)
class Surfaces:
    """Bilinear, and zero off the bridge. A shear jump has a node on each side."""

    at: Array  # (responses,)
    x: Array
    y: Array
    values: Array  # (nx, responses, ny)

    def __neg__(self) -> "Surfaces":
        return replace(self, values=-self.values)

    def take(self, responses: Index) -> "Surfaces":
        return replace(self, at=self.at[responses], values=self.values[:, responses])

    def across(self, y: Array) -> Array:
        """(len(y), ny): the weights that read a surface at each `y`."""
        index, fraction = locate(self.y, y)
        return np.asarray(
            np.maximum(1 - np.abs((index + fraction)[:, None] - np.arange(len(self.y))), 0.0)
        )

    def lines(self, weights: Array) -> Array:
        """(nx, responses, len(weights)): influence lines, for weights such as `across` gives."""
        lines = self.values.reshape(-1, len(self.y)) @ weights.T
        return lines.reshape(len(self.x), len(self.at), len(weights))

    @property
    def tributary(self) -> Array:
        """The weights that integrate a line along the bridge."""
        padded = np.concatenate([self.x[:1], self.x, self.x[-1:]])
        return (padded[2:] - padded[:-2]) / 2


def resample(influence: Influence, responses: slice = slice(None)) -> Surfaces:
    at, x = influence.at[responses], influence.x
    values = influence.values[responses].transpose(1, 0, 2)
    ramp = _RAMP * x[-1]
    if influence.step is not None:
        x = np.unique(np.clip(np.concatenate([x, at - ramp, at + ramp]), ramp, x[-1] - ramp))
        values = np.asarray(interpolation(influence.x, x) @ values.reshape(len(values), -1))
        left = np.where(np.abs(at - x[:, None]) < ramp / 2, 0.5, x[:, None] < at)
        values = values.reshape(len(x), len(at), -1) - left[:, :, None] * influence.step
    padded = np.zeros((len(x) + 2, *values.shape[1:]))
    padded[1:-1] = values
    return Surfaces(at, np.concatenate([[-ramp], x, [influence.x[-1] + ramp]]), influence.y, padded)


def locate(nodes: Array, points: Array) -> tuple[Index, Array]:
    """The interval that holds each point, and how far along it. Beyond an end is at that end."""
    index = np.searchsorted(nodes[1:-1], points)
    start = nodes[index]
    return index, np.clip((points - start) / (nodes[index + 1] - start), 0.0, 1.0)


def interpolation(nodes: Array, points: Array) -> "csr_array[np.float64]":
    """The matrix that interpolates values at `nodes` linearly to `points`."""
    index, fraction = locate(nodes, points)
    weights, columns = np.repeat(fraction, 2), np.repeat(index, 2)
    weights[::2] = 1 - fraction
    columns[1::2] += 1
    rows = np.arange(0, len(weights) + 1, 2)
    return csr_array((weights, columns, rows), shape=(len(points), len(nodes)))
