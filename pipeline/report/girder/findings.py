"""The worst point of each check in each block, and which of them govern."""

from collections.abc import Sequence
from dataclasses import dataclass
from operator import attrgetter

import numpy as np

from checks.check import Check
from checks.working import at
from pipeline.girder.outcome import Verdict

# A check this near its limit shapes the design.
BINDING = 0.95
# The halves of a symmetric girder differ by rounding. Then the left one is named.
_SAME = 1 - 1e-7


@dataclass(frozen=True, eq=False)
class Finding:
    check: Check
    block: str
    point: int
    x: float
    ratio: float

    @property
    def demand(self) -> float:
        return at(self.check.demand, self.point)

    @property
    def capacity(self) -> float:
        return at(self.check.capacity, self.point)

    @property
    def fails(self) -> bool:
        return self.ratio > 1

    @property
    def sized_to_pass(self) -> bool:
        return self.check.sized and not self.fails

    @property
    def title(self) -> str:
        return f"{self.check.clause} {self.check.name} ({self.block})"


def findings_of(verdict: Verdict) -> list[Finding]:
    """In the code's order, then block by block. A block covers its mirror image too."""
    x = verdict.girder.layout.x
    block_at = verdict.block_of_piece[verdict.girder.layout.piece]
    inside = block_at == np.arange(len(verdict.design.blocks))[:, None]
    found = []
    for check in verdict.checks:
        ratios = np.where(inside & check.applies, check.ratio, -1.0)
        worst = ratios.max(axis=1)
        points = (ratios >= _SAME * worst[:, None]).argmax(axis=1)
        found += [
            Finding(check, block.name, int(point), float(x[point]), float(ratio))
            for block, point, ratio in zip(verdict.design.blocks, points, worst, strict=True)
            if ratio >= 0
        ]
    return found


def governing(findings: Sequence[Finding]) -> Finding:
    """A detail that was sized to pass always lies near 1, so it governs only by failing."""
    return max(findings, key=lambda f: (not f.sized_to_pass, f.ratio))


def worst_first(findings: Sequence[Finding]) -> list[Finding]:
    return sorted(findings, key=lambda finding: -finding.ratio)


def grouped(findings: Sequence[Finding], field: str) -> list[list[Finding]]:
    """The findings that share a field, such as "block", in the order of first appearance."""
    groups: dict[object, list[Finding]] = {}
    for finding in findings:
        groups.setdefault(attrgetter(field)(finding), []).append(finding)
    return list(groups.values())
