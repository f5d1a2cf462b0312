"""Small bridges for the tests, built without the study reader."""

from dataclasses import replace
from itertools import accumulate

from checks.bridge import Bridge, Deck, Loads
from checks.steels import fixed_yield
from pipeline.girder.study import Block, Design, Grade, SizedBlock, Study

GRADES = {
    "A": Grade(fixed_yield(250.0), 96_000.0),
    "B": Grade(fixed_yield(355.0), 104_500.0),
    "C": Grade(fixed_yield(450.0), 138_500.0),
}
PLATES = (500.0, 28.0, 14.0, 600.0, 36.0)


def bridge(spans_m, blocks, *, depth=1800.0, symmetric=False, code="aashto-2024", ribs=0, **deck):
    """A study and its design. `blocks` lists (length in m, five plate sizes)."""
    slab = {"width": 9000.0, "roadway": 8000.0, "thickness": 260.0, "haunch": 80.0}
    slab |= {"strength": 35.0, "modular_ratio": 7.0} | deck
    whole = Bridge(tuple(1e3 * s for s in spans_m), 5000.0, Deck(**slab), Loads(6.0, 1.5e-3))
    ends = [0.0, *accumulate(1e3 * length for length, _ in blocks)]
    sized = tuple(
        SizedBlock(f"b{i}", ends[i], ends[i + 1], "B", "B", *sizes, 2500.0, ribs)
        for i, (_, sizes) in enumerate(blocks)
    )
    offered = tuple(Block(b.name, b.start, b.end, ("B",), 2500.0, None, ribs) for b in sized)
    study = Study(
        "test", code, whole, symmetric, 5000.0, (depth,), GRADES, offered, {"material-cost": 1.0}
    )
    return Study(**vars(study) | {"plates": "continuous"}), Design(depth, sized)


def shipped(study, names):
    """The study with its blocks in the field pieces of these names."""
    blocks = zip(study.blocks, names, strict=True)
    return replace(study, blocks=tuple(replace(b, field_piece=name) for b, name in blocks))
