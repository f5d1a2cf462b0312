"""What a truss study reports: on the page, in the terminal and in result.json."""

from collections.abc import Iterator
from dataclasses import asdict

import numpy as np

from pipeline.report import plots
from pipeline.report.excerpts import first_rows
from pipeline.report.plain import Fact, Figure, Part, Report
from pipeline.report.tables import Table
from pipeline.report.text import counted
from pipeline.report.units import significant
from pipeline.search.d_values import NEGATIVE
from pipeline.study.plain import PASS_MARK
from pipeline.truss import figures, schedules
from pipeline.truss.solve import Outcome
from pipeline.truss.verdict import RULES, Verdict
from pipeline.truss.workings import workings

_MOST_ROWS, _MOST_D_VALUES, _MOST_IN_TERMINAL = 150, 12, 12
_METHODS = {
    "fully-stressed": "fully stressed design",
    "modified-fully-stressed": "modified fully stressed design",
    "nlp": "nonlinear programming from the fully stressed design",
}
_LEFT_OUT = (
    "Joints: gussets, bolts, net sections and secondary moments, and their steel.",
    "Buckling of the whole truss. A member buckles over its length between nodes, each of which is "
    "taken as held out of the plane. A plain bar doesn't buckle at all.",
    "Fatigue, impact, temperature, settlement, large displacements and loads between nodes.",
    "The lower strength of thick plates, and rounding to plates that a mill supplies.",
)


def report_of(outcome: Outcome) -> Report:
    study, verdict = outcome.study, outcome.verdict
    members = schedules.members(study, verdict)
    with plots.plotting():
        parts = list(_parts(outcome, members))
    brief = schedules.only(members, "Member", "Grade", "Area", "Utilization", "Governing rule")
    weightless = ("The truss's own weight, since unit_weight is 0.",) * (not study.unit_weight)
    return Report(
        heading=study.heading,
        feasible=verdict.feasible,
        objective=verdict.objective,
        design={
            "areas": dict(zip(study.members, verdict.areas, strict=True)),
            "grades": {m: c.grade for m, c in zip(study.members, verdict.choices, strict=True)},
        },
        result=_result(outcome),
        description=(
            f"A planar truss of {counted(len(study.members), 'member')} under "
            f"{counted(len(study.cases), 'load case')}, by {_METHODS[study.heading.method]} "
            "(Sugimoto, 1972)."
        ),
        headline=_headline(outcome),
        facts=list(_facts(outcome)),
        parts=parts,
        left_out=(*weightless, *_LEFT_OUT),
        faults=outcome.faults,
        warnings=outcome.warnings,
        summary=brief if len(study.members) <= _MOST_IN_TERMINAL else schedules.stages(outcome),
        csv={"members.csv": members},
    )


def _result(outcome: Outcome) -> dict[str, object]:
    study, verdict, first = outcome.study, outcome.verdict, outcome.fully_stressed
    values = [None] * len(study.groups) if outcome.d_values is None else list(outcome.d_values)
    return {
        "volume": verdict.volume,
        "max_utilization": verdict.max_utilization,
        "displacements": verdict.displacements,
        "converged": outcome.converged,
        "fully_stressed": {
            "objective": first.cost,
            "iterations": first.passes,
            "areas": dict(zip(study.groups, first.areas, strict=True)),
            "d_values": dict(zip(study.groups, values, strict=True)),
        },
        "members": schedules.member_results(study, verdict),
        "sweep": [asdict(point) for point in outcome.sweep],
    }


def _headline(outcome: Outcome) -> str:
    if not outcome.verdict.feasible:
        return "The design does not meet every limit."
    return "The design meets every limit" + (
        "." if outcome.converged else ", but the search did not converge."
    )


def _facts(outcome: Outcome) -> Iterator[Fact]:
    study, verdict = outcome.study, outcome.verdict
    yield Fact("Objective", significant(verdict.objective, 6), "Σ price × length × area")
    weight = f"weight {significant(study.unit_weight * verdict.volume)}" * (study.unit_weight > 0)
    yield Fact("Volume", significant(verdict.volume, 6), weight)
    if verdict.response.excess >= verdict.ratios.max():
        node = study.limits[verdict.worst_movement[0]].node
        place = f"displacement of node {study.nodes[node]}"
    else:
        rule, member = np.unravel_index(verdict.ratios.argmax(), verdict.ratios.shape)
        place = f"{RULES[rule]}, member {study.members[member]}"
    yield Fact("Highest utilization", f"{verdict.max_utilization:.4f}", place)
    if outcome.d_values is not None:
        negative = np.sum(outcome.d_values < NEGATIVE * verdict.response.rates.max())
        detail = f"of {counted(len(study.groups), 'group')}, when fully stressed"
        yield Fact("Negative d-values", str(negative), detail)


def _parts(outcome: Outcome, members: Table) -> Iterator[Part]:
    study, verdict = outcome.study, outcome.verdict
    caption = (
        "A member's width shows its area, and its colour the rule that sized it. Triangles are "
        "supports. A long truss is cut into strips, which overlap a little."
    )
    yield Part("The design", [Figure(figures.sizes(study, verdict), caption)])
    rule = f"A utilization is a demand over its limit, and passes up to {PASS_MARK}."
    yield Part("Governing checks", [rule, *workings(study, verdict)])
    yield Part("Members", list(_members(members)))
    if study.limits:
        yield Part("Displacement limits", _capped(schedules.displacements(study, verdict)))
    case = _governing_case(verdict)
    caption = (
        f"Load case “{study.cases[case]}”, which sizes the most steel, with the permanent loads. "
        "Widths show the forces."
    )
    at_nodes = _capped(schedules.nodes(study, verdict, case))
    sums = "The sums of every load case, with the permanent loads but without self-weight:"
    drawn = Figure(figures.forces(study, verdict, case), caption)
    yield Part("Loads and reactions", [drawn, *at_nodes, sums, *_capped(schedules.cases(study))])
    yield Part("The search", list(_search(outcome)))
    if outcome.sweep:
        caption = "The whole search at each width. Every H takes the radius of its own plates."
        chart = Figure(figures.sweep(outcome.sweep), caption)
        yield Part("Chord width", [chart, schedules.sweep(outcome)])


def _members(members: Table) -> Iterator[str | Table]:
    yield (
        "Tension and compression are the largest in any load case. Under the rule, “group” means "
        "that another member of the group needs the area, and “load sharing” that the member is "
        "enlarged to draw force from others. members.csv has every member and column."
    )
    forces = ("Tension", "Compression", "Slenderness", "Utilization", "Governing rule", "Load case")
    yield from _capped(schedules.only(members, "Member", "Length", "Area", *forces))
    sizes = ("Shape", "Grade", "Width", "Depth", "Flange", "Web")
    plates = schedules.only(members, "Member", "From", "To", "Group", *sizes)
    if plates.columns[-1].title == "Web":
        yield "Plates, in cm: the overall width and depth, and the thickness of flanges and webs."
    yield from _capped(plates)


def _search(outcome: Outcome) -> Iterator[str | Table]:
    yield schedules.stages(outcome)
    yield "Every method is local: another start may give a cheaper design."
    if outcome.d_values is not None:
        yield (
            "A d-value is the change of the objective for a unit growth of one group, while the "
            "others stay fully stressed. Where one is negative, the fully stressed design is not "
            "the cheapest. The least for their price are:"
        )
        yield schedules.d_values(outcome, _MOST_D_VALUES)


def _capped(table: Table) -> list[Table | str]:
    return first_rows(table, _MOST_ROWS)


def _governing_case(verdict: Verdict) -> int:
    """The one that sizes the most steel."""
    sized = verdict.cases >= 0
    volumes = (verdict.lengths * verdict.areas)[sized]
    return int(np.bincount(verdict.cases[sized], volumes, 1).argmax())
