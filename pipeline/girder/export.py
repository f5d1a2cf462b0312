"""One stage of a design's shell model and its load, as a file for another program."""

from pathlib import Path

from checks.code import design_code
from checks.loads import RoadwayPressure, Stage, StaticCase
from fem.abaqus import input_deck
from fem.assembly import stresses, von_mises
from fem.files import FORMATS, mesh_bytes
from fem.model import Array
from pipeline.errors import InputError
from pipeline.files import write_atomically
from pipeline.girder.analysis import shell_model
from pipeline.girder.shell_model import ShellModel
from pipeline.girder.static_loads import nodal_loads
from pipeline.girder.study import Design, Study
from pipeline.girder.topology import WEB
from pipeline.output import prepare_folder

SUFFIXES = (*FORMATS, ".inp")
DEAD_CASES = {"steel": "dc1", "long-term": "dc2"}
ROADWAY_PRESSURE = 0.01  # 10 kPa, on the short-term stage


def export_model(study: Study, design: Design, stage: Stage, path: Path) -> None:
    """The path's suffix chooses the format."""
    require_exportable(path)
    prepare_folder(path.parent)
    shell = shell_model(study, design)
    forces = stage_forces(study, shell, stage)
    suffix = path.suffix.lower()
    if suffix == ".inp":
        write_atomically(path, stage_deck(study, shell, stage, forces))
    else:
        write_atomically(path, _solved_mesh(suffix, shell, stage, forces))


def require_exportable(path: Path) -> None:
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(
            f"{path}: the suffix names no format that can be exported. "
            f"Give --out a file that ends in one of {', '.join(SUFFIXES)}."
        )
    try:
        taken = path.exists() and not path.is_file()
    except OSError as error:
        raise InputError(
            f"{path}: this file can't be written ({error.strerror}). Give --out another."
        ) from error
    if taken:
        raise InputError(f"{path}: something other than a file has that name. Give --out another.")


def stage_forces(study: Study, shell: ShellModel, stage: Stage) -> Array:
    """(nodes, 6): the stage's own load."""
    if stage == "short-term":
        case = StaticCase("roadway", stage, (RoadwayPressure(ROADWAY_PRESSURE),))
    else:
        cases = design_code(study.code).static_cases(study.bridge)
        case = next(case for case in cases if case.name == DEAD_CASES[stage])
    return nodal_loads(shell, case).forces


def stage_deck(study: Study, shell: ShellModel, stage: Stage, forces: Array) -> str:
    title = f"{stage} stage (N, mm, MPa) of {study.name}"
    return input_deck(shell.model(stage), forces, title, {"GIRDER1": shell.topology.line(-WEB, 0)})


def _solved_mesh(suffix: str, shell: ShellModel, stage: Stage, forces: Array) -> bytes:
    """Stresses are the membrane's, in each element's own axes: along the bridge, across, shear."""
    solver = shell.solver(stage)
    model, moved = solver.elements.model, solver.solve(forces)
    stress = stresses(model, moved)
    points = {"displacement": moved[:, :3], "rotation": moved[:, 3:], "load": forces[:, :3]}
    cells = {"stress": stress, "von_mises": von_mises(stress), "thickness": model.thickness}
    return mesh_bytes(suffix, model.nodes, model.quads, points, cells)
