"""Every method that a study's options allow, at its own moment and at others."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from pipeline.rc_section.beam import Beam, Section
from pipeline.rc_section.methods import Found, by_walk, continuous, on_grid, walk_start
from pipeline.rc_section.study import Study

# Of the study's moment. From 1 to 10 they are those of the paper's charts.
MULTIPLES = (0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4, 5, 6, 7, 8, 9, 10)
MOST_POINTS, _SWEEP_POINTS = 100_000, 10_000  # of a walk


@dataclass(frozen=True)
class Outcome:
    study: Study
    found: Mapping[str, Found]  # by method
    sweep: Sequence[tuple[float, Mapping[str, Section | None]]]  # by moment, then by method

    @property
    def chosen(self) -> Found:
        return self.found[self.study.heading.method]


def solve(study: Study) -> Outcome:
    found = {}
    start = study.start or (walk_start(study.beam, study.grid) if study.grid else None)
    if study.step and start:
        found["walk"] = by_walk(study.beam, start, study.step, MOST_POINTS)
    found |= _exact(study.beam, study.grid)
    sweep = []
    for multiple in MULTIPLES:
        beam = replace(study.beam, moment=multiple * study.beam.moment)
        there = found if multiple == 1 else _at_other_moment(study, beam, "walk" in found)
        sweep.append(
            (beam.moment, {k: v.section if v.converged else None for k, v in there.items()})
        )
    return Outcome(study, found, sweep)


def _exact(beam: Beam, grid: float | None) -> dict[str, Found]:
    return ({"grid": on_grid(beam, grid)} if grid else {}) | {"continuous": continuous(beam)}


def _at_other_moment(study: Study, beam: Beam, walks: bool) -> dict[str, Found]:
    """A given start suits only the study's own moment, so these walks begin at the paper's."""
    found = {}
    if walks and study.step:
        start = walk_start(beam, study.grid or study.step)
        found["walk"] = by_walk(beam, start, study.step, _SWEEP_POINTS)
    return found | _exact(beam, study.grid)
