"""One design's force effects, from the shell model: one factorization for each stage."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import get_args

import numpy as np

from checks.code import Code, design_code
from checks.girder import Effects
from checks.loads import Quantity, Stage, StaticCase
from fem.model import Array
from fem.solver import Solver
from pipeline.errors import RunError
from pipeline.girder.influence import Placer, influence, traffic_effects
from pipeline.girder.readings import SHEARS, Readings, every_place
from pipeline.girder.shell_model import ShellModel
from pipeline.girder.sizes import girder_of
from pipeline.girder.static_loads import NodalLoads, nodal_loads
from pipeline.girder.study import Design, Study

# The most by which the reactions may miss the load, as a fraction of it.
EQUILIBRIUM = 1e-5


@dataclass(frozen=True, eq=False)
class Analysis:
    shell: ShellModel
    effects: Effects
    displacements: Mapping[str, Array]  # (nodes of its stage, 6), by static case
    placements: Mapping[str, Placer]  # by traffic effect


def shell_model(study: Study, design: Design) -> ShellModel:
    girder, code = girder_of(study, design), design_code(study.code)
    stiffeners, graded = code.stiffeners(girder), "stress_top" in code.traffic_quantities
    return ShellModel(girder, stiffeners, study.cross_beam, study.mesh_refinement, graded)


def analyse(
    study: Study,
    design: Design,
    solver_for: Callable[[ShellModel, Stage], Solver] = ShellModel.solver,
    *,
    advisory: bool = True,
) -> Analysis:
    """Without `advisory`, the cases that no check reads are left out."""
    shell = shell_model(study, design)
    effects: dict[str, Array] = {}
    displacements: dict[str, Array] = {}
    placements: dict[str, Placer] = {}
    for stage in get_args(Stage):
        # The solver is not kept: one stage's factors are in memory at a time.
        part = analyse_stage(study, shell, stage, solver_for(shell, stage), advisory=advisory)
        effects |= part.effects
        displacements |= part.displacements
        placements |= part.placements
    return Analysis(shell, effects, displacements, placements)


def analyse_stage(
    study: Study, shell: ShellModel, stage: Stage, solver: Solver, *, advisory: bool = True
) -> Analysis:
    code: Code = design_code(study.code)
    readings = Readings(shell, solver.elements)
    effects: dict[str, Array] = {}
    displacements: dict[str, Array] = {}
    placements: dict[str, Placer] = {}
    in_stage = [case for case in code.static_cases(study.bridge) if case.stage == stage]
    if cases := [case for case in in_stage if advisory or not case.advisory]:
        loads = [nodal_loads(shell, case) for case in cases]
        moved = solver.solve(np.stack([load.forces for load in loads], axis=-1))
        displacements = {case.name: moved[..., i] for i, case in enumerate(cases)}
        effects = static_effects(readings, cases, loads, moved)
    if stage == "short-term":
        surfaces = partial(influence, readings, solver)
        live, placements = traffic_effects(code, shell.girder, surfaces, study.symmetric)
        effects |= live
    return Analysis(shell, effects, displacements, placements)


def static_effects(
    readings: Readings, cases: Sequence[StaticCase], loads: Sequence[NodalLoads], moved: Array
) -> dict[str, Array]:
    """`moved` is (nodes, 6, cases)."""
    girder = readings.shell.girder
    moved = moved.reshape(-1, len(cases))
    effects = {}
    wanted: list[Quantity] = [quantity for case in cases for quantity in case.quantities]
    for quantity in dict.fromkeys([*wanted, "reaction"]):
        columns = readings.columns(quantity, every_place(quantity, girder.layout))
        for case, load, values in zip(cases, loads, (columns.T @ moved).T, strict=True):
            values = values + load_at_cut(readings, quantity, load)
            if quantity == "stress_web_shear":
                values = values / girder.section.web_area
            elif quantity == "reaction":
                _require_equilibrium(case, load, values)
            if quantity in case.quantities:
                effects[f"{quantity}.{case.name}"] = values
    return effects


def load_at_cut(readings: Readings, quantity: Quantity, load: NodalLoads) -> Array | float:
    """What the elements' forces leave out: the load on the very nodes where they are read."""
    if quantity in SHEARS:
        at = readings.station
        return np.where(readings.sense > 0, load.after[at], -load.before[at])
    if quantity == "reaction":
        return np.asarray(-load.forces[readings.shell.bearings[0], 2])
    return 0.0


def _require_equilibrium(case: StaticCase, load: NodalLoads, reactions: Array) -> None:
    """Vertical loads are symmetric, and one girder's reactions to a lateral load sum to nothing
    only together with the other's. So only the first are tested.
    """
    if load.forces[:, 1].any():
        return
    total = -load.forces[:, 2].sum()
    if not abs(2 * reactions.sum() - total) <= EQUILIBRIUM * abs(total):
        raise RunError(
            f"the shell solution for {case.name} is not in equilibrium: reactions of "
            f"{2 * reactions.sum():.6g} N against a load of {total:.6g} N"
        )
