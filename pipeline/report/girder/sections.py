"""The sections of a girder's report. Each is one function here and one template."""

from collections.abc import Callable

from pipeline.girder.rates import CO2_SOURCE, Rates
from pipeline.report.girder import charts, costs, drawings, schedules, search_charts, shell, tables
from pipeline.report.girder.findings import BINDING
from pipeline.report.girder.view import View
from pipeline.report.girder.workings import opened_checks
from pipeline.report.page import Section, render_page
from pipeline.report.plots import plotting
from pipeline.report.tables import Column, Table
from pipeline.report.units import COUNT, RATIO, Measure


def report_html(view: View) -> str:
    with plotting():
        sections = [section for build in SECTIONS if (section := build(view))]
    opening = _section("summary", view.study.name, plates=tables.plates(view))
    return render_page(opening, sections, view=view, units=view.units)


def _section(name: str, title: str, **values: object) -> Section:
    return Section(f"girder/{name}.html", title, values)


def geometry(view: View) -> Section:
    return _section(
        "geometry",
        "Elevation and cross-section",
        elevation=drawings.elevation_plot(view),
        cross_section=drawings.cross_section_plot(view),
    )


def plates(view: View) -> Section:
    schedule, bill = schedules.plate_schedule(view), schedules.bill_of_materials(view)
    return _section(
        "plates", "Plates and materials", schedule=schedule, bill=bill.without_empty_columns()
    )


def prices(view: View) -> Section:
    study = view.study
    return _section(
        "costs",
        "Cost and CO2",
        breakdown=costs.breakdown(view).without_empty_columns(),
        break_even=costs.break_even(view),
        co2_source=CO2_SOURCE if study.rates.co2_factor == Rates.co2_factor else "",
        own_factors=any(grade.co2_factor for grade in study.grades.values()),
    )


def trade_off(view: View) -> Section | None:
    if not view.trade_off:
        return None
    plot, points = search_charts.trade_off(view), costs.trade_off(view)
    return _section("trade-off", view.trade_off_title, plot=plot, points=points)


def camber(view: View) -> Section:
    spans = [schedules.camber_of_span(view, span) for span in range(view.spans_shown)]
    return _section("camber", "Camber", spans=spans)


def details(view: View) -> Section:
    return _section(
        "details",
        "Studs and stiffeners",
        studs=schedules.studs(view),
        stiffeners=schedules.stiffeners(view),
        bearings=schedules.bearing_stiffeners(view),
    )


def effects(view: View) -> Section:
    reactions, envelopes = tables.reactions(view), charts.envelopes(view)
    return _section("effects", "Reactions and envelopes", reactions=reactions, envelopes=envelopes)


def ratios(view: View) -> Section:
    plot = charts.ratios(view)
    return _section("ratios", "Ratios along the girder", plot=plot, highest=charts.HIGHEST_RATIO)


def model(view: View) -> Section:
    buckling = view.verdict.buckling
    modes = buckling.modes if buckling else ()
    columns = [Column("Mode", COUNT), Column("Load factor", Measure()), Column("Kind")]
    return _section(
        "model",
        "The shell model",
        stresses=shell.stress_picture(view),
        mode=shell.mode_picture(view, modes[0]) if modes else None,
        modes=Table(
            [*columns, Column("Moves most at x", view.units.distance)],
            [(n, mode.factor, mode.kind, mode.x) for n, mode in enumerate(modes, start=1)],
        ),
    )


def candidates(view: View) -> Section | None:
    if view.outcome.search is None or (view.prototype and view.prototype.compared):
        return None
    return _section(
        "candidates",
        "Cost and weight by combination",
        plot=search_charts.combinations(view),
        most=search_charts.MOST_COMBINATIONS,
        ranking=tables.ranking(view),
    )


def search(view: View) -> Section | None:
    record, best = view.outcome.search, view.candidates[0]
    if record is None:
        return None
    order = [block.name for block in best.design.blocks]
    active = [row for block in order for row in best.active if row[0] == block]
    active += [row for row in best.active if row[0] not in order]
    return _section(
        "search",
        "The search",
        search=record,
        prototype=view.prototype_text,
        best=best,
        active=Table([Column("Block"), Column("Constraint"), Column("Ratio", RATIO)], active),
        history=search_charts.history(view),
        fit=search_charts.fit(view, record),
    )


def checks(view: View) -> Section:
    leading, rest = opened_checks(view)
    return _section("checks", "The checks, worked", leading=leading, rest=rest, binding=BINDING)


def limits(view: View) -> Section:
    worst = view.worst_of_checks
    rows = [(f.check.clause, f.check.name, f.ratio) for f in worst if not f.check.confirmed]
    design = view.verdict.design
    used = {grade for block in design.blocks for grade in (block.grade, block.web_grade)}
    steels = {view.study.grades[grade].steel for grade in used}
    return _section(
        "limits",
        "What was not checked",
        unconfirmed=Table(
            [Column("Clause"), Column("Check"), Column("Greatest ratio", RATIO)], rows
        ),
        steels=sorted(steel.name for steel in steels if not steel.confirmed),
    )


def inputs(view: View) -> Section:
    rows = [(i.key, i.value, "default" if i.default else "given") for i in view.study.inputs]
    table = Table([Column("Key"), Column("Value"), Column("Source")], rows)
    return _section("inputs", "Inputs and defaults", inputs=table)


# In the order of the page. A section that has nothing to say returns None.
SECTIONS: tuple[Callable[[View], Section | None], ...] = (
    geometry,
    plates,
    prices,
    camber,
    details,
    effects,
    ratios,
    model,
    candidates,
    trade_off,
    search,
    checks,
    limits,
    inputs,
)
