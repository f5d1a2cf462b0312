"""Deflections and flange stresses against CalculiX and OpenSeesPy, on the same mesh.

    python -m benchmarks.agreement [DESIGN.toml ...]

Exits with 1 if a difference is over its target.
"""

import argparse
import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path
from typing import get_args

import numpy as np
from scipy import sparse

from benchmarks import peer_calculix, peer_opensees
from checks.loads import Stage
from fem.assembly import areas, stresses
from fem.model import Array
from pipeline.girder.analysis import shell_model
from pipeline.girder.export import stage_deck, stage_forces
from pipeline.girder.shell_model import ShellModel
from pipeline.girder.study import Design, Study
from pipeline.girder.topology import WEB, Part
from pipeline.study import read_design

ROOT = Path(__file__).parents[1]
BRIDGES = (
    ROOT / "benchmarks/bridges/one-span.toml",
    ROOT / "pipeline/examples/two-span-60-design.toml",
    ROOT / "benchmarks/bridges/three-span.toml",
)
DEFLECTION, BOTTOM, TOP = "deflection, mm", "bottom flange, MPa", "top flange, MPa"
TARGETS = {DEFLECTION: 0.02, BOTTOM: 0.03, TOP: 0.03}
FLANGES = {BOTTOM: Part.BOTTOM_FLANGE, TOP: Part.TOP_FLANGE}
PEERS = ("CalculiX", "OpenSeesPy")

# By quantity, along the girder at negative y: deflections by station, stresses by strip.
Lines = dict[str, Array]


@dataclass(frozen=True)
class Comparison:
    quantity: str
    place: str
    x: float
    ours: float
    peers: dict[str, float]

    def difference(self, peer: str) -> float:
        return self.peers[peer] / self.ours - 1

    @property
    def met(self) -> bool:
        return all(abs(self.difference(peer)) <= TARGETS[self.quantity] for peer in self.peers)


def solve_all(study: Study, shell: ShellModel, stage: Stage) -> dict[str, Lines]:
    """Ours and each peer's. A flange's stress is the mean membrane stress across its width."""
    mesh, model = shell.topology, shell.model(stage)
    forces, foot = stage_forces(study, shell, stage), mesh.line(-WEB, 0)
    flanges = np.flatnonzero(np.isin(mesh.part, list(FLANGES.values())) & (mesh.centres[:, 1] < 0))
    area, strip = areas(model)[flanges], mesh.element_station[flanges]

    def lines(displacements: Array, along: Array) -> Lines:
        result = {DEFLECTION: -displacements[:, 2]}
        for name, part in FLANGES.items():
            weights = area * (mesh.part[flanges] == part)
            result[name] = np.bincount(strip, weights * along) / np.bincount(strip, weights)
        return result

    moved = shell.solver(stage).solve(forces)
    deck = peer_calculix.printing_stresses(stage_deck(study, shell, stage, forces), flanges)
    calculix = peer_calculix.run(deck)
    load = sparse.csc_array(forces.reshape(-1, 1))
    opensees = peer_opensees.run(peer_opensees.Job(model, load, foot, flanges))
    return {
        "ours": lines(moved[foot], stresses(model, moved)[flanges, 0]),
        "CalculiX": lines(calculix.displacements, calculix.stresses),
        "OpenSeesPy": lines(opensees.displacements[0], opensees.stresses),
    }


def places(shell: ShellModel, ours: Lines) -> Iterator[tuple[str, str, int]]:
    """Where each span deflects most, where its bottom flange is most stretched (often beside a
    splice), and the strips on both sides of each pier.
    """
    supports = shell.topology.scheme.supports
    for span, (start, end) in enumerate(pairwise(supports), 1):
        lowest = start + int(np.abs(ours[DEFLECTION][start:end]).argmax())
        yield DEFLECTION, f"span {span}", lowest
        for flange in FLANGES:
            yield flange, f"span {span}", lowest
            yield flange, f"peak of span {span}", start + int(ours[BOTTOM][start:end].argmax())
    for pier, station in enumerate(supports[1:-1], 1):
        for flange in FLANGES:
            yield flange, f"left of pier {pier}", station - 1
            yield flange, f"right of pier {pier}", station


def compare(study: Study, design: Design, stage: Stage) -> list[Comparison]:
    shell = shell_model(study, design)
    results = solve_all(study, shell, stage)
    ours = results.pop("ours")
    middles = (shell.stations[:-1] + shell.stations[1:]) / 2
    return [
        Comparison(
            quantity,
            place,
            (shell.stations if quantity == DEFLECTION else middles)[at],
            ours[quantity][at],
            {peer: lines[quantity][at] for peer, lines in results.items()},
        )
        for quantity, place, at in places(shell, ours)
    ]


def print_rows(stage: Stage, rows: list[Comparison]) -> None:
    for row in rows:
        peers = "".join(f"{row.peers[p]:11.3f}{row.difference(p):+8.2%}" for p in PEERS)
        print(
            f"{stage:11}{row.quantity:19}{row.place:16}{row.x / 1e3:7.2f}{row.ours:10.3f}{peers}"
            + ("" if row.met else "  MISSED"),
            flush=True,
        )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("designs", nargs="*", type=Path, default=BRIDGES)
    parser.add_argument("--stage", choices=get_args(Stage), help="only this one")
    parser.add_argument("--refinement", type=int, default=1, help="2 halves every element")
    arguments = parser.parse_args()
    for peer in (peer_calculix, peer_opensees):
        if not peer.installed():
            parser.error(peer.MISSING)
    every: list[Comparison] = []
    for path in arguments.designs:
        study, design = read_design(path)
        study = replace(study, mesh_refinement=arguments.refinement)
        print(f"\n{study.name}\n{'':46}{'x, m':>7}{'ours':>10}{PEERS[0]:>11}{PEERS[1]:>19}")
        for stage in [arguments.stage] if arguments.stage else get_args(Stage):
            rows = compare(study, design, stage)
            print_rows(stage, rows)
            every += rows
    print("\nGreatest differences")
    for quantity, target in TARGETS.items():
        rows = [row for row in every if row.quantity == quantity]
        worst = "".join(f"{p:>12}{max(abs(r.difference(p)) for r in rows):7.2%}" for p in PEERS)
        print(f"{quantity:19}{worst}   target {target:.0%}, {len(rows)} places")
    return 0 if all(row.met for row in every) else 1


if __name__ == "__main__":
    sys.exit(main())
