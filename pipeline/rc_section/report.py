"""The results of a reinforced-concrete study."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, astuple

from pipeline.rc_section.beam import Section
from pipeline.rc_section.figures import METHODS, region_plot, section_plot, sweep_plot
from pipeline.rc_section.methods import MOST_HEIGHTS
from pipeline.rc_section.solve import Outcome
from pipeline.rc_section.working import cost_working, shown, strength_working
from pipeline.report.plain import Fact, Figure, Part, Report
from pipeline.report.plots import plotting
from pipeline.report.tables import Cell, Column, Table
from pipeline.report.units import COUNT, FIGURE, PERCENT, Measure, percent, significant

_DESCRIPTIONS = {
    "walk": "the best that Fujii's gradient walk visits",
    "grid": "the exact optimum of Fujii's problem on a grid of sizes",
    "continuous": "the exact optimum of Fujii's problem among all sizes",
}
_LEFT_OUT = (
    "The real neutral axis. The balanced one is assumed, and the paper says that true stresses "
    "may then exceed the allowables by about 5%.",
    "Ultimate strength, ductility, and a code's least and greatest amounts of steel.",
    "Shear, bond, crack width and deflection.",
    "Real bars: their sizes, their spacing and whether they fit the width.",
    "The beam's own weight, unless the given moment includes it.",
    "Other amounts of steel. Less than the balanced amount, in a deeper section, is often cheaper.",
)
_DESIGN = ("b", "h", "tension_steel", "compression_steel")
_SECTION_COLUMNS = (
    *(Column(title, FIGURE) for title in ("b", "h")),
    *(Column(title, Measure()) for title in ("Tension steel", "Compression steel")),
    *(Column(title, Measure()) for title in ("Resisting moment", "Cost")),
)
_MOST_LISTED = 60


def report_of(outcome: Outcome) -> Report:
    study, section = outcome.study, outcome.chosen.section
    with plotting():
        parts = [*_section_parts(outcome), _search_part(outcome), _sweep_part(outcome)]
    return Report(
        heading=study.heading,
        feasible=section is not None,
        objective=section.cost if section else None,
        design={key: getattr(section, key) for key in _DESIGN} if section else None,
        result=_result(outcome),
        description=f"A reinforced-concrete section: {_DESCRIPTIONS[study.heading.method]}.",
        headline=(
            f"A section of {_sizes(section)} resists the moment, at a cost of {shown(section.cost)}"
            if section
            else "No acceptable section was found"
        ),
        facts=list(_facts(outcome)),
        parts=parts,
        left_out=_LEFT_OUT,
        faults=[] if section else [_fault(outcome)],
        warnings=[*_warnings(outcome), *study.ignored],
        summary=_brief(_optima_table(outcome)),
        csv={"sweep.csv": _sweep_table(outcome, list(outcome.found))},
    )


def _result(outcome: Outcome) -> dict[str, object]:
    def by_method(sections: Mapping[str, Section | None]) -> dict[str, object]:
        return {name: asdict(section) if section else None for name, section in sections.items()}

    chosen, walked = outcome.chosen, outcome.found.get("walk")
    return {
        "resisting_moment": chosen.section.resisting_moment if chosen.section else None,
        "converged": chosen.converged,
        "optima": by_method({name: found.section for name, found in outcome.found.items()}),
        "sweep": [{"moment": moment, **by_method(sections)} for moment, sections in outcome.sweep],
        **({"path": [vars(visit) for visit in walked.path]} if walked else {}),
    }


def _sizes(section: Section) -> str:
    return f"{FIGURE.number(section.b)} × {FIGURE.number(section.h)}"


def _optimum(outcome: Outcome) -> Section:
    section = outcome.found["continuous"].section
    assert section
    return section


def _facts(outcome: Outcome) -> Iterator[Fact]:
    section, best, moment = outcome.chosen.section, _optimum(outcome), outcome.study.beam.moment
    if not section:
        yield Fact("Design moment", shown(moment))
        yield Fact("Continuous optimum", _sizes(best), f"cost {shown(best.cost)}")
        return
    above = f"{percent(max(section.cost / best.cost - 1, 0))} above the continuous optimum"
    other = f"{significant(section.compression_steel)} in compression"
    yield Fact("Section, b × h", _sizes(section), f"h/b = {significant(section.h / section.b, 3)}")
    yield Fact("Tension steel", significant(section.tension_steel), other)
    yield Fact("Resisting moment", shown(section.resisting_moment), f"for {shown(moment)}")
    yield Fact("Cost per length", shown(section.cost), "" if section is best else above)


def _fault(outcome: Outcome) -> str:
    study, path = outcome.study, outcome.chosen.path
    aspects = f"h/b from {study.beam.min_aspect:.9g} to {study.beam.max_aspect:.9g}"
    exists = f"A section of {_sizes(_optimum(outcome))} would do."
    if not path:
        return (
            f"No section on the grid of {study.grid:g} is strong enough with {aspects}. {exists} "
            "Widen the range from section.min_aspect to max_aspect, or change options.grid."
        )
    first, last = path[0], path[-1]
    return (
        f"The walk from {shown(first.b)} × {shown(first.h)} met no section that is strong enough "
        f"with {aspects}. It ended at point {len(path) - 1}, {shown(last.b)} × {shown(last.h)}, "
        f"which is {last.status.replace('-', ' ')}. {exists} Change options.step or options.start, "
        'widen the range of aspects, or use the method "grid".'
    )


def _warnings(outcome: Outcome) -> Iterator[str]:
    walked, grid = outcome.found.get("walk"), outcome.found.get("grid")
    if walked and not walked.converged:
        last = walked.path[-1]
        yield (
            f"The walk did not converge: it was stopped after {len(walked.path):,} points, at "
            f"{shown(last.b)} × {shown(last.h)}. Give a larger options.step or a nearer start."
        )
    if grid and not grid.converged:
        yield (
            f"The scan of the grid did not converge: it was stopped after {MOST_HEIGHTS:,} "
            "heights. Give a larger options.grid or a wider range of aspects."
        )
    rules, section = outcome.study.beam.rules, outcome.chosen.section
    if section and section.compression_steel and not rules.compression_stress(section.h):
        yield (
            "The compression steel is not above the neutral axis, so it is paid for and adds no "
            "strength. Check section.cover_compression, or set compression_share to 0."
        )


def _section_parts(outcome: Outcome) -> Iterator[Part]:
    beam = outcome.study.beam
    if not (section := outcome.chosen.section):
        return
    caption = "The section, to scale. Each layer of steel is drawn as a strip of its area."
    yield Part("Section", [Figure(section_plot(beam, section), caption)])
    symbols = (
        "σc and σs are the allowable stresses, n the modular ratio, d″ and d′ the covers in "
        "tension and compression, and ρ the share of compression steel. M1 and As1 are those of "
        "the balanced section."
    )
    blocks = strength_working(beam, section), cost_working(beam, section)
    yield Part("Resisting moment and cost", [symbols, *blocks])


def _cells(section: Section | None) -> tuple[Cell, ...]:
    return astuple(section) if section else (None,) * len(_SECTION_COLUMNS)


def _optima_table(outcome: Outcome) -> Table:
    least = _optimum(outcome).cost
    rows = [
        (METHODS[name], *_cells(f.section), f.section.cost / least - 1 if f.section else "none")
        for name, f in outcome.found.items()
    ]
    return Table([Column("Method"), *_SECTION_COLUMNS, Column("Extra cost", PERCENT)], rows)


def _brief(optima: Table) -> Table:
    """Without the steel and the moment, to fit a terminal."""
    columns = optima.columns
    return Table([*columns[:3], *columns[-2:]], [(*row[:3], *row[-2:]) for row in optima.rows])


def _search_part(outcome: Outcome) -> Part:
    beam, walked = outcome.study.beam, outcome.found.get("walk")
    caption = "Acceptable sections lie between the two straight limits of h/b and above Mr = M."
    if outcome.chosen.section:
        caption += " Sections on the dashed line cost as much as the chosen one."
    tables = []
    if walked and len(walked.path) <= _MOST_LISTED:
        caption += " The walk's points are numbered, and a cross marks one that fails."
        columns = [Column("Point", COUNT), *_SECTION_COLUMNS[:2], Column("Status")]
        rows = [
            (
                n,
                v.b,
                v.h,
                v.status.replace("-", " "),
                float(beam.cost(v.b, v.h)) if v.status == "ok" else None,
            )
            for n, v in enumerate(walked.path)
        ]
        tables.append(Table([*columns, _SECTION_COLUMNS[-1]], rows))
    elif walked:
        caption += f" The walk has {len(walked.path):,} points, which result.json lists."
    return Part("Search", [_optima_table(outcome), Figure(region_plot(outcome), caption), *tables])


def _sweep_table(outcome: Outcome, methods: Sequence[str]) -> Table:
    rows = [
        (name, moment, *_cells(sections[name]))
        for name in methods
        for moment, sections in outcome.sweep
    ]
    return Table([Column("Method"), Column("Moment", Measure()), *_SECTION_COLUMNS], rows)


def _sweep_part(outcome: Outcome) -> Part:
    caption = (
        "The best section from a quarter of the study's moment, which the upright line marks, to "
        "ten times it. The table is for the study's method, and sweep.csv has them all."
    )
    whole = _sweep_table(outcome, [outcome.study.heading.method])
    table = Table(whole.columns[1:], [row[1:] for row in whole.rows])
    return Part("Best section against moment", [Figure(sweep_plot(outcome), caption), table])
