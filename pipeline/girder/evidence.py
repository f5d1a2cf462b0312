"""What a report shows of a design's shell solution, kept in the store: a rerun solves nothing."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from checks.girder import Effects
from checks.loads import Placement, Stage
from fem.mirror import MirrorSolver
from fem.model import Array
from pipeline.girder.analysis import Analysis, analyse
from pipeline.girder.buckling import buckling_of
from pipeline.girder.outcome import Buckling, BucklingMode
from pipeline.girder.shell_model import ShellModel
from pipeline.girder.solutions import solution_key
from pipeline.girder.study import Design, Study
from pipeline.store import Store, key_of

DEAD_CASES = ("dc1", "dc2", "dw")

Arrays = dict[str, NDArray[Any]]


@dataclass(frozen=True, eq=False)
class Evidence:
    effects: Effects
    displacements: Mapping[str, Array]  # under each of the dead cases
    buckling: Buckling
    placement: Callable[[str, int], Placement]


def evidence_of(study: Study, design: Design, store: Store) -> Evidence:
    solution = solution_key(study, design)
    solved = cache(partial(_analyse_with_buckling, study, design))

    def kept(what: object, compute: Callable[[], Arrays]) -> Arrays:
        key = key_of(solution, what)
        if (arrays := store.get(key)) is None:
            store.put(key, arrays := compute())
        return arrays

    def placement(effect: str, place: int) -> Placement:
        arrays = kept(
            (effect, place), lambda: _pack_placement(solved()[0].placements[effect](place))
        )
        wheels, patches = (
            tuple(map(tuple, arrays[name].tolist())) for name in ("wheels", "patches")
        )
        return Placement(str(arrays["label"]), wheels, patches)

    return Evidence(
        kept("effects", lambda: dict(solved()[0].effects)),
        kept("displacements", lambda: {c: solved()[0].displacements[c] for c in DEAD_CASES}),
        _unpack_buckling(kept("buckling", lambda: _pack_buckling(solved()[1]))),
        placement,
    )


def _analyse_with_buckling(study: Study, design: Design) -> tuple[Analysis, Buckling]:
    steel = cache(lambda shell: shell.solver("steel"))

    def solver_for(shell: ShellModel, stage: Stage) -> MirrorSolver:
        return steel(shell) if stage == "steel" else shell.solver(stage)

    analysis = analyse(study, design, solver_for)
    shell, moved = analysis.shell, analysis.displacements["dc1"]
    return analysis, buckling_of(shell, steel(shell), moved, analysis.effects["moment.dc1"])


def _pack_placement(placement: Placement) -> Arrays:
    return {name: np.array(value) for name, value in vars(placement).items()}


def _pack_buckling(buckling: Buckling) -> Arrays:
    fields = ("factor", "kind", "x", "shape")
    modes = {name: np.array([getattr(mode, name) for mode in buckling.modes]) for name in fields}
    return modes | {"formula_factor": np.array(buckling.formula_factor)}


def _unpack_buckling(arrays: Arrays) -> Buckling:
    scalars = (arrays[name].tolist() for name in ("factor", "kind", "x"))
    modes = [BucklingMode(*mode) for mode in zip(*scalars, arrays["shape"], strict=True)]
    return Buckling(modes, float(arrays["formula_factor"]))
