"""A grillage's results as tables, for the page, the CSV files and result.json."""

import numpy as np

from pipeline.grillage.solve import Outcome
from pipeline.grillage.tables import FREEDOMS
from pipeline.report.tables import Column, Table
from pipeline.report.units import COUNT, Measure, significant

FORCES = ("moment_from", "moment_to", "torque")


class _Factor(Measure):
    def number(self, value: float | None) -> str:
        return factor_text(value or 0.0)


def factor_text(factor: float) -> str:
    """Enough figures to tell the two bounds apart."""
    return significant(factor, 7)


def _figures(*titles: str) -> list[Column]:
    return [Column(title, Measure()) for title in titles]


def member_table(outcome: Outcome) -> Table:
    nodes = outcome.study.layout.nodes
    figures = np.c_[outcome.model.grillage.lengths, outcome.forces, outcome.utilization.max(axis=1)]
    return Table(
        [
            *map(Column, ("Member", "From", "To", "Section")),
            *_figures("Length", "Moment from", "Moment to", "Torque"),
            Column("Utilization", Measure(decimals=3)),
        ],
        [
            (member.id, *(nodes[end].id for end in member.ends), member.section, *row)
            for member, row in zip(outcome.study.layout.members, figures.tolist(), strict=True)
        ],
    )


def hinge_table(outcome: Outcome) -> Table:
    layout, mechanism = outcome.study.layout, outcome.mechanism
    members, ends = mechanism.members, mechanism.ends
    forces = outcome.forces[members, ends], outcome.forces[members, 2]
    figures = np.c_[mechanism.rotations, mechanism.twists, mechanism.works, *forces]
    return Table(
        [
            Column("Member"),
            Column("Node"),
            *_figures("Rotation", "Twist", "Work", "Moment", "Torque"),
        ],
        [
            (layout.members[member].id, layout.nodes[layout.members[member].ends[end]].id, *row)
            for member, end, row in zip(members, ends, figures.tolist(), strict=True)
        ],
    )


def node_table(outcome: Outcome) -> Table:
    study, motion = outcome.study, outcome.mechanism.motion.tolist()
    return Table(
        [Column("Node"), *_figures("x", "y"), Column("Held"), *_figures("Load", *FREEDOMS)],
        [
            (node.id, node.x, node.y, " ".join(f for f in FREEDOMS if f in node.held), load, *moves)
            for node, load, moves in zip(study.layout.nodes, study.loads, motion, strict=True)
        ],
    )


def round_table(outcome: Outcome) -> Table:
    bounds = [Column(title, _Factor()) for title in ("Safe factor", "Mechanism's factor")]
    return Table(
        [Column("Program", COUNT), Column("Planes", COUNT), *bounds, Column("Note")],
        [
            (number, r.planes, r.lower, r.upper, "around a centred state" if r.centred else None)
            for number, r in enumerate(outcome.rounds, 1)
        ],
    ).without_empty_columns()
