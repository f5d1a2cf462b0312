"""Every published figure in published.json, which names the source and section of each."""

from dataclasses import replace

import numpy as np
import pytest

from checks.bridge import STEEL_MODULUS
from checks.jshb import buckling, fatigue, limits_2017, live_load
from checks.jshb.actions import Action, combine
from checks.jshb.analysis import Analysis
from checks.jshb.basis import Flange
from checks.jshb.edition_2017 import CODE
from checks.jshb.figures import constant, explain
from checks.jshb.limits_2017 import BASIS
from checks.jshb.restraint import shortening
from checks.jshb.slab import side_width_in_span
from checks.working import evaluate
from tests.checks.beam import Beam, Stage, beam_effects, lever_rule
from tests.checks.jshb.girders import PUBLISHED, asahi, by_name, section, uniform

KN, KNM = 1e3, 1e6


def worked(limit):
    return evaluate(explain(constant(0), limit, 0)) | {"limit": limit.value}


def properties(plates, elastic):
    return {
        "A": elastic.area,
        "I": elastic.inertia,
        "y_steel_top": elastic.axis - plates.depth,
        "y_steel_bottom": elastic.axis,
    }


def with_slab(plates, slab, n):
    return plates.composite(slab["width"], slab["thickness"], plates.top_thickness + slab["gap"], n)


def steel_section(plates):
    plates = section(**plates)
    return properties(plates, plates.steel)


def composite_section(plates, slab, n):
    plates = section(**plates)
    found = properties(plates, with_slab(plates, slab, n))
    return found | {"y_slab_top": found["y_steel_top"] - slab["gap"] - slab["thickness"]}


def cracked_section(plates, bars):
    plates = section(**plates)
    elastic = plates.steel
    for layer in bars:
        elastic = elastic.plus(layer["area"], plates.depth + layer["above_steel"])
    return properties(plates, elastic)


def effective_width(equivalent_span, sides, haunch_width):
    return {"width": haunch_width + side_width_in_span(np.array(sides), equivalent_span).sum()}


def basic_limits(fy, tau_y):
    assert worked(limits_2017.shear(fy))["tau_y"] == tau_y
    return {"tension": limits_2017.tension(fy).value, "shear": limits_2017.shear(fy).value}


def outstand(flange, web_thickness, fy):
    return worked(limits_2017.outstand(Flange(*flange, fy), web_thickness))


def lateral_buckling(flange, web, braced_length, fy):
    return worked(limits_2017.lateral(Flange(*flange, fy), web[0] * web[1], braced_length))


def compression_flange(flange, web, braced_length, fy):
    both = outstand(flange, web[1], fy), lateral_buckling(flange, web, braced_length, fy)
    return {"limit": min(each["limit"] for each in both)}


def bending_stress(plates, moment):
    plates = section(**plates)
    action = Action(plates.steel, moment * KNM)
    return {"sigma_top": action.stress(plates.depth), "sigma_bottom": action.stress(0.0)}


def design_force(dead, live, sign=1):
    parts = {"before": np.array(dead), "live": np.array(live)}
    return sign * combine("V", parts, sign, (BASIS.non_composite,)).value


def web_shear(web, dead_shear, live_shear, factored):
    dead = sum(dead_shear)
    shear = dead + live_shear if factored else design_force(dead, live_shear)
    return {"tau": shear * KN / (web[0] * web[1])}


def interaction(plates, sigma_top, sigma_bottom, tau, fy, tau_y):
    plates = section(**plates)
    edges = [plates.bottom_thickness, plates.web_top]
    sigma = np.abs(np.interp(edges, [0, plates.depth], [sigma_bottom, sigma_top])).max()
    limits = limits_2017.tension(fy), limits_2017.shear(fy)
    return {"kappa": buckling.interaction(constant(sigma), constant(tau), *limits).value}


def slab_restraint(plates, slab, full_width, n, strain, load_factor):
    plates = section(**plates)
    height = plates.depth + slab["gap"] + slab["thickness"] / 2
    area = full_width * slab["thickness"]
    action = shortening(with_slab(plates, slab, n), height, area, n, load_factor * strain)
    return {
        "P": -action.force / KN,
        "M": action.force * action.lever / KNM,
        "sigma_top": action.stress(plates.depth),
        "sigma_bottom": action.stress(0.0),
    }


def example_girder(plates, slab, dead_before, dead_after, live):
    """The analysis of a 33 m span whose half of the deck is all effective, at these moments."""
    sizes = (*plates["top"], *plates["web"], *plates["bottom"], 355, 355, 355)
    deck = {"width": 2 * slab["width"], "thickness": slab["thickness"]}
    # D19 at 120 mm, in two layers.
    deck["reinforcement_ratio"] = 2 * 286.5 / 120 / slab["thickness"]
    girder = uniform([33_000.0], sizes, haunch=plates["top"][1] + slab["gap"], **deck)
    girder = replace(girder, bridge=replace(girder.bridge, girder_spacing=slab["width"]))
    moments = {"dc1": dead_before, "forms": 0, "later_dead": dead_after, "ll_max": live}
    ones = np.ones_like(girder.layout.x)
    return Analysis(BASIS, girder, {f"moment.{k}": m * KNM * ones for k, m in moments.items()})


def staged_stress(plates, slab, dead_before, dead_after, live, **constants):
    assert constants == {"n": 7, "phi1": 2, "phi2": 4, "shrinkage": 2e-4, "thermal_strain": 1.2e-4}
    analysis = example_girder(plates, slab, dead_before, dead_after, live)
    return {"sigma_bottom": analysis.sagging.stress(0.0, 1, BASIS.composite).value[0]}


def impact(span):
    return {"i": live_load.impact(1000 * span)}


def combination(dead, live_max, live_min):
    return {"max": design_force(dead, live_max), "min": design_force(dead, live_min, -1)}


def fatigue_damage(stress_range, strength, cutoff, c_r, c_t, adtt, gamma_n, years):
    joint = fatigue.CLASSES["G"]
    assert (joint.strength, fatigue.FREQUENCY, fatigue.YEARS) == (strength, gamma_n, years)
    assert c_r == c_t == 1 and stress_range > cutoff
    cycles = fatigue.passes(adtt)
    # The check limits the range; the damage is the cube of its ratio.
    limit = fatigue.range_limit(joint, constant(cycles)).value
    life = fatigue.life(stress_range, joint)
    return {"cycles": cycles, "life": life, "damage": (stress_range / limit) ** 3}


def uniform_reaction(load, supports):
    reactions = Stage(asahi(), "steel").beam.effect("reaction", load) / KN
    return {f"R{support}": reactions[support] for support in supports}


def live_reaction(lane, supports):
    girder = asahi()
    assert 1000 * lane["carriageway"] == girder.bridge.deck.roadway
    influence = Stage(girder, "steel").influence("reaction")
    reactions = CODE.traffic(girder.bridge, influence)["ll_max"].values / KN
    return {f"R{support}": reactions[support] for support in supports}


def girder_stress(dead_load, lane, x, plates, sign):
    girder, at = asahi(), [1000 * x]
    bridge, rigidity = girder.bridge, STEEL_MODULUS * girder.pieces.steel.inertia
    beam = Beam(bridge.spans, np.column_stack([girder.layout.splices[1:], rigidity]), at, step=500)

    def design(quantity, sense):
        lines = beam.lines(quantity, at)
        surface = lever_rule(quantity, at, beam.x, lines, bridge.girder_spacing, bridge.deck.width)
        live = CODE.traffic(bridge, surface)["ll_max" if sense > 0 else "ll_min"].values
        return design_force(beam.effect(quantity, dead_load, at), live, sense)

    # Each case with a shear lies at or just right of a support, where the shear is positive.
    return bending_stress(plates, design("moment", sign) / KNM) | {
        "tau": design("shear", 1) / section(**plates).web_area,
        "M_dead": design_force(beam.effect("moment", dead_load, at), 0.0) / KNM,
    }


@pytest.mark.parametrize("case", PUBLISHED["cases"], ids=lambda case: case["id"])
def test_published_figure(case):
    computed = globals()[case["id"].split(".")[0]](**case["inputs"])
    source = f"{PUBLISHED['sources'][case['source']]}, section {case['section']}"
    for name, expected in case["expected"].items():
        assert np.asarray(computed[name]).item() == pytest.approx(expected, rel=case["rtol"]), (
            source
        )


@pytest.mark.parametrize(
    ("name", "published"),
    [("outer-midspan", 267), ("outer-splice", 267), ("inner-midspan", 268), ("inner-splice", 265)],
)
def test_top_flange_of_the_design_example_after_its_slab_cracks(name, published):
    """Section 5.4 of the 33 m example: combination 1 on steel and bars."""
    (case,) = (c for c in PUBLISHED["cases"] if c["id"] == f"staged_stress.example-{name}")
    keys = ("plates", "slab", "dead_before", "dead_after", "live")
    analysis = example_girder(*(case["inputs"][key] for key in keys))
    state = analysis.cracked_by_restraint
    stress = state.stress(analysis.section.depth, -1, (BASIS.cracked_permanent,))
    assert stress.value[0] == pytest.approx(published, rel=0.01)


@pytest.fixture(scope="module")
def checked():
    """The Asahi girder from its loads to its checks, for section 3.2.2 of its calculation."""
    girder = asahi()
    return girder, by_name(CODE.checks(girder, beam_effects(girder, CODE)))


@pytest.mark.parametrize(
    ("name", "x", "side", "demand", "capacity"),
    [
        ("top flange, local buckling", 7216, -1, 185, 193),
        ("bottom flange in tension", 7216, -1, 181, 272),
        ("top flange, local buckling", 13_457, -1, 227, 247),
        ("bottom flange in tension", 13_457, -1, 243, 272),
        ("top flange in tension", 40_291.5, -1, 261, 272),
        ("bottom flange, lateral buckling", 40_291.5, 1, 222, 249),
        ("web in shear", 40_291.5, 1, 75, 157),
        ("top of web, bending with shear", 40_291.5, 1, 1.10, 1.2),
        ("top flange in tension", 43_478, 1, 240, 272),
        ("bottom flange, lateral buckling", 43_478, 1, 214, 249),
    ],
)
def test_asahi_stress_and_limit(checked, name, x, side, demand, capacity):
    girder, checks = checked
    (point,) = np.flatnonzero((np.abs(girder.layout.x - x) < 1) & (girder.layout.side == side))
    check, shape = checks[name], girder.layout.x.shape
    assert np.broadcast_to(check.demand, shape)[point] == pytest.approx(demand, rel=0.04)
    assert np.broadcast_to(check.capacity, shape)[point] == pytest.approx(capacity, rel=0.003)


def test_asahi_as_built_passes_and_is_nearly_fully_used(checked):
    _, checks = checked
    assert 0.9 < max(check.ratio.max() for check in checks.values()) <= 1
