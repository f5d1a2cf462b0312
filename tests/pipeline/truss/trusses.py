"""Small studies for the tests, and ways to solve them without a report."""

import numpy as np

from pipeline.truss.solve import solve
from tests.pipeline.plain import read

METHODS = ("fully-stressed", "modified-fully-stressed", "nlp")
PLAIN = {"shape": "plain", "allowable_tension": 1400, "allowable_compression": 1000, "min_area": 1}
H_20 = {"shape": "h", "depth": 20, "grades": ["SS41"]}


def solved(study, folder):
    return solve(read(study, folder)[1])


def study_of(points, bars, held, cases, section=PLAIN, method="fully-stressed", **others):
    """Nodes have one letter each, and a member is named by its two."""
    return {
        "kind": "truss",
        "name": "A test",
        "method": method,
        "units": "kgf-cm",
        "E": 2.1e6,
        "nodes": [{"id": name, "x": x, "y": y} for name, (x, y) in points.items()],
        "supports": [{"node": name, "fix": list(axes)} for name, axes in held.items()],
        "members": [{"id": a + b, "from": a, "to": b, "section": "bar"} for a, b in bars.split()],
        "load_cases": [
            {"name": str(k), "loads": [{"node": n, "fx": x, "fy": y} for n, (x, y) in case.items()]}
            for k, case in enumerate(cases, 1)
        ],
        "sections": {"bar": section},
        "options": {"area_step": 5},
    } | others


def hanger(length, load, **others):
    """One upright bar, held at its top. A positive load pulls."""
    points = {"A": (0, length), "B": (0, 0)}
    return study_of(points, "AB", {"A": "xy", "B": "x"}, [{"B": (0, -load)}], **others)


def braced(seed, **others):
    """Two irregular panels with both diagonals, under two load cases, with a limit."""
    random = np.random.default_rng(seed)
    grid = np.array([(x, y) for x in (0, 500, 1000) for y in (0, 450)])
    points = dict(zip("ABCDEF", (grid + random.uniform(-60, 60, (6, 2))).tolist(), strict=True))
    cases = [dict(zip("CEF", random.normal(0, 6e4, (3, 2)).tolist(), strict=True)) for _ in "12"]
    limits = {"displacement_limits": [{"node": "E", "direction": "y", "limit": 1.5}]}
    bars = "AC CE BD DF CD EF AD BC CF DE"
    return study_of(points, bars, {"A": "xy", "B": "xy"}, cases, **limits | others)
