"""Exact derivatives of the force effects with respect to the plate sizes and the web's depth.

They come from the factors of the analysis itself. Static cases are few, so each is solved once
more for each size. A traffic effect has its own load, the governing placement, which is held where
it is: one solution for that load and one for the response then serve every size.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import get_args

import numpy as np
from scipy import sparse

from checks.code import design_code
from checks.girder import Effects
from checks.loads import Quantity, Stage, StaticCase, Wind
from fem.assembly import elements_of
from fem.mirror import REFLECTION
from fem.model import FREEDOMS, Array, Index
from fem.responses import picking
from fem.sensitivity import Variation, rate_of
from fem.solver import Solver
from pipeline.girder.analysis import Analysis, analyse_stage, load_at_cut, shell_model
from pipeline.girder.influence import mirror_image, sources
from pipeline.girder.readings import Readings, every_place
from pipeline.girder.shell_model import ShellModel
from pipeline.girder.sizes import Pieces, sizes_of, yields_of
from pipeline.girder.static_loads import NodalLoads, nodal_loads, placed_loads
from pipeline.girder.study import Design, Study

# Nodes, thicknesses and loads are simple functions of the sizes, with no solution in between.
# Central differences over this fraction of a size give their rates to ten digits.
DIFFERENCE = 1e-5
# Traffic loads solved together, which bounds the memory.
BATCH = 64

Pair = tuple[str, int]  # an effect's key, and a place


@dataclass(frozen=True, eq=False)
class _Size:
    """The rates at which the model changes with one size."""

    model: Variation
    loads: dict[str, tuple[sparse.coo_array, Array, Array]]  # `NodalLoads`, by static case
    web_area: Array  # by check point


def derivatives(
    study: Study, design: Design, wanted: Collection[Pair] | None = None
) -> tuple[Effects, dict[str, Array]]:
    """The effects, and their derivatives by key, (5 × blocks + 1, places), per mm.

    Rows follow `SIZES` block by block, and the last is the web's depth. Stiffeners keep their
    sizes. Traffic is most of the cost: with `wanted`, its other entries may be left as NaN.
    """
    shell = shell_model(study, design)
    cases = design_code(study.code).static_cases(study.bridge)
    sizes = list(_sizes(study, design, shell, cases))
    effects: dict[str, Array] = {}
    slopes: dict[str, Array] = {}
    for stage in get_args(Stage):
        solver = shell.solver(stage)
        analysis = analyse_stage(study, shell, stage, solver)
        effects |= analysis.effects
        rates = _StageRates(analysis, solver, sizes)
        slopes |= rates.static([case for case in cases if case.stage == stage])
        if analysis.placements:
            for quantity in design_code(study.code).traffic_quantities:
                slopes |= rates.traffic(quantity, study.symmetric, wanted)
        del solver, rates  # one stage's factors in memory at a time
    web_area = np.array([size.web_area for size in sizes])
    for key in slopes:
        if key.startswith("stress_web_shear."):
            slopes[key] = (slopes[key] - effects[key] * web_area) / shell.girder.section.web_area
    return effects, slopes


def _sizes(
    study: Study, design: Design, shell: ShellModel, cases: Sequence[StaticCase]
) -> Iterator[_Size]:
    pieces, yields = Pieces(study, design.blocks), yields_of(study, design)
    values = np.append(sizes_of(design), design.web_depth)
    elements = elements_of(shell.model("short-term"))

    def resized(to: Array) -> ShellModel:
        girder = pieces.girder(np.array(to[-1]), to[:-1].reshape(len(design.blocks), -1), yields)
        return replace(shell, girder=girder)

    def rates(more: object, less: object, step: float, *names: str) -> list[Array]:
        return [(getattr(more, name) - getattr(less, name)) / (2 * step) for name in names]

    for change in np.diag(DIFFERENCE * values):
        more, less, step = resized(values + change), resized(values - change), change.sum()
        models = more.model("short-term"), less.model("short-term")
        loads = {}
        for case in cases:
            both = nodal_loads(more, case), nodal_loads(less, case)
            forces, before, after = rates(*both, step, "forces", "before", "after")
            loads[case.name] = sparse.coo_array(forces), before, after
        yield _Size(
            Variation(elements, *rates(*models, step, "nodes", "thickness", "offset")),
            loads,
            *rates(more.girder.section, less.girder.section, step, "web_area"),
        )


class _StageRates:
    def __init__(self, analysis: Analysis, solver: Solver, sizes: Sequence[_Size]) -> None:
        self._analysis, self._solver, self._sizes = analysis, solver, sizes
        self._shell = analysis.shell
        self._readings = Readings(self._shell, solver.elements)
        self._freedoms = solver.elements.model.size

    def static(self, cases: Sequence[StaticCase]) -> dict[str, Array]:
        if not cases:
            return {}
        moved = np.column_stack([self._analysis.displacements[case.name].ravel() for case in cases])
        quantities = dict.fromkeys(quantity for case in cases for quantity in case.quantities)
        places = {q: every_place(q, self._shell.girder.layout) for q in quantities}
        symmetric = [not any(isinstance(load, Wind) for load in case.loads) for case in cases]
        direct, unbalanced = [], []
        for size in self._sizes:
            by_case = (size.loads[case.name] for case in cases)
            loads = [NodalLoads(forces.toarray(), *ends) for forces, *ends in by_case]
            forces = np.column_stack([load.forces.ravel() for load in loads])
            freedoms, resisted = size.model.stiffness_times(moved)
            forces[freedoms] -= resisted
            forces[:, symmetric] = self._symmetric_part(forces[:, symmetric])
            unbalanced.append(sparse.csc_array(forces))
            parts = []
            for quantity, at in places.items():
                parts.append(self._column_rates(size, quantity, at).T @ moved)
                for number, load in enumerate(loads):
                    parts[-1][:, number] += load_at_cut(self._readings, quantity, load)
            direct.append(np.vstack(parts))
        columns = [self._readings.columns(quantity, at) for quantity, at in places.items()]
        total = np.hstack(direct) + self._solver.respond(_joined(columns), _joined(unbalanced))
        ends = np.cumsum([len(at) for at in places.values()])
        by_quantity = dict(zip(places, np.split(total.T, ends[:-1], axis=1), strict=True))
        return {
            f"{quantity}.{case.name}": by_quantity[quantity][number :: len(cases)]
            for number, case in enumerate(cases)
            for quantity in case.quantities
        }

    def _symmetric_part(self, forces: Array) -> Array:
        """The rest is rounding, for which the solver would do all its work again."""
        by_node = forces.reshape(self._freedoms // FREEDOMS, FREEDOMS, -1)
        mirrored = REFLECTION[:, None] * by_node[self._shell.topology.twin[: len(by_node)]]
        return np.asarray((by_node + mirrored) / 2).reshape(forces.shape)

    def traffic(
        self, quantity: Quantity, symmetric: bool, wanted: Collection[Pair] | None
    ) -> dict[str, Array]:
        source, mirrored = sources(quantity, self._shell.girder.layout, symmetric)
        slopes = {
            key: np.full((len(self._sizes), len(source)), np.nan)
            for key in self._analysis.placements
            if key.startswith(f"{quantity}.")
        }
        every = ((key, place) for key in slopes for place in range(len(source)))
        origins: dict[Pair, tuple[Pair, float]] = {}
        for key, place in every if wanted is None else wanted:
            if key in slopes:
                case = key.partition(".")[2]
                case, sign = mirror_image(quantity, case) if mirrored[place] else (case, 1.0)
                origins[key, place] = (f"{quantity}.{case}", int(source[place])), sign
        pairs = sorted({origin for origin, _ in origins.values()}, key=lambda pair: pair[::-1])
        found = dict(zip(pairs, self._at_placements(quantity, pairs), strict=True))
        for (key, place), (origin, sign) in origins.items():
            slopes[key][:, place] = sign * found[origin]
        return slopes

    def _at_placements(self, quantity: Quantity, pairs: Sequence[Pair]) -> Iterator[Array]:
        """For each pair, dc·u - λ·dK u by size."""
        if not pairs:
            return
        at, response = np.unique([place for _, place in pairs], return_inverse=True)
        column_rates = [self._column_rates(size, quantity, at) for size in self._sizes]
        everything = picking(self._freedoms, np.arange(self._freedoms))
        deck = FREEDOMS * self._shell.topology.deck_grid.ravel() + 2
        for start in range(0, len(pairs), BATCH):
            batch = slice(start, start + BATCH)
            used, own = np.unique(response[batch], return_inverse=True)
            adjoint = self._solver.respond(everything, self._readings.columns(quantity, at[used]))
            surfaces = -adjoint[deck].T[own]
            loads = [self._load(*item) for item in zip(pairs[batch], surfaces, strict=True)]
            pressed = picking(self._freedoms, deck, -1.0) @ sparse.csc_array(np.transpose(loads))
            moved = self._solver.respond(everything, sparse.csc_array(pressed))
            rows = []
            for size, rates in zip(self._sizes, column_rates, strict=True):
                freedoms, resisted = size.model.stiffness_times(adjoint)
                crossed = rates[:, used].T @ moved - resisted.T @ moved[freedoms]
                rows.append(crossed[own, np.arange(len(own))])
            yield from np.transpose(rows)

    def _load(self, pair: Pair, surface: Array) -> Array:
        """The governing placement, on the deck's nodes.

        A code may limit the mean deflection of the two girders, which is one girder's under the
        mean of the load and its mirror image. The envelope's value tells whether it did.
        """
        key, place = pair
        forces = placed_loads(self._shell, self._analysis.placements[key](place))
        if not key.startswith("deflection."):
            return forces.ravel()
        options = np.array([forces, (forces + forces[:, ::-1]) / 2]).reshape(2, -1)
        misses = np.abs(options @ surface - self._analysis.effects[key][place])
        return np.asarray(options[misses.argmin()])

    def _column_rates(self, size: _Size, quantity: Quantity, at: Index) -> sparse.csc_array:
        """dc, which is zero for a reading that holds no element that changes."""
        near = self._readings.touching(quantity, at, size.model.changed)
        if not len(near):
            return sparse.csc_array((self._freedoms, len(at)))
        stepped = Readings(self._shell, size.model.stepped(self._solver.elements))
        rates = rate_of(stepped.columns(quantity, at[near]))
        return sparse.csc_array(rates @ picking(len(at), near).T)


def _joined(columns: Sequence[sparse.csc_array]) -> sparse.csc_array:
    return sparse.csc_array(sparse.hstack(columns, format="csc"))
