"""Linear buckling of the bare steel under its own weight and the wet deck.

The load is symmetric, so every mode is symmetric or antisymmetric about the bridge's axis, and
each parity is solved on the factors that the static solution uses.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, product
from typing import Literal

import numpy as np
from scipy import sparse

from checks.aashto.clauses.buckling import effective_lateral_inertia, system_buckling
from checks.bridge import STEEL_MODULUS
from checks.girder import Girder
from fem.buckling import geometric_stiffness, unit_shapes
from fem.lanczos import Estimates, Lanczos, NoConvergenceError, ritz_estimates
from fem.mirror import Half, MirrorSolver
from fem.model import FREEDOMS, Array, Index
from fem.responses import picking
from pipeline.errors import RunError
from pipeline.girder import topology as lattice
from pipeline.girder.outcome import Buckling, BucklingMode
from pipeline.girder.shell_model import ShellModel

_Kind = Literal["local", "between cross beams", "system"]

MODES = 3
# A substitution takes about as long for this many vectors as for one.
BLOCK = 8
# A factor's error is of the order of its residual squared.
RESIDUAL = 0.02
# Half waves along a span, of the loads that the system mode is built from.
HARMONICS = 5
# The search looks for a true system mode within this fraction of the estimate's factor.
WINDOW = 0.1


def buckling_of(
    shell: ShellModel, solver: MirrorSolver, displacements: Array, moments: Array
) -> Buckling:
    """The lowest modes, and after them the lowest system mode if it is not one of them.

    `solver` is the steel stage's. `displacements`, (nodes, 6), and one girder's `moments`, by
    check point, are those under dc1.
    """
    included = solver.elements.included
    one_side = included[shell.topology.centres[included, 1] < 0]
    # Twice one side's, since each unknown moves a node and its twin.
    softening = -2 * geometric_stiffness(solver.elements, one_side, displacements)
    symmetric, antisymmetric = (
        _Parity(shell, half, softening, sways)
        for half, sways in zip(solver.halves, (False, True), strict=True)
    )
    modes = sorted([*symmetric.modes(), *antisymmetric.modes()], key=lambda mode: mode.factor)
    lowest = modes[:MODES]
    if all(mode.kind != "system" for mode in lowest):
        lowest += [mode for mode in modes if mode.kind == "system"][:1]
    return Buckling(lowest, formula_factor(shell.girder, moments))


def formula_factor(girder: Girder, moments: Array) -> float:
    """Mgs over both girders' greatest sagging moment, in the worst span; infinite if none sags.

    The inertias are averaged over the length that sags.
    """
    layout, section, bridge = girder.layout, girder.section, girder.bridge
    steel = section.steel
    lateral = effective_lateral_inertia(
        section.top_area * section.top_width**2 / 12,
        section.bottom_area * section.bottom_width**2 / 12,
        section.depth - section.top_thickness / 2 - steel.axis,
        steel.axis - section.bottom_thickness / 2,
    )
    gradient = 1.1 if len(bridge.spans) == 1 else 2.0
    factors = [np.inf]
    for span in np.unique(layout.span[moments > 0]):
        at = layout.span == span
        sags, x = 1.0 * (moments[at] > 0), layout.x[at]
        Ix, Ieff = (
            np.trapezoid(sags * inertia[at], x) / np.trapezoid(sags, x)
            for inertia in (steel.inertia, np.asarray(lateral))
        )
        Mgs = system_buckling(
            STEEL_MODULUS, bridge.girder_spacing, bridge.spans[span], Ix, Ieff, gradient
        )
        factors.append(float(Mgs / (2 * moments[at].max())))
    return min(factors)


@dataclass(frozen=True, eq=False)
class _Parity:
    shell: ShellModel
    half: Half
    softening: sparse.csr_array  # minus the geometric stiffness, on the model's freedoms
    sways: bool  # both girders move the same way across the bridge

    def modes(self) -> list[BucklingMode]:
        """The lowest, and the lowest system mode: a true one where the search has found it."""
        noise = np.random.default_rng(0).standard_normal((self._reduced.shape[0], BLOCK))
        start = self._reduced @ noise
        estimate = self.system_estimate() if self.sways else None
        if estimate:
            system, start[:, 0] = estimate
        try:
            found = Lanczos(self._solve, self._reduced, start).settle(MODES, RESIDUAL)
        except NoConvergenceError as error:
            raise RunError(f"buckling under the wet deck: {error}") from error
        modes = list(self._modes(found, slice(MODES)))
        if estimate and all(mode.kind != "system" for mode in modes):
            near = np.abs(found.factors / system.factor - 1) < WINDOW
            settled = np.flatnonzero(near & (found.residuals < 2 * RESIDUAL))
            true = (mode for mode in self._modes(found, settled) if mode.kind == "system")
            modes.append(next(true, system))
        return modes

    def system_estimate(self) -> tuple[BucklingMode, Array] | None:
        """The lowest system mode by Rayleigh-Ritz, and the load that causes its shape.

        The basis is the displacements under smooth loads. These bend the cross beams and distort
        the webs as a system mode does, but hold none of the local waves that may hide it.
        """
        loads = sparse.csc_array(self.half.basis.T @ self._smooth_loads())
        moved = loads.toarray(order="C")
        self.half.factors.substitute(moved)
        factors, weights = ritz_estimates(loads.T @ moved, moved.T @ (self._reduced @ moved))
        for factor, weight in zip(factors, weights.T, strict=True):
            if (mode := self.mode(factor, moved @ weight)).kind == "system":
                return mode, loads @ weight
        return None

    def _modes(self, found: Estimates, chosen: slice | Index) -> Iterator[BucklingMode]:
        return map(self.mode, found.factors[chosen], found.vectors(chosen))

    @cached_property
    def _reduced(self) -> sparse.csr_array:
        return sparse.csr_array(self.half.basis.T @ self.softening @ self.half.basis)

    def _solve(self, loads: Array) -> Array:
        values = np.array(loads, order="C")
        self.half.factors.substitute(values)
        return values

    def _smooth_loads(self) -> sparse.csc_array:
        """Sine waves on each span: across each flange, and upwards."""
        mesh, x = self.shell.topology, self.shell.stations
        top, bottom = (FREEDOMS * mesh.line(-lattice.WEB, k) for k in (lattice.TOP, 0))
        spans = pairwise(self.shell.girder.layout.supports)
        waves = [
            np.sin(np.pi * n * (x - start) / (end - start)) * ((start < x) & (x < end))
            for (start, end), n in product(spans, range(1, HARMONICS + 1))
        ]
        by_station = sparse.csc_array((np.array(waves) * np.gradient(x)).T)
        size = self.softening.shape[0]
        lines = [picking(size, line) @ by_station for line in (top + 1, bottom + 1, top + 2)]
        return sparse.csc_array(sparse.hstack(lines))

    def mode(self, factor: float, vector: Array) -> BucklingMode:
        moved = (self.half.basis @ vector).reshape(-1, FREEDOMS)
        girders, system = self._shares(moved)
        shares: dict[_Kind, float] = {
            "local": 1 - girders,
            "between cross beams": girders - system,
            "system": system,
        }
        shape = np.zeros_like(self.shell.nodes)
        shape[: len(moved)] = unit_shapes(moved[None, :, :3])[0]
        x = self.shell.nodes[np.linalg.norm(shape, axis=1).argmax(), 0]
        return BucklingMode(float(factor), max(shares, key=shares.__getitem__), float(x), shape)

    def _shares(self, moved: Array) -> tuple[float, float]:
        """Of the work that drives a mode, the share that is done on the girder moving sideways
        with a straight web, and the share on that motion taken straight between cross beams.

        Sizes would mislead: a little energy sways a whole span as far as much energy dents a web.
        """
        shell, mesh = self.shell, self.shell.topology
        forces = (self.softening @ moved.ravel()).reshape(moved.shape)
        height = shell.nodes[: len(moved), 2] / shell.web_depth
        braces = list(mesh.scheme.braces)
        girders = system = 0.0
        for level, share in ((0, 1 - height), (lattice.TOP, height)):
            push = np.bincount(mesh.station[: len(moved)], share * forces[:, 1])
            sway = moved[mesh.line(-lattice.WEB, level), 1]
            girders += push @ sway
            system += push @ np.interp(shell.stations, shell.stations[braces], sway[braces])
        work = float(np.vdot(forces, moved))
        return girders / work, self.sways * system / work
