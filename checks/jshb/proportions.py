"""The limits on thickness and slenderness."""

from collections.abc import Iterator

from checks.check import Check
from checks.jshb import buckling
from checks.jshb.analysis import Analysis
from checks.jshb.basis import Basis
from checks.jshb.figures import constant, figure, given, greatest
from checks.sections import ISection

LEAST_THICKNESS = 8.0
GREATEST_THICKNESS = 100.0


def plate_checks(basis: Basis, section: ISection) -> Iterator[Check]:
    least, clause = constant(LEAST_THICKNESS), basis.clauses["thickness"]
    web = given("t_w", section.web_thickness)
    yield clause.check("web thickness", "proportions", "length", least, web)
    for side, flange in buckling.flanges(section).items():
        thickness = given("t_f", flange.thickness)
        yield clause.check(f"{side} flange thickness", "proportions", "length", least, thickness)
        outstand = buckling.outstand_ratio(flange, section.web_thickness)
        yield basis.clauses["outstand ratio"].check(
            f"{side} flange outstand", "proportions", "", outstand, constant(16)
        )


def slenderness_checks(analysis: Analysis) -> Iterator[Check]:
    basis, section, stations = analysis.basis, analysis.section, analysis.stations
    for side, flange in buckling.flanges(section).items():
        if side == "top" or analysis.continuous:
            length = stations.bay_length
            ratio = figure(length / flange.width, "l / b_f", l=length, b_f=flange.width)
            limit = buckling.bracing_limit(flange.fy)
            name = f"{side} flange, braced length"
            yield basis.clauses["bracing"].check(name, "proportions", "", ratio, limit)

    stages = (analysis.erection, analysis.service)
    compression = greatest(*(e.compression for stage in stages for e in stage.flange.values()))
    table = buckling.web_table(basis, section.web_yield, analysis.longitudinal)
    yield basis.clauses["web"].check(
        "web slenderness",
        "proportions",
        "",
        buckling.web_ratio(section.web_depth, section.web_thickness),
        buckling.web_limit(table, basis.tension(section.web_yield), compression),
    )
    aspect = buckling.panel_aspect(
        stations.panel_length, section.web_depth, section.web_thickness, section.web_yield
    )
    yield basis.clauses["panel"].check("stiffener spacing", "proportions", "", aspect, constant(1))
