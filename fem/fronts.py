"""Cholesky factorization of a long structure, as a chain of small dense matrices.

Nodes come in slices, and an element touches at most two neighbouring ones. Each slice is a front
whose parent is the next slice. Nodes that no other slice touches, such as a cross beam's, form a
front of their own, whose parent is their slice. A front couples to its parent alone, so the work
and the memory grow in line with the length.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.linalg import blas, lapack

from fem.model import FREEDOMS, Array, Index, Mask
from fem.solver import LEAST_PIVOT


class LostPivotError(ArithmeticError):
    def __init__(self, unknown: int) -> None:
        self.unknown = unknown


@dataclass(frozen=True)
class Front:
    rows: slice  # its unknowns
    parent: int  # the last front is its own parent, and couples to nothing
    start: int  # in the storage: its square matrix, then its coupling to the parent
    size: int
    parent_size: int
    on_chain: bool


class Pattern:
    """Where each element's entries go. It depends on the connections alone."""

    def __init__(self, quads: Index, slices: Index) -> None:
        reach = np.ptp(slices[quads], axis=1)
        if reach.max() > 1:
            raise ValueError(f"element {reach.argmax()} touches slices that are not neighbours")
        used = np.flatnonzero(np.bincount(quads.ravel(), minlength=len(slices)))
        on_chain = np.zeros(len(slices), dtype=bool)
        on_chain[quads[reach == 1]] = True
        # Last slice first: a load near the start then skips most of the forward substitution.
        keys = 2 * (slices.max() - slices[used]) + on_chain[used]
        order = np.argsort(keys, kind="stable")
        self.nodes = used[order]
        front_keys, first, counts = np.unique(keys[order], return_index=True, return_counts=True)
        chain = np.flatnonzero(front_keys % 2)
        last = len(first) - 1
        parent = np.append(chain, last)[np.searchsorted(chain, np.arange(last + 1), side="right")]
        size = FREEDOMS * counts
        parent_size = np.append(size[parent[:-1]], 0)
        start = np.concatenate([[0], np.cumsum(size * (size + parent_size))])
        self.storage = int(start[-1])
        self.fronts = [
            Front(slice(row, row + own), above, at, own, other, bool(chained))
            for row, above, at, own, other, chained in np.column_stack(
                [FREEDOMS * first, parent, start[:-1], size, parent_size, front_keys % 2]
            ).tolist()
        ]

        # Each pair of an element's nodes gives a 6 x 6 block. Keep those of the lower triangle.
        position = np.zeros(len(slices), dtype=np.intp)
        position[self.nodes] = np.arange(len(used))
        row, column = np.repeat(position[quads], 4, axis=1), np.tile(position[quads], 4)
        lower = np.flatnonzero(row >= column)
        pairs = (column * len(used) + row).ravel()[lower]
        order = np.argsort(pairs, kind="stable")
        self._element, self._corner_pair = np.divmod(lower[order], 16)
        pairs, begins = np.unique(pairs[order], return_index=True)
        self._begins = np.append(begins, len(lower))
        self._column, self._row = np.divmod(pairs, len(used))

        front = np.repeat(np.arange(last + 1), counts)
        within = FREEDOMS * (np.arange(len(used)) - first[front])
        of_row, of_column = front[self._row], front[self._column]
        height = size[of_row]
        corner = start[of_column] + (of_row != of_column) * size[of_column] ** 2
        corner += within[self._column] * height + within[self._row]
        down, along = np.divmod(np.arange(FREEDOMS**2), FREEDOMS)
        self._places = corner[:, None] + down + height[:, None] * along
        self._diagonal = self._places[self._row == self._column, :: FREEDOMS + 1].ravel()

    def blocks(self, matrices: Array, kind: Index) -> Array:
        """(node pairs, 36): the assembled stiffness, from each element's kind of matrix."""
        by_pair = matrices.reshape(-1, 4, 6, 4, 6).swapaxes(2, 3).reshape(-1, 36)
        source = 16 * kind[self._element] + self._corner_pair
        summing = sparse.csr_array(
            (np.ones(len(source)), source, self._begins), shape=(len(self._row), len(by_pair))
        )
        return np.asarray(summing @ by_pair)

    def factorize(self, blocks: Array, free: Mask) -> "Factors":
        """`free` is (nodes, 6), in the order of `self.nodes`. The rest get a unit pivot."""
        storage = np.zeros(self.storage)
        storage[self._places] = blocks
        held = np.asarray(~free.all(axis=1))
        touched = np.flatnonzero(held[self._row] | held[self._column])
        kept = free[self._row[touched], :, None] & free[self._column[touched], None, :]
        storage[self._places[touched]] *= kept.reshape(-1, 36)
        storage[self._diagonal[~free.ravel()]] = 1.0
        before = storage[self._diagonal]
        factors = Factors(self.fronts, storage)
        kept_digits = storage[self._diagonal] ** 2 / before
        if not kept_digits.min() > LEAST_PIVOT:
            raise LostPivotError(int(kept_digits.argmin()))
        return factors


class Factors:
    """Factorizes in place. Every matrix is in Fortran order, so that LAPACK copies nothing."""

    def __init__(self, fronts: list[Front], storage: Array) -> None:
        self._fronts = fronts
        self._own = [_matrix(storage, f.start, f.size, f.size) for f in fronts]
        self._coupling = [
            _matrix(storage, f.start + f.size**2, f.parent_size, f.size) for f in fronts
        ]
        for front, own, coupling in self._steps():
            failed = lapack.dpotrf(own, lower=1, clean=0, overwrite_a=1)[1]
            if failed:
                raise LostPivotError(front.rows.start + failed - 1)
            if front.parent_size:
                blas.dtrsm(1.0, own, coupling, side=1, lower=1, trans_a=1, overwrite_b=1)
                blas.dsyrk(-1.0, coupling, 1.0, self._own[front.parent], lower=1, overwrite_c=1)

    def _steps(self) -> Iterator[tuple[Front, Array, Array]]:
        return zip(self._fronts, self._own, self._coupling, strict=True)

    def substitute(self, values: Array, wanted: Mask | None = None) -> None:
        """Turn loads into displacements in place. `values` is (unknowns, cases), in C order.

        Unknowns that are not `wanted` may be left unsolved.
        """
        parts = [values[front.rows].T for front in self._fronts]
        steps = list(zip(self._steps(), parts, strict=True))
        for (front, own, coupling), part in steps:
            if not part.any():
                continue
            blas.dtrsm(1.0, own, part, side=1, lower=1, trans_a=1, overwrite_b=1)
            if front.parent_size:
                blas.dgemm(-1.0, part, coupling, 1.0, parts[front.parent], trans_b=1, overwrite_c=1)
        for (front, own, coupling), part in reversed(steps):
            if not (front.on_chain or wanted is None or wanted[front.rows].any()):
                continue
            if front.parent_size:
                blas.dgemm(-1.0, parts[front.parent], coupling, 1.0, part, overwrite_c=1)
            blas.dtrsm(1.0, own, part, side=1, lower=1, overwrite_b=1)


def _matrix(storage: Array, start: int, rows: int, columns: int) -> Array:
    return storage[start : start + rows * columns].reshape(columns, rows).T
