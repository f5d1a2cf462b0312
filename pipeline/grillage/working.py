"""The proof of each bound, in numbers: yield and equilibrium, and the work equation."""

import numpy as np

from checks.bending_torsion import YieldRule
from pipeline.grillage.schedules import factor_text
from pipeline.grillage.solve import Outcome
from pipeline.report.plain import Working
from pipeline.report.text import counted

_MOST_TERMS = 12


def _number(value: float) -> str:
    return f"({value:.6g})" if value < 0 else f"{value:z.6g}"


def _sum(terms: list[str]) -> str:
    more = f" + {len(terms) - _MOST_TERMS:,} more" if len(terms) > _MOST_TERMS else ""
    return " + ".join(terms[:_MOST_TERMS]) + more


def _first_hinge(outcome: Outcome) -> tuple[int, int, str]:
    """The member and the end of the hinge that does most work, and its place in words."""
    layout, member, end = (
        outcome.study.layout,
        outcome.mechanism.members[0],
        outcome.mechanism.ends[0],
    )
    node = layout.nodes[layout.members[member].ends[end]]
    return member, end, f'member "{layout.members[member].id}" at node "{node.id}"'


def safe_working(outcome: Outcome) -> Working:
    member, end, place = _first_hinge(outcome)
    moment, torque = map(_number, outcome.forces[member, [end, 2]])
    strength, twisting = outcome.model.strengths[member, 1:]
    second = f" + ({torque} / {_number(twisting)})²" if twisting else ""
    return Working(
        [
            f"Yield of {place}, the hinge that does most work:",
            f"(M/M0)² + (T/T0)² = ({moment} / {_number(strength)})²{second} = "
            f"{outcome.utilization[member, end] ** 2:.6f} ≤ 1",
            f"The largest such sum, over all ends, is {outcome.utilization.max() ** 2:.6f}.",
            *_shear_lines(outcome),
            f"The worst error of equilibrium at any node, in force or in moment, is "
            f"{outcome.imbalance:.0e} of the largest load.",
        ]
    )


def _shear_lines(outcome: Outcome) -> list[str]:
    grillage, loads = outcome.model.grillage, outcome.model.loads[:, 0]
    node = int(
        np.round(np.abs(loads * outcome.mechanism.motion[:, 0]) / np.abs(loads).max(), 9).argmax()
    )
    members, ends = np.nonzero(grillage.ends == node)
    here, there = outcome.forces[members, ends], outcome.forces[members, 1 - ends]
    lengths = grillage.lengths[members]
    carried = np.sum((here - there) / lengths)
    terms = [
        f"({_number(near)} − {_number(far)}) / {_number(length)}"
        for near, far, length in zip(here, there, lengths, strict=True)
    ]
    return [
        f'Vertical equilibrium of node "{outcome.study.layout.nodes[node].id}":',
        f"Σ (M here − M at the far end) / length = {_sum(terms)} = {carried:.6g}",
        f"factor × load = {factor_text(outcome.lower)} × {_number(loads[node])} = "
        f"{outcome.lower * loads[node]:.6g}",
    ]


def work_working(outcome: Outcome) -> Working:
    mechanism, sides = outcome.mechanism, outcome.study.sides
    member, _, place = _first_hinge(outcome)
    moment, _, torque = outcome.model.strengths[member]
    bending = f"{_number(moment)} × {_number(mechanism.rotations[0])}"
    twisting = f"{_number(torque)} × {_number(mechanism.twists[0])}"
    if sides:
        angle = np.arctan2(torque * mechanism.twists[0], moment * mechanism.rotations[0])
        corner = f"{np.round(angle * sides / (2 * np.pi)) * 360 / sides:z.6g}°"
        work = (
            f"M0 θ cos α + T0 φ sin α, at the polygon's corner α = {corner}: "
            f"{bending} × cos {corner} + {twisting} × sin {corner}"
        )
    else:
        work = f"√((M0 θ)² + (T0 φ)²) = √(({bending})² + ({twisting})²)"
    loads, drops = outcome.model.loads[:, 0], mechanism.motion[:, 0]
    moved = [f"{_number(p)} × {_number(w)}" for p, w in zip(loads, drops, strict=True) if p * w]
    total, factor = mechanism.works.sum(), factor_text(mechanism.factor)
    lines = [
        f"Work of the hinge in {place}, with rotation θ and twist φ:",
        f"{work} = {mechanism.works[0]:.6g}",
        f"Work of {counted(len(mechanism.works), 'hinge')} = "
        f"{_sum([_number(work) for work in mechanism.works])} = {total:.7g}",
        f"Work of the loads, Σ p w = {_sum(moved)} = {mechanism.load_work:.7g}",
        f"Mechanism's factor = {total:.7g} / {mechanism.load_work:.7g} = {factor}",
    ]
    if sides:
        strengths = outcome.model.strengths[mechanism.members]
        flows = strengths[:, 0] * mechanism.rotations, strengths[:, 2] * mechanism.twists
        on_circle = YieldRule().work(*flows).sum() / mechanism.load_work
        lines += [
            f"Upper bound, from the polygon enlarged to enclose the circle = "
            f"{factor} / cos(180°/{sides}) = {factor_text(outcome.upper)}",
            f"On the circle this mechanism gives {factor_text(on_circle)}, an upper bound too.",
        ]
    return Working(lines)
