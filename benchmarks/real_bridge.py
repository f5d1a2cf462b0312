"""The Asahi Viaduct on our shell model, beside its published design calculation.

From the repository's root: python -m benchmarks.real_bridge
"""

from pathlib import Path

import numpy as np

from pipeline.girder.analysis import analyse
from pipeline.study import read_design

DESIGN = Path(__file__).parents[1] / "pipeline/examples/asahi-design.toml"
DEAD, LIVE = 1.05, 1.25

# Girder AG1: dead, greatest live and least live reactions in kN, by support.
REACTIONS = {"first end": (1205.1, 737.8, -128.0), "first pier": (3325.5, 1378.9, -164.0)}
# x in m, the side of it, the envelope, and the factored stresses at the two faces in MPa.
STRESSES = {
    "J1, block 1": (7.216, -1, "max", -185, 181),
    "J2, block 2": (13.457, -1, "max", -227, 243),
    "peak of span 1": (16.0, 1, "max", -232, 249),
    "first pier": (40.2915, -1, "min", 261, -222),
    "J6, block 7": (43.478, 1, "min", 240, -214),
}


def comparison() -> dict[str, tuple[float, float]]:
    """Our figure and the published one, by name."""
    analysis = analyse(*read_design(DESIGN))
    effects, girder = analysis.effects, analysis.shell.girder

    def dead(quantity: str) -> np.ndarray:
        return sum(effects[f"{quantity}.{case}"] for case in ("dc1", "dc2", "dw"))

    rows = {}
    ours = {
        "dead": dead("reaction"),
        **{f"live {e}": effects[f"reaction.ll_{e}"] for e in ("max", "min")},
    }
    for support, (place, published) in enumerate(REACTIONS.items()):
        for (load, values), figure in zip(ours.items(), published, strict=True):
            rows[f"{place}: reaction, {load}"] = values[support] / 1e3, figure
    section, layout = girder.section, girder.layout
    for place, (x, side, extreme, *published) in STRESSES.items():
        point = np.abs(layout.x + 0.1 * layout.side - (1e3 * x + 0.1 * side)).argmin()
        moment = DEAD * dead("moment") + LIVE * effects[f"moment.ll_{extreme}"]
        faces = {"top": section.depth, "bottom": 0.0}
        for (face, height), figure in zip(faces.items(), published, strict=True):
            rows[f"{place}: stress, {face}"] = section.steel.stress(moment, height)[point], figure
    return rows


if __name__ == "__main__":
    for name, (found, published) in comparison().items():
        print(f"| {name} | {found:.0f} | {published:.0f} | {found / published - 1:+.1%} |")
