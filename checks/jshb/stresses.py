"""The limits on stress in the steel and the slab, during erection and in service."""

from collections.abc import Iterator

from checks.check import Check, LimitState
from checks.jshb import buckling
from checks.jshb.analysis import Analysis, Bending, bending
from checks.jshb.basis import Combination
from checks.jshb.figures import Figure, constant, figure, given
from checks.jshb.slab import cracked_zone


def stress_checks(analysis: Analysis) -> Iterator[Check]:
    yield from _flanges(analysis, analysis.erection, "construction")
    yield from _web(analysis, analysis.erection, analysis.erection_shear, "construction")
    yield from _flanges(analysis, analysis.service, "strength")
    yield from _web(analysis, analysis.service, analysis.service_shear, "strength")
    if analysis.composite:
        yield from _slab(analysis)
        if analysis.basis.cracked_permanent:
            yield _after_cracking(analysis, analysis.basis.cracked_permanent)
        if analysis.basis.against_yield:
            yield from _against_yield(analysis, analysis.basis.against_yield)


def _named(name: str, state: LimitState) -> str:
    return f"{name}, erection" if state == "construction" else name


def _flanges(analysis: Analysis, stresses: Bending, state: LimitState) -> Iterator[Check]:
    basis, section = analysis.basis, analysis.section

    def check(clause: str, name: str, demand: Figure, capacity: Figure) -> Check:
        return basis.clauses[clause].check(_named(name, state), state, "stress", demand, capacity)

    for side, flange in buckling.flanges(section).items():
        edge, name = stresses.flange[side], f"{side} flange"
        held = side == "top" and state != "construction"
        if side == "bottom" or analysis.continuous:
            yield check("bending", f"{name} in tension", edge.tension, basis.tension(flange.fy))
        if side == "bottom" and not analysis.continuous:
            continue
        if held and analysis.composite:
            limit = basis.tension(flange.fy)
            yield check("bending", f"{name} in compression", edge.compression, limit)
            continue
        local = basis.outstand(flange, section.web_thickness)
        yield check("outstand", f"{name}, local buckling", edge.compression, local)
        if not held:
            lateral = basis.lateral(flange, section.web_area, analysis.stations.bay_length)
            yield check("lateral", f"{name}, lateral buckling", edge.compression, lateral)


def _web(analysis: Analysis, stresses: Bending, tau: Figure, state: LimitState) -> Iterator[Check]:
    """The code has no rule for hybrid girders, so the web keeps to its own limits."""
    basis, section = analysis.basis, analysis.section
    normal, shear = basis.tension(section.web_yield), basis.shear(section.web_yield)
    panel = (analysis.stations.panel_length, section.web_depth, section.web_thickness)
    constants = buckling.panel_constants(basis, analysis.longitudinal)

    yield basis.clauses["shear"].check(_named("web in shear", state), state, "stress", tau, shear)
    for side, edge in stresses.web.items():
        name = _named(f"{side} of web in bending", state)
        yield basis.clauses["bending"].check(name, state, "stress", edge.either, normal)
        name = _named(f"{side} of web, bending with shear", state)
        both = buckling.interaction(edge.either, tau, normal, shear)
        yield basis.clauses["interaction"].check(name, state, "", both, constant(1.2))
        if side == "top" or analysis.continuous:
            name = _named(f"web panel, {side} in compression", state)
            usage = buckling.panel_buckling(constants, *panel, edge.compression, tau)
            yield basis.clauses["panel"].check(name, state, "", usage, constant(1))


def _concrete(analysis: Analysis, combinations: tuple[Combination, ...]) -> Figure:
    surface = analysis.slab.height + analysis.bridge.deck.thickness / 2
    return analysis.whole_slab.slab_stress(surface, -1, combinations)


def _bars(analysis: Analysis, combinations: tuple[Combination, ...]) -> Figure:
    return analysis.hogging.slab_stress(analysis.slab.height, 1, combinations)


def _slab(analysis: Analysis) -> Iterator[Check]:
    basis, deck = analysis.basis, analysis.bridge.deck
    clause = basis.clauses["slab"]
    concrete = _concrete(analysis, basis.composite)
    limit = basis.concrete(deck.strength)
    yield clause.check("slab in compression", "service", "stress", concrete, limit)
    if analysis.continuous:
        bars, limit = _bars(analysis, basis.composite), basis.bars(deck.bar_yield)
        yield clause.check("slab bars in tension", "service", "stress", bars, limit)


def _after_cracking(analysis: Analysis, combination: Combination) -> Check:
    """Permanent actions may put no tension in the concrete, and shrinkage nearly always does."""
    section = analysis.section
    return analysis.basis.clauses["cracked"].check(
        "top flange in compression, slab cracked by shrinkage",
        "strength",
        "stress",
        analysis.cracked_by_restraint.stress(section.depth, -1, (combination,)),
        analysis.basis.tension(section.top_yield),
        applies=~cracked_zone(analysis.layout),
    )


def _against_yield(analysis: Analysis, combination: Combination) -> Iterator[Check]:
    section, deck, combinations = analysis.section, analysis.bridge.deck, (combination,)
    clause = analysis.basis.clauses["yield"]

    def check(name: str, demand: Figure, capacity: Figure) -> Check:
        return clause.check(f"{name} against yield", "strength", "stress", demand, capacity)

    stresses = bending(section, analysis.sagging, analysis.hogging, combinations)
    for side, flange in buckling.flanges(section).items():
        yield check(f"{side} flange", stresses.flange[side].either, given("fy", flange.fy))
        yield check(f"{side} of web", stresses.web[side].either, given("fy", section.web_yield))
    crushing = figure(0.6 * deck.strength, "0.6 * f_ck", f_ck=deck.strength)
    yield check("slab", _concrete(analysis, combinations), crushing)
    if analysis.continuous:
        yield check("slab bars", _bars(analysis, combinations), given("fy", deck.bar_yield))
