"""Large truss studies, generated: bridges in box and H members, and a braced wall of plain bars."""

from typing import Any

Study = dict[str, Any]

PANEL, HEIGHT = 600.0, 800.0  # cm
CODE_SECTIONS = {
    "chord": {"shape": "box", "width": 40.0, "grades": ["SM41", "SM50"], "prices": [1.0, 1.17]},
    "web": {"shape": "h", "depth": 40.0, "grades": ["SM41"]},
}


def bridge(panels: int, spans: int, crossed: bool, cases: int = 6, sag: float = 1500) -> Study:
    """Parallel chords over equal spans. Each mid-span may move by the span over `sag`."""
    bays = panels // spans
    bars = [(f"L{i}", f"U{i}", "web") for i in range(panels + 1)]
    for i in range(panels):
        bars += [(f"{row}{i}", f"{row}{i + 1}", "chord") for row in "LU"]
        diagonals = [(f"U{i}", f"L{i + 1}", "web"), (f"L{i}", f"U{i + 1}", "web")]
        bars += diagonals if crossed else [diagonals[i % bays >= bays / 2]]
    loaded = [[i for i in range(panels) if i // bays % 2 == side] for side in (0, 1)]
    loaded += [list(range(start, panels, cases - 2)) for start in range(cases - 2)]
    height = max(HEIGHT, PANEL * bays / 100)
    return {
        "kind": "truss",
        "name": f"{spans} spans of {bays} panels",
        "units": "kgf-cm",
        "E": 2.1e6,
        "nodes": [
            {"id": f"{row}{i}", "x": PANEL * i, "y": y}
            for row, y in (("L", 0.0), ("U", height))
            for i in range(panels + 1)
        ],
        "supports": [
            {"node": f"L{i}", "fix": ["y"] if i else ["x", "y"]} for i in range(0, panels + 1, bays)
        ],
        "members": _members(bars),
        "permanent_loads": [{"node": f"L{i}", "fy": -20e3} for i in range(panels + 1)],
        "load_cases": [
            {"name": f"case {k}", "loads": [{"node": f"L{i}", "fy": -15e3} for i in nodes]}
            for k, nodes in enumerate(loaded, 1)
        ],
        "displacement_limits": [
            {"node": f"L{i}", "direction": "y", "limit": PANEL * bays / sag}
            for i in range(bays // 2, panels, bays)
        ],
        "sections": CODE_SECTIONS,
        "options": {"area_step": 10.0, "max_area_step": 20.0},
    }


def under_moving_load(study: Study) -> Study:
    """A bridge with a load case for each node of its deck, and a limit at each that can sag."""
    held = {support["node"] for support in study["supports"]}
    deck = [node["id"] for node in study["nodes"] if not node["y"] and node["id"] not in held]
    limit = study["displacement_limits"][0]
    return study | {
        "load_cases": [{"name": node, "loads": [{"node": node, "fy": -60e3}]} for node in deck],
        "displacement_limits": [limit | {"node": node} for node in deck],
    }


def wall(across: int, up: int) -> Study:
    """Square bays with both diagonals, held along the foot, in N and m."""
    places = [(i, j) for i in range(across + 1) for j in range(up + 1)]
    bars = [
        (f"{i},{j}", f"{i + right},{j + rise}", "bar")
        for i, j in places
        for right, rise in ((1, 0), (0, 1), (1, 1), (-1, 1))
        if 0 <= i + right <= across and 0 < j + rise <= up
    ]
    cases = {
        "from the left": [{"node": f"0,{j}", "fx": 1e5} for j in range(1, up + 1)],
        "from the right": [{"node": f"{across},{j}", "fx": -7e4} for j in range(1, up + 1)],
        "from above": [{"node": f"{i},{up}", "fy": -2e5} for i in range(across + 1)],
    }
    bar = {"allowable_tension": 1.4e8, "allowable_compression": 1e8, "min_area": 1e-4}
    return {
        "kind": "truss",
        "name": f"A wall of {across} by {up} bays",
        "E": 2e11,
        "nodes": [{"id": f"{i},{j}", "x": 2.0 * i, "y": 2.0 * j} for i, j in places],
        "supports": [{"node": f"{i},0", "fix": ["x", "y"]} for i in range(across + 1)],
        "members": _members(bars),
        "load_cases": [{"name": name, "loads": loads} for name, loads in cases.items()],
        "displacement_limits": [{"node": f"0,{up}", "direction": "x", "limit": up / 500}],
        "sections": {"bar": {"shape": "plain"} | bar},
        "options": {"area_step": 1e-4},
    }


def _members(bars: list[tuple[str, str, str]]) -> list[dict[str, str]]:
    return [{"id": f"{a}-{b}", "from": a, "to": b, "section": section} for a, b, section in bars]
