"""The results of a grillage study."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from checks.arrays import Index
from pipeline.grillage import figures, schedules
from pipeline.grillage.schedules import FORCES, factor_text
from pipeline.grillage.solve import LEAST_FACTOR, Outcome
from pipeline.grillage.tables import FREEDOMS
from pipeline.grillage.working import safe_working, work_working
from pipeline.report.excerpts import first_rows, named
from pipeline.report.plain import Fact, Figure, Part, Report
from pipeline.report.plots import plotting
from pipeline.report.tables import Table
from pipeline.report.text import counted
from pipeline.report.units import significant

_LEFT_OUT = (
    "Shear, and its effect on the plastic moment.",
    "Local and lateral buckling, and whether a hinge can turn as far as the mechanism needs.",
    "Unequal strengths in sagging and hogging, warping, and the strength of the joints.",
    "Deflection, fatigue and shakedown under moving loads.",
    "Self-weight, and loads between nodes. Every given load grows with the factor, dead load too.",
)
_MOST_ROWS = 40
_HINGE_KEYS = ("member", "node", "rotation", "twist", "work")


def report_of(outcome: Outcome) -> Report:
    study, layout = outcome.study, outcome.study.layout
    members, hinges = schedules.member_table(outcome), schedules.hinge_table(outcome)
    nodes = schedules.node_table(outcome)
    with plotting():
        parts = list(_parts(outcome, members, hinges, nodes))
    method = f"an inscribed polygon of {study.sides} sides" if study.sides else "cutting planes"
    forces = zip(layout.members, outcome.forces.tolist(), strict=True)
    return Report(
        heading=study.heading,
        feasible=outcome.feasible,
        objective=outcome.lower,
        design={"members": {m.id: dict(zip(FORCES, row, strict=True)) for m, row in forces}},
        result=_result(outcome, hinges),
        description=(
            f"A grillage of {counted(len(layout.members), 'member')}: its plastic collapse load "
            f"by {method}, after Kurata and Sonoda."
        ),
        headline=_headline(outcome),
        facts=list(_facts(outcome)),
        parts=parts,
        left_out=_LEFT_OUT,
        faults=[] if outcome.feasible else [_fault(outcome)],
        warnings=list(_warnings(outcome)),
        csv={"members.csv": members, "hinges.csv": hinges, "nodes.csv": nodes},
    )


def _result(outcome: Outcome, hinges: Table) -> dict[str, object]:
    motion = zip(outcome.study.layout.nodes, outcome.mechanism.motion.tolist(), strict=True)
    return {
        "lower_bound": outcome.lower,
        "upper_bound": outcome.upper,
        "converged": outcome.converged,
        "mechanism": {
            "factor": outcome.mechanism.factor,
            "nodes": {node.id: dict(zip(FREEDOMS, row, strict=True)) for node, row in motion},
            "hinges": [dict(zip(_HINGE_KEYS, row, strict=False)) for row in hinges.rows],
        },
    }


def _headline(outcome: Outcome) -> str:
    if outcome.unstable:
        return "The grillage is a mechanism, and carries none of its loads"
    only = "only " if outcome.upper < 1 - 1e-6 else ""
    return f"The grillage carries {only}{factor_text(outcome.lower)} times its loads"


def _facts(outcome: Outcome) -> Iterator[Fact]:
    yield Fact("Collapse factor", factor_text(outcome.lower), "the lower bound, which is safe")
    gap = f"{outcome.upper - outcome.lower:.2g} higher" if outcome.lower else ""
    yield Fact("Upper bound", factor_text(outcome.upper), gap)
    total = outcome.lower * outcome.model.loads.sum()
    yield Fact("Net load at collapse", significant(total), "on the nodes that can deflect")
    yield Fact("Plastic hinges", f"{len(outcome.mechanism.works):,}")


def _named(outcome: Outcome, nodes: Index) -> str:
    return named("node", [outcome.study.layout.nodes[node].id for node in nodes])


def _fault(outcome: Outcome) -> str:
    if outcome.unstable:
        drops = np.abs(outcome.mechanism.motion[outcome.loose, 0]).round(9)
        moving = _named(outcome, outcome.loose[np.argsort(-drops, kind="stable")])
        torsionless = not outcome.model.strengths.all()
        return (
            f"The grillage is a mechanism: the loads move {moving} with no member "
            "resisting. Add a support or a member there, or hold a rotation"
            + (", or give a plastic torque above 0." if torsionless else ".")
        )
    return (
        f"No factor above {LEAST_FACTOR:g} was shown to be safe. Check that the loads, the lengths "
        "and the strengths are in one system of units."
    )


def _warnings(outcome: Outcome) -> Iterator[str]:
    if not outcome.converged:
        strengths, lengths = outcome.model.strengths, outcome.model.grillage.lengths
        spread = strengths.max() / strengths[strengths > 0].min() * lengths.max() / lengths.min()
        mends = [] if outcome.study.sides else ["raise options.tolerance"]
        if spread > 1e4:
            mends.append(f"make the strengths and the lengths less unequal (now {spread:.0e} to 1)")
        yield (
            f"The search did not converge: after {counted(len(outcome.rounds), 'linear program')} "
            f"the factor is known to lie between {outcome.lower:.15g} and {outcome.upper:.15g}. "
            "Both bounds hold, and the lower is reported. To narrow them, "
            + (" or ".join(mends) or 'use the method "cutting-plane"')
            + "."
        )
    if outcome.feasible and outcome.upper < 1 - 1e-6:
        yield "The factor is below 1: the grillage collapses before it carries the given loads."
    elif outcome.feasible and outcome.lower < 1 - 1e-6:
        yield "The safe factor is below 1: the grillage is not shown to carry the given loads."
    if outcome.loose.size and not outcome.unstable:
        yield (
            f"Nothing holds {_named(outcome, outcome.loose)} against deflection. These loads "
            "happen not to drive that mechanism, but others would."
        )
    if (kinks := outcome.model.grillage.slight_kinks(outcome.model.strengths[:, 2] == 0)).size:
        yield (
            f"A beam with no plastic torque turns slightly at {_named(outcome, kinks)}, so no "
            "moment can pass there. If it is meant to be straight, give its coordinates to 12 "
            "figures, or give it a plastic torque."
        )


def _parts(outcome: Outcome, members: Table, hinges: Table, nodes: Table) -> Iterator[Part]:
    plan = (
        "The plan, with x to the right and y up. A filled square is a fixed support, a ring holds "
        "only w, and an open square holds other freedoms. Triangles are loads, by size."
    )
    yield Part("Grillage", [Figure(figures.layout_plot(outcome), plan)])
    shape = Figure(figures.motion_plot(outcome), "The mechanism, seen obliquely, at any scale.")
    if not hinges.rows:
        yield Part("Mechanism", [shape])
    else:
        caption = (
            "The hinges, each beside its node and sized by its work. Those with under "
            f"{figures.LEAST_DRAWN:.1%} of the largest work are not drawn."
        )
        plot = Figure(figures.hinge_plot(outcome), caption)
        yield Part(
            "Collapse mechanism", [plot, shape, *first_rows(hinges, _MOST_ROWS, "hinges.csv")]
        )
        scale = "Any mechanism gives an upper bound. This one has a largest deflection of 1."
        yield Part("Upper bound: the work equation", [scale, work_working(outcome)])
    if hinges.rows and outcome.lower:
        yield _safe_part(outcome, members)
    if outcome.rounds:
        yield Part("Search", [schedules.round_table(outcome)])
    meaning = "The loads are unfactored. w, rx and ry are the mechanism's motion."
    yield Part("Nodes", [meaning, *first_rows(nodes, _MOST_ROWS, "nodes.csv")])


def _safe_part(outcome: Outcome, members: Table) -> Part:
    theorem = (
        "Any forces that balance the loads within yield give a lower bound. Those away from the "
        "hinges are one such set among many, and are not elastic forces. Sagging is positive, and "
        "the utilization is √((M/M0)² + (T/T0)²) at the worse end."
    )
    if len(members.rows) > _MOST_ROWS:
        order = np.argsort(-outcome.utilization.max(axis=1).round(6), kind="stable")
        members = replace(members, rows=[members.rows[number] for number in order])
        theorem += " The most utilized members come first."
    table = first_rows(members, _MOST_ROWS, "members.csv")
    return Part("Lower bound: member forces", [theorem, safe_working(outcome), *table])
