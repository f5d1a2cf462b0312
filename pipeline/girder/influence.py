"""Traffic envelopes: influence surfaces by reciprocity, on which the code places its loads."""

from collections.abc import Callable
from functools import partial

import numpy as np

from checks.code import Code
from checks.girder import Girder
from checks.layout import Layout
from checks.loads import Envelope, Influence, Placement, Quantity
from fem.model import FREEDOMS, Array, Index, Mask
from fem.responses import picking
from fem.solver import Solver
from pipeline.girder.readings import SHEARS, Readings, every_place

Placer = Callable[[int], Placement]


def traffic_effects(
    code: Code,
    girder: Girder,
    surfaces: Callable[[Quantity, Index], Influence],
    symmetric: bool,
    without: Quantity | None = None,
) -> tuple[dict[str, Array], dict[str, Placer]]:
    """A symmetric girder is loaded for its left half only, and the right half mirrored."""
    effects: dict[str, Array] = {}
    placers: dict[str, Placer] = {}
    for quantity in (wanted for wanted in code.traffic_quantities if wanted != without):
        source, mirrored = sources(quantity, girder.layout, symmetric)
        solved, row = np.unique(source, return_inverse=True)
        envelopes = code.traffic(girder.bridge, surfaces(quantity, solved))
        for case, envelope in envelopes.items():
            twin, sign = mirror_image(quantity, case)
            image = envelopes[twin]
            key = f"{quantity}.{case}"
            effects[key] = np.where(mirrored, sign * image.values[row], envelope.values[row])
            if quantity == "stress_web_shear":
                effects[key] /= girder.section.web_area
            placers[key] = partial(_placement, envelope, image, row, mirrored, girder.bridge.length)
    return effects, placers


def influence(readings: Readings, solver: Solver, quantity: Quantity, at: Index) -> Influence:
    shell = readings.shell
    grid, layout = shell.topology.deck_grid, shell.girder.layout
    downward = picking(solver.elements.model.size, FREEDOMS * grid.ravel() + 2, -1.0)
    values = solver.respond(downward, readings.columns(quantity, at)).T.reshape(-1, *grid.shape)
    y = shell.nodes[grid[0], 1]
    if quantity == "reaction":
        return Influence(quantity, layout.supports[at], shell.stations, y, values)
    if quantity not in SHEARS:
        return Influence(quantity, layout.x[at], shell.stations, y, values)
    # Take out the jump at the cut, which the mesh would smear over a strip.
    step = (1 - np.sign(y)) / 2
    on_left = np.arange(len(grid)) < (readings.station[at] + (readings.sense[at] > 0))[:, None]
    values = values + on_left[..., None] * step
    return Influence(quantity, layout.x[at], shell.stations, y, values, step)


def sources(quantity: Quantity, layout: Layout, symmetric: bool) -> tuple[Index, Mask]:
    """For each place, the one whose surface serves it, and whether as its mirror image."""
    source = every_place(quantity, layout)
    mirrored = (symmetric and layout.mirrors_itself) & (source > source[::-1])
    source = np.where(mirrored, source[::-1], source)
    if quantity == "deflection":  # the same on both sides of a point
        source = np.searchsorted(layout.x, layout.x[source])
    return source, mirrored


def mirror_image(quantity: Quantity, case: str) -> tuple[str, float]:
    """The envelope that mirrors this one, and its sign: shear changes sign in the mirror."""
    if quantity not in SHEARS:
        return case, 1.0
    load, _, extreme = case.rpartition("_")
    return f"{load}_{'min' if extreme == 'max' else 'max'}", -1.0


def _placement(
    envelope: Envelope, image: Envelope, row: Index, mirrored: Mask, length: float, place: int
) -> Placement:
    if not mirrored[place]:
        return envelope.placement(int(row[place]))
    seen = image.placement(int(row[place]))
    return Placement(
        seen.label,
        tuple((length - x, y, force) for x, y, force in seen.wheels),
        tuple((length - x1, length - x0, y0, y1, p) for x0, x1, y0, y1, p in seen.patches),
    )
