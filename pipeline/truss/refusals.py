"""The words for a truss that can't be built: each gives the cause and the place, and a mend."""

import numpy as np

from checks.arrays import Array
from pipeline.report.excerpts import named
from pipeline.report.text import listed
from pipeline.study.faults import clipped
from pipeline.truss.records import Study


def mechanism(study: Study, moves: Array) -> tuple[str, str]:
    """The cause and the mend. The nodes that move most come first."""
    sizes = np.hypot(*moves.T)
    nodes = np.argsort(-sizes.round(6), kind="stable")[: np.count_nonzero(sizes)]
    if loose := [study.nodes[node] for node in np.setdiff1d(nodes, study.ends)]:
        cause = f"the truss is a mechanism: no member meets {named('node', loose)}"
        return cause, "Join each such node to the truss, or remove it"
    ways = [f'node "{clipped(study.nodes[node])}" {_direction(*moves[node])}' for node in nodes]
    cause = f"the truss is a mechanism: with no member stretched, it can move at {listed(ways)}"
    return cause, "Add a member or a support. Bars in line can't hold a node across that line"


def _direction(x: float, y: float) -> str:
    if not (x and y):
        return "in x" if x else "in y"
    return f"in x and y (at {np.degrees(np.arctan(y / x)):.0f}° to x)"


def too_slender(
    study: Study, member: int, length: float, least: float, limit: float
) -> tuple[str, str]:
    cause = (
        f'member "{clipped(study.members[member])}" can\'t reach the slenderness limit of '
        f"{limit:g} at any area: it is {length:g} cm long, and the radius of gyration of section "
        f'"{clipped(study.section_of(member).name)}" is at most {length / least:.4g} cm'
    )
    return cause, "Deepen the section, use a box, or shorten the member"
