"""How far each governing ratio moves when the mesh is refined.

    python -m benchmarks.mesh_convergence [DESIGN.toml ...] [--refinements 1 2 3]

Exits with 1 if a ratio moves by more than 1% from the first refinement to the second.
"""

import argparse
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from pipeline.girder.analysis import analyse
from pipeline.girder.rules import all_checks
from pipeline.girder.sizes import Pieces
from pipeline.girder.study import Design, Study
from pipeline.study import read_design

ROOT = Path(__file__).parents[1]
BRIDGES = (
    ROOT / "pipeline/examples/two-span-60-design.toml",
    ROOT / "benchmarks/bridges/three-span.toml",
    ROOT / "benchmarks/bridges/two-span-30-shell.toml",
)
GOVERNING = 0.5
TARGET = 0.01


def greatest_ratios(study: Study, design: Design) -> tuple[int, dict[str, tuple[float, float]]]:
    """The number of elements, and by check its greatest ratio and where that is, in m."""
    analysis = analyse(study, design)
    girder = analysis.shell.girder
    found = {}
    for check in all_checks(Pieces(study, design.blocks), girder, analysis.effects):
        ratio = np.broadcast_to(check.ratio, girder.layout.x.shape)
        found[f"{check.clause} {check.name}"] = ratio.max(), girder.layout.x[ratio.argmax()] / 1e3
    return len(analysis.shell.topology.quads), found


def compare(path: Path, refinements: Sequence[int]) -> float:
    """Prints the table, and returns the greatest change from the first mesh to the second."""
    study, design = read_design(path)
    counts, meshes = zip(
        *(greatest_ratios(replace(study, mesh_refinement=r), design) for r in refinements),
        strict=True,
    )
    print(f"\n{path.name}, {study.code}: {', '.join(f'{n:,}' for n in counts)} elements")
    print("Ratio on each mesh, and its change from the mesh before")
    worst = 0.0
    for name, (_, x) in meshes[0].items():
        ratios = np.array([mesh[name][0] for mesh in meshes])
        if ratios.max() > GOVERNING:
            changes = np.diff(ratios) / np.maximum(ratios[:-1], 1e-9)
            worst = max(worst, abs(changes[0]))
            cells = [*(f"{r:7.4f}" for r in ratios), *(f"{change:+7.2%}" for change in changes)]
            print(*cells, f"at {x:6.2f} m ", name)
    print(f"Greatest change: {worst:.2%}, against a target of {TARGET:.0%}", flush=True)
    return worst


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("designs", nargs="*", type=Path, default=BRIDGES)
    parser.add_argument("--refinements", nargs="+", type=int, choices=(1, 2, 3), default=(1, 2))
    arguments = parser.parse_args()
    if len(arguments.refinements) < 2:
        parser.error("--refinements needs two or more meshes to compare")
    return int(max(compare(path, arguments.refinements) for path in arguments.designs) > TARGET)


if __name__ == "__main__":
    sys.exit(main())
