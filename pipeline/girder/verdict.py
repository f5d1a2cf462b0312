"""Analyse one design on the shell model, and check it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from checks.check import Check
from checks.code import design_code
from checks.girder import Effects
from fem.assembly import stresses, von_mises
from fem.model import Array
from pipeline.errors import RunError
from pipeline.girder import quantities
from pipeline.girder.analysis import shell_model
from pipeline.girder.evidence import evidence_of
from pipeline.girder.outcome import Outcome, ShellView, Verdict
from pipeline.girder.rules import all_checks
from pipeline.girder.shell_model import ShellModel
from pipeline.girder.sizes import Pieces, girder_of
from pipeline.girder.study import Design, Study
from pipeline.girder.topology import Part
from pipeline.store import Store


def check_design(study: Study, design: Design) -> Outcome:
    return Outcome(study, verdict_of(study, design, Store(None)), None)


def verdict_of(study: Study, design: Design, store: Store) -> Verdict:
    evidence, shell = evidence_of(study, design, store), shell_model(study, design)
    notices = design_code(study.code).notices(shell.girder, evidence.effects)
    return replace(
        checked(study, design, evidence.effects),
        notices=(*study.notices, *notices),
        placement=evidence.placement,
        elements=len(shell.topology.quads),
        dofs=shell.model("short-term").size,
        shell=_view(shell, evidence.displacements),
        buckling=evidence.buckling,
    )


def checked(study: Study, design: Design, effects: Effects) -> Verdict:
    """Under these effects, wherever they came from, and so not verified."""
    code = design_code(study.code)
    girder, pieces = girder_of(study, design), Pieces(study, design.blocks)
    checks = all_checks(pieces, girder, effects)
    bill = quantities.priced(pieces, girder, effects)
    return Verdict(
        design=design,
        girder=girder,
        block_of_piece=pieces.block,
        effects=effects,
        checks=checks,
        stiffeners=code.stiffeners(girder),
        studs=code.studs(girder, effects),
        notices=study.notices,
        objective=bill.objective,
        material_cost=bill.material_cost,
        weight=bill.weight,
        other_weights=bill.other_weights,
        bill=bill,
        max_ratio=greatest_ratio(checks),
    )


def greatest_ratio(checks: Sequence[Check]) -> float:
    for check in checks:
        if not np.isfinite(check.ratio).all():
            raise RunError(f"check {check.clause}, {check.name}, did not give a number")
    return max(float(check.ratio.max()) for check in checks)


def _view(shell: ShellModel, displacements: Mapping[str, Array]) -> ShellView:
    """Dead-load displacements and membrane stresses. The wet deck has neither."""
    mesh = shell.topology
    points: dict[str, Array] = {}
    cells: dict[str, Array] = {}
    dead = np.zeros((len(mesh.quads), 3))
    steel, composite = shell.model("steel"), shell.model("long-term")
    for case, model in (("dc1", steel), ("dc2", composite), ("dw", composite)):
        moved = displacements[case]
        stress = _padded(stresses(model, moved), len(mesh.quads))
        points[f"displacement_{case}"] = _padded(moved[:, :3], len(shell.nodes))
        cells[f"stress_{case}"] = stress
        dead += stress
    cells |= {"von_mises_dead": von_mises(dead), "thickness": composite.thickness}
    return ShellView(shell.nodes, mesh.quads, 1.0 * (mesh.part == Part.DECK), points, cells)


def _padded(values: Array, rows: int) -> Array:
    return np.pad(values, ((0, rows - len(values)), (0, 0)))
