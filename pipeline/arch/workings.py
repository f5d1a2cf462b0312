"""The governing stress and deflection: their influence lines, load placings and arithmetic."""

from dataclasses import dataclass

import numpy as np

from checks.arch.placing import Loads, covered, positive_area, tributary, worst_loads
from checks.arrays import Array
from fem.two_hinged import split
from pipeline.arch.analysis import SIGNS, Analysis, Check
from pipeline.report.units import significant


@dataclass(frozen=True, eq=False)
class Placing:
    check: Check
    x: Array
    line: Array  # signed so that what harms is positive
    loads: Loads

    @property
    def point_node(self) -> int | None:
        return int(self.line.argmax()) if self.line.max() > 0 and self.loads.live_point else None

    @property
    def stretches(self) -> list[tuple[float, float]]:
        """Those that the uniform live load covers."""
        starts, ends = ((1 - at) * self.x[:-1] + at * self.x[1:] for at in covered(self.line))
        joined: list[tuple[float, float]] = []
        for start, end in zip(starts, ends, strict=True):
            if joined and joined[-1][1] == start:
                joined[-1] = joined[-1][0], end
            elif end > start:
                joined.append((start, end))
        return joined if self.loads.live_uniform else []


def placing_of(analysis: Analysis, rule: str) -> Placing:
    check = analysis.worst(rule)
    lines, loads = (
        (analysis.stress_lines, analysis.study.loads)
        if rule == "stress"
        else (analysis.displacement_lines, analysis.live_loads)
    )
    return Placing(check, analysis.x, lines[check.index[:-1]] * SIGNS[check.index[-1]], loads)


def stress_working(analysis: Analysis, placing: Placing) -> list[str]:
    segment, end, fibre, _ = placing.check.index
    section, limit = analysis.section, analysis.study.limits.stress
    area, modulus = section.area.value[segment], section.modulus.value[segment]
    nodal = worst_loads(placing.line, placing.x, placing.loads)
    axial, moments = split(nodal @ analysis.elastic.forces)
    force, moment, sign = axial[segment], moments[segment + end], "+−"[fibre]
    stress = force / area + SIGNS[fibre] * moment / modulus
    return [
        *_section_working(analysis, segment),
        *_placing_working(placing, "|σ|"),
        f"Under these loads the thrust is {_n(nodal @ analysis.elastic.thrust)}, "
        f"N = {_n(force)} (tension positive) and M = {_n(moment)} (sagging positive).",
        f"σ = N / A {sign} M / W = {_n(force)} / {_n(area)} {sign} {_term(moment)} / {_n(modulus)}"
        f" = {_n(stress)}",
        f"Utilization = {_n(abs(stress))} / {_n(limit)} = {abs(stress) / limit:.3f}",
    ]


def deflection_working(analysis: Analysis, placing: Placing) -> list[str]:
    study, deflection = analysis.study, analysis.deflections[placing.check.index]
    return [
        *_placing_working(placing, "δ"),
        f"Utilization = δ / (span / ratio) = {_n(deflection)} / ({study.span:g} / "
        f"{study.limits.deflection_ratio:g}) = {analysis.utilization(placing.check):.3f}",
    ]


def _section_working(analysis: Analysis, segment: int) -> list[str]:
    section, sizes = analysis.section, analysis.sizes[:, segment]
    if analysis.study.shape.name == "pipe":
        given = "D = {}, t = {}".format(*map(_n, sizes))
        formulas = "π t (D − t)", "π (D⁴ − (D − 2t)⁴) / 64", "2 I / D"
    else:
        given = "B = {}, H = {}, tf = {}, tw = {}; b = B − 2 tw, h = H − 2 tf".format(
            *map(_n, sizes)
        )
        formulas = "B H − b h", "(B H³ − b h³) / 12", "2 I / H"
    values = (part.value[segment] for part in (section.area, section.inertia, section.modulus))
    steps = (f"{s} = {f} = {_n(v)}" for s, f, v in zip("AIW", formulas, values, strict=True))
    return [f"Segment {segment}: {given}", *steps]


def _placing_working(placing: Placing, symbol: str) -> list[str]:
    line, x, loads = placing.line, placing.x, placing.loads
    terms = [
        ("dead × net area", loads.dead, line @ tributary(x)),
        ("uniform live × positive area", loads.live_uniform, positive_area(line, x)),
        ("point load × top ordinate", loads.live_point, line.max()),
    ]
    terms = [term for term in terms if term[1]] or terms
    stretches = " and ".join(f"from x = {_n(a)} to {_n(b)}" for a, b in placing.stretches)
    node = placing.point_node
    return [
        f"Uniform live load: {stretches or 'none'}. "
        f"Point load: {'none' if node is None else f'at node {node}'}.",
        f"{symbol} = {' + '.join(words for words, _, _ in terms)}",
        f"= {' + '.join(f'{_n(load)} × {_term(value)}' for _, load, value in terms)}"
        f" = {_n(sum(load * value for _, load, value in terms))}",
    ]


def _n(value: float | Array) -> str:
    return significant(float(value), 5)


def _term(value: float | Array) -> str:
    return f"({_n(value)})" if np.signbit(value) else _n(value)
