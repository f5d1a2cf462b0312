"""Each check's worst point, opened to its load position and its arithmetic."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

from pipeline.report.formulas import Worked, worked
from pipeline.report.girder.findings import BINDING, Finding, governing, grouped, worst_first
from pipeline.report.girder.positions import Position, position
from pipeline.report.girder.view import View


@dataclass(frozen=True)
class Opened:
    finding: Finding
    load: str = ""
    worked: Worked | None = None
    positions: tuple[Position, ...] = ()


def opened_checks(view: View) -> tuple[list[Opened], list[Opened]]:
    """Those that govern, and the rest. Placing traffic is slow, so only the first get it.

    A check governs where it fails or binds, or is the worst of a block or of a limit state.
    """
    free = [finding for finding in view.worst_of_checks if not finding.sized_to_pass]
    leading = {view.governing, *(finding for finding in free if finding.ratio >= BINDING)}
    leading |= {governing(group) for group in grouped(view.findings, "block")}
    leading |= {governing(group) for group in grouped(free, "check.limit_state")}
    first = worst_first([finding for finding in view.findings if finding in leading])
    rest = worst_first([finding for finding in view.worst_of_checks if finding not in leading])
    place = cache(partial(position, view))
    return [_open(view, f, place) for f in first], [_open(view, f, None) for f in rest]


def _open(view: View, finding: Finding, place: Callable[[str, int], Position] | None) -> Opened:
    check = finding.check
    if check.explain is None:
        return Opened(finding)
    working = check.explain(finding.point)
    keys = dict.fromkeys(working.envelopes)
    positions = tuple(place(key, finding.point) for key in keys) if place else ()
    return Opened(finding, working.load, worked(working, check.dimension, view.units), positions)
