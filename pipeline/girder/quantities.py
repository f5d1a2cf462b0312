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
    prices = _prices(pieces)
    if np.isnan(prices).any():
        return None
    return np.asarray((plate_weights(girder) * prices).sum(axis=(-1, -2)))


def objective_by_piece(pieces: Pieces, girder: Girder) -> Array:
    rates = sum(
        share * (1.0 if name == "weight" else _prices(pieces))
        for name, share in pieces.study.objective.items()
        if share
    )
    return np.asarray((plate_weights(girder) * rates).sum(axis=-1))


def objective(pieces: Pieces, girder: Girder) -> Array:
    return np.asarray(objective_by_piece(pieces, girder).sum(axis=-1))


def _prices(pieces: Pieces) -> Array:
    """(pieces, 3), per tonne; NaN where there is none."""
    grades = pieces.study.grades
    prices = [[grades[grade].price for grade in plate_grades(block)] for block in pieces.blocks]
    return np.array(prices, dtype=float)[pieces.block]


def other_weights(shell: ShellModel) -> dict[str, float]:
    """Tonnes of the steel that is not webs and flanges."""
    parts = shell.topology.part[: shell.topology.steel_elements]
    return {
        name: float(STEEL_DENSITY * shell.steel_volumes[np.isin(parts, group)].sum())
        for name, group in OTHER_STEEL.items()
    }
