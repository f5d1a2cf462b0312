"""Weights, material cost and the objective."""

import numpy as np

from checks.arrays import Array
from checks.bridge import STEEL_DENSITY
from checks.girder import Girder
from pipeline.girder.shell_model import ShellModel
from pipeline.girder.sizes import Pieces, plate_grades
from pipeline.girder.topology import Part

OTHER_STEEL = {
    "stiffeners": (Part.TRANSVERSE_STIFFENER, Part.BEARING_STIFFENER, Part.LONGITUDINAL_STIFFENER),
    "cross beams": (Part.CROSS_BEAM_WEB, Part.CROSS_BEAM_FLANGE),
}


def plate_weights(girder: Girder) -> Array:
    """(..., pieces, 3): tonnes of top flange, web and bottom flange, in both girders."""
    pieces = girder.pieces
    areas = np.stack([pieces.top_area, pieces.web_area, pieces.bottom_area], axis=-1)
    return np.asarray(2 * STEEL_DENSITY * np.diff(girder.layout.splices)[:, None] * areas)


def weight(girder: Girder) -> Array:
    return np.asarray(plate_weights(girder).sum(axis=(-1, -2)))


def material_cost(pieces: Pieces, girder: Girder) -> Array | None:
    """None where a grade has no price."""
    grades = pieces.study.grades
    prices = [[grades[grade].price for grade in plate_grades(block)] for block in pieces.blocks]
    if any(None in row for row in prices):
        return None
    return np.asarray((plate_weights(girder) * np.array(prices)[pieces.block]).sum(axis=(-1, -2)))


def objective(pieces: Pieces, girder: Girder) -> Array:
    total = np.zeros(girder.pieces.web_depth.shape[:-1])
    for name, share in pieces.study.objective.items():
        value = weight(girder) if name == "weight" else material_cost(pieces, girder)
        if value is None:
            raise ValueError(f"the objective {name} needs a price for every grade")
        total = total + share * value
    return total


def other_weights(shell: ShellModel) -> dict[str, float]:
    """Tonnes of the steel that is not webs and flanges."""
    parts = shell.topology.part[: shell.topology.steel_elements]
    return {
        name: float(STEEL_DENSITY * shell.steel_volumes[np.isin(parts, group)].sum())
        for name, group in OTHER_STEEL.items()
    }
