"""Pictures of the shell model: its stresses, and its first buckling mode."""

from dataclasses import dataclass

import numpy as np

from checks.arrays import Array, Mask
from pipeline.girder.outcome import BucklingMode
from pipeline.report.girder.view import View
from pipeline.report.pictures import Picture, mesh_picture

# The most that a picture shows, in depths of the web. Any longer, and the girders are two lines.
_REACH = {"stress": 45, "system": 45, "between cross beams": 14, "local": 7}
_DECK_SHOWN = 0.12  # of the picture's length
_MOVEMENT = {"system": 0.5, "between cross beams": 0.15, "local": 0.1}  # of the web's depth


@dataclass(frozen=True)
class Shown:
    picture: Picture
    start: float
    end: float
    peak: float  # of its scale


def stress_picture(view: View) -> Shown:
    shell = view.shell
    corners, deck = shell.nodes[shell.quads], shell.is_deck > 0
    stress = np.where(deck, 0, shell.cell_data["von_mises_dead"])
    x = corners[..., 0].mean(axis=1)
    start, end = _window(view, x[stress.argmax()], _REACH["stress"])
    shown = _between(x, start, end) & (~deck | (x < start + _DECK_SHOWN * (end - start)))
    shares = np.where(deck, np.nan, stress / stress.max())
    return Shown(mesh_picture(corners[shown], shares[shown]), start, end, stress.max())


def mode_picture(view: View, mode: BucklingMode) -> Shown:
    shell = view.shell
    start, end = _window(view, mode.x, _REACH[mode.kind])
    x = shell.nodes[shell.quads, 0].mean(axis=1)
    quads = shell.quads[_between(x, start, end) & (shell.is_deck == 0)]
    moved = shell.nodes + _MOVEMENT[mode.kind] * view.verdict.design.web_depth * mode.shape
    movement = np.linalg.norm(mode.shape, axis=1)[quads].mean(axis=1)
    return Shown(mesh_picture(moved[quads], movement / movement.max()), start, end, 1.0)


def _window(view: View, middle: float, depths: float) -> tuple[float, float]:
    length = view.study.bridge.length
    reach = min(length, depths * view.verdict.design.web_depth)
    start = float(np.clip(middle - reach / 2, 0, length - reach))
    return start, start + reach


def _between(x: Array, start: float, end: float) -> Mask:
    """With room for the flanges of a cross beam at either end."""
    slack = 0.005 * (end - start)
    return (x >= start - slack) & (x <= end + slack)
