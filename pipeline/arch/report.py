"""An arch's report, and its keys of result.json."""

from collections.abc import Iterator
from dataclasses import asdict

from fem.two_hinged import split
from pipeline.arch import figures, findings
from pipeline.arch.analysis import Analysis
from pipeline.arch.solve import Outcome, Swept
from pipeline.arch.workings import deflection_working, placing_of, stress_working
from pipeline.report.plain import Fact, Figure, Part, Report, Working
from pipeline.report.plots import plotting
from pipeline.report.tables import Column, Table
from pipeline.report.text import counted
from pipeline.report.units import COUNT, Measure, significant

_NUMBER, _UTILIZATION = Measure(), Measure(decimals=3)
_METHODS = {
    "slp": "sized by sequential linear programming",
    "nlp": "sized by the penalty and feasible-direction methods",
    "analysis": "checked at its start sizes",
}
_RULES = {
    "stress": "|N/A ± M/W| ≤ {stress:g}",
    "deflection": "under live load ≤ span / {deflection_ratio:g}",
    "slenderness": "segment length / r ≤ {slenderness:g}",
    "wall fit": "2 thickness ≤ diameter",
    "flange fit": "2 flange ≤ height",
    "web fit": "2 web ≤ width",
    "lateral stiffness": "I in the plane ≤ I out of it",
    "wall slenderness": "diameter / thickness ≤ {plate_slenderness:g}",
    "flange slenderness": "clear width / flange ≤ {plate_slenderness:g}",
    "web slenderness": "clear height / web ≤ {plate_slenderness:g}",
}


def report_of(outcome: Outcome) -> Report:
    sized, analysis = outcome.sized, outcome.sized.analysis
    study, sizes = analysis.study, analysis.sizes
    with plotting():
        parts = list(_parts(outcome))
    csv = {"segments.csv": _segments(analysis), "nodes.csv": _nodes(analysis)}
    axis = "an axis of given points" if study.axis == "points" else f"a {study.axis} axis"
    return Report(
        heading=study.heading,
        feasible=sized.feasible,
        objective=float(analysis.volume),
        design=dict(zip(study.shape.sizes, [sizes[0, 0], *sizes[1:]], strict=True)),
        result=_result(outcome),
        description=(
            f"A two-hinged {study.shape.name} rib of {study.segments} segments on {axis}, span "
            f"{study.span:g}, {_METHODS[sized.method]}, after Kobayashi et al."
        ),
        headline=_headline(outcome),
        facts=_facts(outcome),
        parts=parts,
        left_out=findings.LEFT_OUT,
        faults=list(findings.faults(sized)),
        warnings=list(findings.warnings(outcome)),
        summary=_limits(analysis),
        csv=csv | ({"sweep.csv": _sweep(outcome.sweep)} if outcome.sweep else {}),
    )


def _result(outcome: Outcome) -> dict[str, object]:
    sized, analysis = outcome.sized, outcome.sized.analysis
    axial, moments = split(analysis.elastic.forces)
    return {
        "converged": sized.converged,
        "iterations": sized.iterations,
        "max_stress": analysis.stresses.max(),
        "max_deflection": analysis.deflections.max(),
        "max_utilization": analysis.max_utilization,
        "buckling_factor": outcome.buckling_factor,
        **({"sweep": [asdict(swept) for swept in outcome.sweep]} if outcome.sweep else {}),
        "influence": {"axial": axial.T + 0.0, "moment": moments.T + 0.0},  # without any -0
    }


def _headline(outcome: Outcome) -> str:
    sized = outcome.sized
    if not sized.feasible:
        searched = sized.stop is not None
        return "No rib was found that meets every limit." if searched else "The rib fails a limit."
    if (outcome.buckling_factor or 2) <= 1:
        return "The rib meets the study's limits, but it buckles under its working loads."
    if sized.stop is None:
        return "The rib meets every limit at its start sizes."
    if not sized.converged:
        return "The rib meets every limit, but the search did not converge."
    return "The lightest rib found meets every limit."


def _facts(outcome: Outcome) -> list[Fact]:
    analysis, factor = outcome.sized.analysis, outcome.buckling_factor
    study, allowed = analysis.study, analysis.allowed_deflection
    shared = f"{study.shape.sizes[0]} {significant(analysis.sizes[0, 0])}"
    return [
        Fact("Steel volume", significant(float(analysis.volume), 6), shared),
        Fact(
            "Largest stress", significant(analysis.stresses.max()), f"limit {study.limits.stress:g}"
        ),
        Fact(
            "Live-load deflection",
            significant(analysis.deflections.max()),
            f"limit {significant(allowed)}" if allowed else "no limit",
        ),
        Fact("Buckling factor", significant(factor, 3), "in the plane; not designed for")
        if factor
        else Fact("Buckling factor", "none", "nothing is compressed"),
    ]


def _parts(outcome: Outcome) -> Iterator[Part]:
    analysis = outcome.sized.analysis
    yield _rib(analysis)
    envelope = (
        "The range of stress in the outer fibres, under dead load and any placing of live load."
    )
    yield Part("Limits", [_limits(analysis), Figure(figures.stress_envelope(analysis), envelope)])
    for rule, working in (("stress", stress_working), ("deflection", deflection_working)):
        if rule in analysis.utilizations:
            placing = placing_of(analysis, rule)
            caption = f"The influence line for {placing.check.place}. What harms is positive."
            figure = Figure(figures.influence_line(placing), caption)
            yield Part(f"The largest {rule}", [figure, Working(working(analysis, placing))])
    yield _buckling(outcome)
    if outcome.sweep:
        yield _rises(outcome.sweep)
    yield Part("Segments and nodes", [_segments(analysis), _nodes(analysis)])


def _rib(analysis: Analysis) -> Part:
    areas = analysis.section.area.value
    areas = (areas / areas.max()).round(6)
    extremes = {int(areas.argmin()): "least area", int(areas.argmax()): "greatest area"}
    shown = extremes if len(extremes) > 1 else {}
    shown[analysis.worst("stress").index[0]] = "largest stress"
    return Part(
        "The rib",
        [
            Figure(
                figures.elevation(analysis),
                "Elevation, to scale. Segments and nodes count from 0 at the left hinge, so "
                "segment s joins nodes s and s + 1.",
            ),
            Figure(figures.cross_sections(analysis, shown), "Cross-sections, at one scale."),
            Figure(figures.sizes_along(analysis), "The sizes along the span."),
        ],
    )


def _buckling(outcome: Outcome) -> Part:
    title = "In-plane buckling"
    if not outcome.buckling:
        return Part(title, ["No pattern of load compresses the rib, so it does not buckle."])
    mode = outcome.buckling[0].mode
    columns = [Column("Live load"), Column("Thrust", _NUMBER), Column("Factor", _NUMBER)]
    return Part(
        title,
        [
            "The factor on dead and live load together at which the perfect, elastic rib buckles. "
            "A real rib fails sooner. The sizing does not take it into account.",
            Table(columns, [(c.pattern, c.thrust, c.mode.factor) for c in outcome.buckling]),
            Figure(
                figures.buckled(outcome.sized.analysis.study.points, mode),
                f"The mode of the lowest factor, on {counted(len(mode.points) - 1, 'element')}.",
            ),
        ],
    )


def _rises(sweep: tuple[Swept, ...]) -> Part:
    best = min((s for s in sweep if s.feasible), key=lambda s: s.objective, default=None)
    verdict = (
        f"Of the rises that meet the limits, {best.rise:g} takes the least steel."
        if best
        else "None of these rises meets the limits."
    )
    chart = Figure(figures.rise_chart(sweep), "The same study at each rise.")
    return Part("Sweep over the rise", [verdict, chart, _sweep(sweep)])


def _sweep(sweep: tuple[Swept, ...]) -> Table:
    columns = [
        Column("Rise", _NUMBER),
        Column("Volume", _NUMBER),
        Column("Utilization", _UTILIZATION),
        Column("Buckling factor", _NUMBER),
        Column("Meets the limits"),
    ]
    rows = [
        (s.rise, s.objective, s.max_utilization, s.buckling_factor, "yes" if s.feasible else "no")
        for s in sweep
    ]
    return Table(columns, rows)


def _limits(analysis: Analysis) -> Table:
    limits = asdict(analysis.study.limits)
    checks = [analysis.worst(rule) for rule in analysis.utilizations]
    return Table(
        [Column("Limit"), Column("Rule"), Column("Worst at"), Column("Utilization", _UTILIZATION)],
        [
            (c.rule, _RULES[c.rule].format(**limits), c.place, analysis.utilization(c))
            for c in checks
        ],
    )


def _segments(analysis: Analysis) -> Table:
    section, names = analysis.section, analysis.study.shape.sizes
    values = {
        "Length": analysis.rib.lengths,
        **{name.capitalize(): sizes for name, sizes in zip(names, analysis.sizes, strict=True)},
        "Area": section.area.value,
        "Inertia": section.inertia.value,
        **{rule.capitalize(): ratio.value for rule, ratio in section.plates.items()},
        "Largest stress": analysis.stresses.max(axis=(1, 2, 3)),
    }
    columns = [Column("Segment", COUNT), *(Column(title, _NUMBER) for title in values)]
    return Table(columns, [(i, *row) for i, row in enumerate(zip(*values.values(), strict=True))])


def _nodes(analysis: Analysis) -> Table:
    titles = "x", "y", "Vertical deflection", "Horizontal deflection"
    moved = [(0.0, 0.0), *analysis.deflections.max(axis=-1), (0.0, 0.0)]
    rows = [(i, *point, *moved[i]) for i, point in enumerate(analysis.study.points)]
    return Table([Column("Node", COUNT), *(Column(title, _NUMBER) for title in titles)], rows)
