"""Where the traffic stands for a check, cut down to what a person can read."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from checks.arrays import Array
from pipeline.report.girder.view import View
from pipeline.report.tables import Cell, Column, Table

Patch = tuple[float, float, float, float, float]  # x0, x1, y0, y1, pressure

_ALIKE = 0.02  # of the longest span: strips whose ends lie this close are one patch
_SLIVER = 0.005  # of the whole distributed load


@dataclass(frozen=True)
class Position:
    effect: str
    label: str
    axles: Table  # each row starts with its x
    patches: Table  # each row starts with the x of its two ends


def position(view: View, key: str, point: int) -> Position:
    """Of the load that gives the envelope `key`, such as "moment.ll_max", at a check point."""
    layout, units = view.verdict.girder.layout, view.units
    quantity, _, case = key.partition(".")
    if quantity == "reaction":  # these run over the supports
        point = int(np.abs(layout.supports - layout.x[point]).argmin())
    assert view.verdict.placement
    placement = view.verdict.placement(key, point)
    load, _, extreme = case.rpartition("_")
    effect = f"{'greatest' if extreme == 'max' else 'least'} {quantity}"
    effect += f" under the {'live' if load == 'll' else load} load"

    edges = ("Distributed from x", "to x", "from y", "to y")
    patches = Table(
        [*(Column(edge, units.place) for edge in edges), Column("Pressure", units.pressure)],
        joined(placement.patches, _ALIKE * max(view.study.bridge.spans)),
    )
    return Position(
        effect.replace("_", " "), placement.label, _axles(view, placement.wheels), patches
    )


def joined(strips: Sequence[Patch], alike: float) -> list[Patch]:
    """A lane load follows the influence surface in scores of narrow strips.

    Those that lie side by side become one patch with their mean ends, which keeps their load.
    """
    runs: list[list[Patch]] = []
    for strip in sorted(strips, key=lambda strip: strip[2]):
        run = next((run for run in runs if _continues(run, strip, alike)), None)
        if run:
            run.append(strip)
        else:
            runs.append([strip])
    patches = sorted(_mean(np.array(run)) for run in runs)
    loads = [abs((x1 - x0) * (y1 - y0) * pressure) for x0, x1, y0, y1, pressure in patches]
    least = _SLIVER * sum(loads)
    return [patch for patch, load in zip(patches, loads, strict=True) if load >= least]


def _continues(run: Sequence[Patch], strip: Patch, alike: float) -> bool:
    first, touches = run[0], abs(run[-1][3] - strip[2]) < 1e-3
    same_ends = max(abs(first[0] - strip[0]), abs(first[1] - strip[1])) <= alike
    return touches and same_ends and first[4] == strip[4]


def _mean(run: Array) -> Patch:
    x0, x1 = np.average(run[:, :2], axis=0, weights=run[:, 3] - run[:, 2] + 1e-9)
    return x0, x1, run[0, 2], run[-1, 3], run[0, 4]


def _axles(view: View, wheels: Sequence[tuple[float, float, float]]) -> Table:
    place, force = view.units.place, view.units.of("force")
    across: dict[tuple[float, float], list[float]] = {}
    for x, y, load in sorted(wheels):
        across.setdefault((x, load), []).append(y)
    rows: list[list[Cell]] = [
        [x, ", ".join(map(place.number, ys)), load] for (x, load), ys in across.items()
    ]
    columns = [Column("Wheels at x", place), Column("and y", place), Column("Each wheel", force)]
    return Table(columns, rows)
