"""Our figure beside the reference, for every standard problem that the tests hold, and
what halving the mesh does to a bridge's buckling factors.

Run from the repository's root: python -m benchmarks.verify
"""

from dataclasses import replace

from pipeline.girder.buckling import buckling_of
from pipeline.study import read_design
from tests.fem.buckling_problems import BUCKLING, BUCKLING_ORDERS
from tests.fem.static_problems import ORDERS, STATIC
from tests.pipeline.girder.bridges import PLATES
from tests.pipeline.girder.wet_deck import NARROW, span, under_wet_deck

TABLES = {
    "Static problems": STATIC,
    "Buckling problems": BUCKLING,
    "Orders of convergence": ORDERS + BUCKLING_ORDERS,
}


def standard_problems():
    for title, problems in TABLES.items():
        print(f"\n### {title}\n\n| Problem | Reference | Ours | Ratio | Gate |\n{'|---' * 5}|")
        for problem in problems:
            ours, reference = problem.compute(), problem.reference
            gate = "{:g} to {:g}".format(*problem.gate) if problem.gate else "none"
            ratio = ours / reference
            print(f"| {problem.name} | {reference:g} | {ours:.4g} | {ratio:.3f} | {gate} |")


def lowest_by_kind(study, design, refinement):
    modes = buckling_of(*under_wet_deck(replace(study, mesh_refinement=refinement), design)).modes
    return {mode.kind: mode.factor for mode in reversed(modes)}


def halved_meshes():
    bridges = {
        "60 + 60 m example": read_design("pipeline/examples/two-span-60-design.toml"),
        "40 m": span(40, PLATES),
        "40 m, web of 1,350 × 9": span(40, (500.0, 28.0, 9.0, 600.0, 36.0), 1350.0),
        "10 m, webs in shear": span(10, PLATES),
        "20 m, narrow flanges": span(20, NARROW, 1200.0),
    }
    print(f"\n| Bridge | Mode | Default mesh | Halved | Change |\n{'|---' * 5}|")
    for name, bridge in bridges.items():
        coarse, fine = (lowest_by_kind(*bridge, refinement) for refinement in (1, 2))
        for kind in sorted(coarse.keys() & fine.keys()):
            change = fine[kind] / coarse[kind] - 1
            print(f"| {name} | {kind} | {coarse[kind]:.3f} | {fine[kind]:.3f} | {change:+.1%} |")


if __name__ == "__main__":
    standard_problems()
    halved_meshes()
