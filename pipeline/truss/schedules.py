"""The tables of a truss's report, and its members as result.json has them."""

from typing import Any

import numpy as np

from checks.truss.shapes import Plates
from pipeline.report.tables import Cell, Column, Table
from pipeline.report.units import FIGURE, Measure
from pipeline.truss.records import AXES, Study
from pipeline.truss.solve import Outcome
from pipeline.truss.verdict import RULES, Verdict

_NUMBER, _RATIO = Measure(), Measure(decimals=3)


def member_results(study: Study, verdict: Verdict) -> dict[str, dict[str, Any]]:
    utilizations, response = verdict.utilizations, verdict.response
    results = {}
    for member, name in enumerate(study.members):
        coded, case = verdict.choices[member].grade is not None, verdict.cases[member]
        plates = {key: sizes[member] for key, sizes in verdict.plates._asdict().items()}
        results[name] = {
            "length": verdict.lengths[member],
            "tension": response.tension[member],
            "compression": response.compression[member],
            "slenderness": verdict.slenderness[member] if coded else None,
            "utilization": utilizations[member],
            "governing_rule": RULES[verdict.rules[member]],
            "load_case": study.cases[case] if case >= 0 else None,
            "plates": plates if coded else None,
        }
    return results


def members(study: Study, verdict: Verdict) -> Table:
    """Every column, as members.csv has them."""
    columns = [
        *map(Column, ("Member", "From", "To", "Group", "Section", "Shape", "Grade")),
        *(Column(title, _NUMBER) for title in ("Length", "Area", "Tension", "Compression")),
        Column("Slenderness", _NUMBER),
        Column("Utilization", _RATIO),
        *map(Column, ("Governing rule", "Load case")),
        *(Column(key.capitalize(), _NUMBER) for key in Plates._fields),
    ]
    rows: list[list[Cell]] = []
    for member, (name, result) in enumerate(member_results(study, verdict).items()):
        section = study.section_of(member)
        length, *checks, plates = result.values()
        rows.append(
            [
                name,
                *(study.nodes[node] for node in study.ends[member]),
                study.groups[study.group_of[member]],
                *(section.name, section.shape, verdict.choices[member].grade),
                *(length, verdict.areas[member], *checks),
                *(plates.values() if plates else [None] * len(Plates._fields)),
            ]
        )
    return Table(columns, rows)


def only(table: Table, *titles: str) -> Table:
    kept = [[column.title for column in table.columns].index(title) for title in titles]
    rows = [[row[index] for index in kept] for row in table.rows]
    return Table([table.columns[index] for index in kept], rows).without_empty_columns()


def displacements(study: Study, verdict: Verdict) -> Table:
    columns = [Column("Node"), Column("Direction"), Column("Load case")]
    columns += [Column("Largest", _NUMBER), Column("Limit", _NUMBER), Column("Utilization", _RATIO)]
    cases = np.abs(verdict.response.movements).argmax(axis=1)
    rows = [
        (study.nodes[at.node], AXES[at.axis], study.cases[case], moved, at.limit, moved / at.limit)
        for at, case, moved in zip(study.limits, cases, verdict.displacements, strict=True)
    ]
    return Table(columns, rows)


def nodes(study: Study, verdict: Verdict, case: int) -> Table:
    """Loads include the truss's own weight, so that they balance the reactions."""
    truss, analysis = verdict.response.structure.truss, verdict.response.analysis
    loads, resisted = study.loads[:, :, case].copy(), np.zeros_like(study.points)
    for end, sign in zip(study.ends.T, (-1, 1), strict=True):
        np.add.at(loads[:, 1], end, -study.unit_weight * verdict.areas * verdict.lengths / 2)
        np.add.at(resisted, end, sign * truss.directions * analysis.forces[:, [case]])
    reactions, moves = resisted - loads, truss.by_node(analysis.displacements[:, case])
    for values, beside in ((reactions, analysis.forces), (moves, moves)):
        values[np.abs(values) < 1e-9 * np.abs(beside).max()] = 0
    titles = [f"{what} {axis}" for what in ("Load", "Reaction", "Displacement") for axis in AXES]
    columns = [Column("Node"), *(Column(title, FIGURE) for title in (*AXES, *titles))]
    held = np.where(study.fixed, reactions.astype(object), np.array(None))
    cells = np.hstack([study.points, loads, held, moves]).tolist()
    return Table(columns, [[name, *row] for name, row in zip(study.nodes, cells, strict=True)])


def cases(study: Study) -> Table:
    columns = [Column("Load case"), *(Column(f"Sum {axis}", FIGURE) for axis in AXES)]
    return Table(columns, list(zip(study.cases, *study.loads.sum(axis=0), strict=True)))


def stages(outcome: Outcome) -> Table:
    columns = [Column("Stage"), Column("Work"), Column("Objective", FIGURE)]
    return Table(columns, [(stage.name, stage.work, stage.objective) for stage in outcome.stages])


def d_values(outcome: Outcome, most: int) -> Table:
    """The groups whose d is least for their price."""
    assert outcome.d_values is not None
    first, values = outcome.fully_stressed, outcome.d_values
    titles = ("Fully stressed area", "Price × length", "d-value")
    rows = [
        (outcome.study.groups[group], first.areas[group], first.basis.rates[group], values[group])
        for group in np.argsort(values / first.basis.rates, kind="stable")[:most]
    ]
    return Table([Column("Group"), *(Column(title, _NUMBER) for title in titles)], rows)


def sweep(outcome: Outcome) -> Table:
    columns = [Column(title, FIGURE) for title in ("Width", "Objective", "Volume")]
    rows = [
        (
            p.width,
            p.objective,
            p.volume,
            *("yes" if is_ else "no" for is_ in (p.feasible, p.converged)),
        )
        for p in outcome.sweep
    ]
    return Table([*columns, Column("Feasible"), Column("Converged")], rows)
