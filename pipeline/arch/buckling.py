"""The rib's in-plane buckling factor, on dead and live load together."""

from dataclasses import dataclass

import numpy as np

from checks.arch.placing import tributary
from fem.frame import Chain, Mode, lowest_mode
from fem.two_hinged import split
from pipeline.arch.analysis import Analysis

# The uniform live load's start and end, and the point load's place, as shares of the span.
_PATTERNS = {
    "whole span, point load at midspan": (0.0, 1.0, 0.5),
    "whole span, point load at the left quarter": (0.0, 1.0, 0.25),
    "whole span, point load at the right quarter": (0.0, 1.0, 0.75),
    "left half, point load at the left quarter": (0.0, 0.5, 0.25),
    "right half, point load at the right quarter": (0.5, 1.0, 0.75),
}


@dataclass(frozen=True, eq=False)
class Buckling:
    pattern: str
    thrust: float
    mode: Mode


def buckling_cases(analysis: Analysis) -> list[Buckling]:
    """For each pattern of live load that compresses the rib, the lowest factor first."""
    study, elastic = analysis.study, analysis.elastic
    points = study.points - study.points[0]
    x, loads = points[:, 0], study.loads
    cases = []
    for pattern, shares in _PATTERNS.items():
        start, end, at = np.multiply(shares, study.span)
        nodal = loads.dead * tributary(x) + loads.live_uniform * tributary(x, start, end)
        nodal += loads.live_point * np.array([np.interp(at, x, unit) for unit in np.eye(len(x))])
        forces = split(nodal @ elastic.forces)[0]
        chain = Chain(points, elastic.axial_stiffness, elastic.bending_stiffness, forces)
        if mode := lowest_mode(chain):
            cases.append(Buckling(pattern, float(nodal @ elastic.thrust), mode))
    return sorted(cases, key=lambda case: float(f"{case.mode.factor:.6g}"))
