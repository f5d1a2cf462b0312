"""Each check's worst point, opened to its load position and its arithmetic."""

from dataclasses import dataclass

import numpy as np

from checks.loads import Placement
from pipeline.report.formulas import Worked, worked
from pipeline.report.girder.findings import BINDING, Finding, governing, grouped, worst_first
from pipeline.report.girder.view import View
from pipeline.report.tables import Cell, Column, Table


@dataclass(frozen=True)
class Position:
    """Traffic where it gives one envelope's value at the check's point."""

    effect: str
    placement: Placement
    axles: Table
    patches: Table


@dataclass(frozen=True)
class Opened:
    finding: Finding
    load: str = ""
    worked: Worked | None = None
    positions: tuple[Position, ...] = ()


def opened_checks(view: View) -> tuple[list[Opened], list[Opened]]:
    """Those that govern, and the rest.

    A check governs where it fails or binds, or is the worst of a block or of a limit state.
    """
    of_check = [max(group, key=lambda f: f.ratio) for group in grouped(view.findings, "check")]
    free = [finding for finding in of_check if finding.fails or not finding.check.sized]
    leading = {view.governing, *(f for f in free if f.ratio >= BINDING)}
    leading |= {governing(group) for group in grouped(view.findings, "block")}
    leading |= set({f.check.limit_state: f for f in reversed(worst_first(free))}.values())
    first = [finding for finding in view.findings if finding in leading]
    rest = [finding for finding in of_check if finding not in leading]
    return [_open(view, f) for f in worst_first(first)], [_open(view, f) for f in worst_first(rest)]


def _open(view: View, finding: Finding) -> Opened:
    check = finding.check
    if check.explain is None:
        return Opened(finding)
    working = check.explain(finding.point)
    positions = tuple(_position(view, key, finding) for key in dict.fromkeys(working.envelopes))
    return Opened(finding, working.load, worked(working, check.dimension, view.units), positions)


def _position(view: View, key: str, finding: Finding) -> Position:
    quantity, _, case = key.partition(".")
    place = finding.point
    if quantity == "reaction":
        place = int(np.abs(view.verdict.girder.layout.supports - finding.x).argmin())
    placement = view.verdict.placement(key, place)
    load, _, extreme = case.rpartition("_")
    effect = (
        f"{'greatest' if extreme == 'max' else 'least'} {quantity} "
        f"({'live' if load == 'll' else load} load)"
    )
    return Position(
        effect.replace("_", " "), placement, _axles(view, placement), _patches(view, placement)
    )


def _axles(view: View, placement: Placement) -> Table:
    units = view.units
    across: dict[tuple[float, float], list[float]] = {}
    for x, y, force in sorted(placement.wheels):
        across.setdefault((x, force), []).append(y)
    columns = [Column("Wheels at x", units.distance), Column("and y", units.distance)]
    rows: list[list[Cell]] = [
        [x, ", ".join(map(units.distance.number, ys)), force] for (x, force), ys in across.items()
    ]
    return Table([*columns, Column("Each wheel", units.of("force"))], rows)


def _patches(view: View, placement: Placement) -> Table:
    distance = view.units.distance
    titles = ("Pressure from x", "to x", "from y", "to y")
    columns = [Column(title, distance) for title in titles]
    return Table([*columns, Column("Pressure", view.units.pressure)], sorted(placement.patches))
