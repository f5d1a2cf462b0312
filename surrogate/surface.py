"""A fitted surface as plain arrays, so that it predicts and is stored without scikit-learn."""

import zlib
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Index = NDArray[np.int64]

_VERSION = 1
# Each stored array's axes: inputs, products, centres, terms, patterns and outputs.
_AXES = {
    "origin": "n",
    "gains": "n",
    "first": "q",
    "second": "q",
    "centres": "cn",
    "lengths": "n",
    "weights": "tr",
    "patterns": "rm",
    "mean": "m",
}


@dataclass(frozen=True, eq=False)
class Surface:
    """outputs = mean + terms(u) @ weights @ patterns, where u = (inputs - origin) · gains.

    The terms are 1, each u, each product u[first]·u[second], and for each centre the bell
    exp(-½ |(u - centre) / lengths|²). There are never more patterns than samples, which keeps a
    surface of many terms and many outputs small.
    """

    origin: Array
    gains: Array
    first: Index
    second: Index
    centres: Array
    lengths: Array
    weights: Array
    patterns: Array
    mean: Array

    def predict(self, inputs: Array) -> Array:
        """The outputs, (k, m), at each row of `inputs`, (k, n)."""
        inputs = np.asarray(inputs, float)
        if inputs.ndim != 2 or inputs.shape[1] != len(self.origin):
            raise ValueError(
                f"this surface takes rows of {len(self.origin)} inputs, not shape {inputs.shape}"
            )
        u = (inputs - self.origin) * self.gains
        terms = [np.ones((len(u), 1)), polynomial_terms(u, self.first, self.second)]
        if len(self.centres):
            gaps = squared_distances(u / self.lengths, self.centres / self.lengths)
            terms.append(np.exp(-0.5 * gaps))
        outputs: Array = np.hstack(terms) @ self.weights @ self.patterns
        outputs += self.mean
        return outputs

    def to_arrays(self) -> dict[str, NDArray[Any]]:
        """Named arrays of numbers, with a version and a checksum, as `numpy.savez` takes them."""
        arrays = {field.name: getattr(self, field.name) for field in fields(self)}
        return {"version": np.array(_VERSION), "checksum": np.array(_checksum(arrays)), **arrays}

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, NDArray[Any]]) -> "Surface":
        """The surface that `to_arrays` gave. Raises ValueError for a damaged or newer one."""
        version = _stored(arrays, "version", 0)
        if version > _VERSION:
            raise ValueError(
                f"the surface is in format {version}, and this release reads up to {_VERSION}: "
                "upgrade, or fit it again"
            )
        if version != _VERSION:
            raise _damaged(f"there is no format {version}")
        found = {name: _stored(arrays, name, len(axes)) for name, axes in _AXES.items()}
        _check_shapes(found)
        if _stored(arrays, "checksum", 0) != _checksum(found):
            raise _damaged("its numbers don't match its checksum")
        typed: dict[str, Any] = {
            name: array.astype(np.int64 if _AXES[name] == "q" else float)
            for name, array in found.items()
        }
        return cls(**typed)


def polynomial_terms(u: Array, first: Index, second: Index) -> Array:
    return np.hstack([u, u[:, first] * u[:, second]])


def squared_distances(rows: Array, others: Array) -> Array:
    gaps: Array = (rows**2).sum(axis=1)[:, None] + (others**2).sum(axis=1) - 2 * rows @ others.T
    return gaps


def _stored(arrays: Mapping[str, NDArray[Any]], name: str, dimensions: int) -> NDArray[Any]:
    if name not in arrays:
        raise _damaged(f"'{name}' is missing")
    array = np.asarray(arrays[name])
    if array.dtype.kind not in "iuf" or array.ndim != dimensions or not np.isfinite(array).all():
        raise _damaged(f"'{name}' is not a {dimensions}-dimensional array of finite numbers")
    return array


def _check_shapes(arrays: Mapping[str, NDArray[Any]]) -> None:
    sizes = {"t": 1 + sum(len(arrays[name]) for name in ("origin", "first", "centres"))}
    for name, axes in _AXES.items():
        for axis, size in zip(axes, arrays[name].shape, strict=True):
            if sizes.setdefault(axis, size) != size:
                raise _damaged(f"the shape of '{name}' doesn't fit the other arrays")


def _checksum(arrays: Mapping[str, NDArray[Any]]) -> int:
    checksum = 0
    for name in _AXES:
        checksum = zlib.crc32(arrays[name].astype("<f8").tobytes(), checksum)
    return checksum


def _damaged(cause: str) -> ValueError:
    return ValueError(f"the surface is damaged: {cause}")
