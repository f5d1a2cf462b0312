"""Whole girders on the beam model, under each of the three editions."""

from dataclasses import fields, replace

import numpy as np
import pytest

from checks.bridge import Loads
from checks.code import design_code
from checks.girder import Stiffeners
from checks.jshb.analysis import Analysis
from checks.jshb.bearings import bearing_checks, estimate_reactions
from checks.jshb.glossary import GLOSSARY
from checks.jshb.web_stiffeners import web_stiffener_checks
from checks.sections import ISection
from checks.working import at, evaluate
from tests.checks.beam import beam_effects
from tests.checks.jshb.girders import (
    CODES,
    SPAN,
    asahi,
    by_name,
    girder,
    resized,
    uniform,
    with_rules,
)

SMALL = (400, 20, 1200, 14, 500, 28, 235, 235, 235)
GIRDERS = {
    "two spans": lambda: girder(longitudinal=1),
    "simple": lambda: uniform([40e3]),
    "short and unequal": lambda: uniform([10e3, 22e3, 14e3], SMALL),
    "non-composite": lambda: uniform([30e3, 30e3], composite=False),
    "no bars": lambda: uniform([30e3, 30e3], reinforcement_ratio=0.0),
}


@pytest.fixture(params=CODES)
def code(request):
    return design_code(request.param)


def checked(code, one, **options):
    return by_name(code.checks(one, beam_effects(one, code), **options))


def batch_of(girders):
    columns = ([getattr(g.pieces, f.name) for g in girders] for f in fields(ISection))
    return replace(girders[0], pieces=ISection(*map(np.array, columns)))


def scattered(base, count, spread, seed=0):
    random, sizes = np.random.default_rng(seed), [f.name for f in fields(ISection)][:6]
    shape = base.pieces.top_width.shape
    return [
        resized(base, **{size: np.exp(random.uniform(*spread, shape)) for size in sizes})
        for _ in range(count)
    ]


def test_a_sound_girder_passes(code):
    assert [name for name, c in checked(code, girder()).items() if c.ratio.max() > 1] == []


@pytest.mark.parametrize("name", GIRDERS)
def test_every_working_gives_demand_and_capacity_back(code, name):
    one = GIRDERS[name]()
    effects = beam_effects(one, code)
    for check in code.checks(one, effects):
        ratio = np.broadcast_to(check.ratio, one.layout.x.shape)
        for point in {int(ratio.argmax()), len(ratio) // 3}:
            working = check.explain(point)
            found = evaluate(working)
            assert found["demand"] == pytest.approx(at(check.demand, point), abs=1e-6), check.name
            assert found["capacity"] == pytest.approx(at(check.capacity, point)), check.name
            symbols = [step.split(" = ")[0] for step in working.steps]
            assert symbols[-2:] == ["demand", "capacity"] and len(set(symbols)) == len(symbols)
            assert set(working.terms) - set(GLOSSARY) == {"demand", "capacity"}, check.name
            assert set(working.envelopes) <= set(effects)


@pytest.mark.parametrize("name", ["two spans", "simple", "non-composite"])
def test_a_batch_equals_its_girders_one_by_one(code, name):
    girders = scattered(GIRDERS[name](), 2, (-0.3, 0.3))
    batch = batch_of(girders)
    together, stiffeners = checked(code, batch), code.stiffeners(batch)
    for index, one in enumerate(girders):
        alone = checked(code, one)
        assert list(alone) == list(together)
        for key, check in alone.items():
            ratios = np.broadcast_to(together[key].ratio, batch.section.depth.shape)
            assert ratios[index] == pytest.approx(check.ratio), key
        for field in fields(Stiffeners):
            expected = getattr(code.stiffeners(one), field.name)
            assert np.array_equal(getattr(stiffeners, field.name)[index], expected)


def test_plates_and_effects_may_each_be_batched_alone(code):
    one = girder()
    effects = beam_effects(one, code)
    twice = {key: np.array([values, values]) for key, values in effects.items()}
    for mixed in (code.checks(batch_of([one, one]), effects), code.checks(one, twice)):
        for check, alone in zip(mixed, code.checks(one, effects), strict=True):
            assert np.allclose(check.ratio, alone.ratio), check.name


def test_a_mirrored_girder_has_mirrored_ratios(code):
    girders = uniform([35e3, 50e3]), uniform([50e3, 35e3])
    # The beam model spreads the jump in the web's shear stress over one step, on one side.
    both = (code.checks(one, beam_effects(one, code, step=250.0)) for one in girders)
    for check, mirrored in zip(*both, strict=True):
        assert check.ratio == pytest.approx(mirrored.ratio[::-1], abs=2e-3), check.name


def test_a_search_gets_every_check_but_the_sized_ones(code):
    one = girder()
    unsized = [name for name, check in checked(code, one).items() if not check.sized]
    assert list(checked(code, one, details=False)) == unsized


def test_every_check_can_fail(code):
    weak = (150, 4, 1000, 3, 150, 4, 235, 235, 235)
    lopsided = [(900, 9, 2000, 9, 150, 9, *weak[6:]), (150, 9, 2000, 9, 900, 9, *weak[6:])]
    base = girder(uniform([15e3, 60e3]).bridge, (weak, *lopsided), (25e3, 50e3), longitudinal=1)
    base = replace(base, bridge=replace(base.bridge, loads=Loads(8.0, 1.7e-3, adtt=20_000)))
    checks = checked(code, base, details=False)
    assert [name for name, check in checks.items() if check.ratio.max() <= 1] == []
    assert all(np.isfinite(check.ratio).all() for check in checks.values())


@pytest.mark.parametrize("name", CODES[:2])
def test_stiffeners_of_half_the_size_fail(name):
    code, one = design_code(name), girder(longitudinal=1)
    sizes = code.stiffeners(one)
    halved = Stiffeners(*(getattr(sizes, field.name) / 2 for field in fields(sizes)))
    analysis = Analysis(code.basis, one, beam_effects(one, code))
    checks = [*web_stiffener_checks(analysis, halved), *bearing_checks(analysis, halved)]
    assert [check.name for check in checks if check.sized and check.ratio.max() <= 1] == []


@pytest.mark.parametrize("name", CODES[:2])
@pytest.mark.parametrize("spans", [[12e3], [60e3] * 2, [10e3, 40e3], [25e3, 60e3, 25e3, 40e3]])
def test_details_pass_wherever_there_is_room_for_them(name, spans):
    code = design_code(name)
    base = replace(uniform(spans), longitudinal_stiffeners=np.array([2]))
    for one in scattered(base, 3, (-0.5, 0.2)):
        checks = checked(code, one)
        for check in checks.values():
            room = checks.get(f"room for {check.name}", check)
            if check.sized:
                assert check.ratio.max() <= 1 or (room is not check and room.ratio.max() > 1)
        actual = checks["room for bearing stiffeners"]
        estimate = estimate_reactions(code.basis, one)
        nearest = np.abs(one.layout.x[:, None] - one.layout.supports).argmin(axis=1)
        assert np.all(estimate[nearest] >= actual.demand)


def test_ratios_do_not_jump_with_the_plates(code):
    """A jump would stay as large when the step is halved."""
    base = girder(longitudinal=1)
    effects = beam_effects(base, code)
    for size in [field.name for field in fields(ISection)][:6]:
        sweep = batch_of([resized(base, **{size: f}) for f in np.geomspace(0.4, 1.5, 61)])
        for check in code.checks(sweep, effects, details=False):
            ratio = check.ratio if check.continuous_ratio is None else check.continuous_ratio
            steps = np.abs(np.diff(np.broadcast_to(ratio, sweep.section.depth.shape), axis=0))
            neighbours = np.maximum(steps[:-2], steps[2:])
            assert np.all(steps[1:-1] <= 2.5 * neighbours + 2e-3), (check.name, size)


def test_uplift_grows_as_the_end_span_shrinks_and_tie_downs_take_it(code):
    found = [checked(code, uniform([end, 60e3]))["uplift"] for end in (45e3, 20e3, 12e3)]
    worst = [check.continuous_ratio.max() for check in found]
    assert worst[0] < 1 < worst[1] < worst[2]
    assert all(np.array_equal(c.ratio > 1, c.continuous_ratio > 1) for c in found)
    tied = with_rules(uniform([20e3, 60e3]), tie_downs=True)
    assert "uplift" not in checked(code, tied)
    assert any("tie-downs" in n.text for n in code.notices(tied, beam_effects(tied, code)))


@pytest.mark.parametrize("name", CODES[:2])
def test_fatigue_can_be_switched_off(name):
    code = design_code(name)
    assert any("fatigue" in key for key in checked(code, girder()))
    assert not any("fatigue" in key for key in checked(code, with_rules(girder(), fatigue=False)))


def test_a_hybrid_web_keeps_to_its_own_limit():
    hybrid = uniform([55e3], (*SPAN[:6], 450, 235, 450))
    checks = checked(design_code("jshb-2017"), hybrid)
    assert checks["bottom flange in tension"].ratio.max() < 1
    assert checks["bottom of web in bending"].ratio.max() > 1
    assert checks["bottom of web in bending"].capacity == pytest.approx(0.765 * 235)


def test_allowable_stresses_take_the_worst_of_three_combinations():
    code, one = design_code("jshb-1996"), uniform([50e3])
    effects = beam_effects(one, code)
    checks, analysis = by_name(code.checks(one, effects)), Analysis(code.basis, one, effects)

    def stresses(height):
        s = {name: action.stress(height) for name, action in analysis.sagging.actions.items()}
        return s["before"] + s["after"], s["live"], s["creep"] + s["shrinkage"], abs(s["thermal"])

    dead, live, slow, heat = stresses(one.section.depth)
    top = np.max([-dead - live, -(dead + live + slow) / 1.15, (heat - dead - live - slow) / 1.3], 0)
    assert checks["top flange in compression"].demand == pytest.approx(top)
    dead, live, slow, heat = stresses(0.0)
    bottom = np.maximum(dead + live + np.maximum(slow, 0), (dead + live + slow + heat) / 1.15)
    assert checks["bottom flange in tension"].demand == pytest.approx(bottom)
    factored = 1.3 * dead + 2 * live + slow + heat
    assert checks["bottom flange against yield"].demand == pytest.approx(factored)


def test_erection_stress_of_a_simple_span():
    one = uniform([40e3])
    steel = one.section.steel
    load = 77e-6 * steel.area[0] + 24.5e-6 * (5700 * 310 + 700 * 60) + 5700 * (1e-3 + 0.96e-3)
    expected = 1.05 * load * 40e3**2 / 8 * steel.axis[0] / steel.inertia[0]
    check = checked(design_code("jshb-2017"), one)["bottom flange in tension, erection"]
    assert check.demand.max() == pytest.approx(expected)


def test_fatigue_range_of_a_simple_span():
    one = uniform([40e3], composite=False)
    steel, shares = one.section.steel, 0.5 + np.array([3475, 225, -3025]) / 6000
    moment = 3 * 200e3 * (1 + 10 / 90) * 10e3 * shares[0]
    cycles = 1000 * 0.03 * 36_500 * (np.abs(shares / shares[0]) ** 3).sum()
    check = checked(design_code("jshb-2017"), one)["fatigue, stiffener on bottom flange (class E)"]
    middle = check.demand.argmax()
    assert check.demand[middle] == pytest.approx(moment * (steel.axis[0] - 48) / steel.inertia[0])
    limit = 80 * (2e6 / cycles) ** (1 / 3) * (25 / 48) ** 0.25
    assert check.capacity[middle] == pytest.approx(limit)


def test_studs_keep_to_the_detailing_rules(code):
    one = girder()
    studs = code.studs(one, beam_effects(one, code))
    assert np.all((studs.pitch >= 110) & (studs.pitch <= 600))
    assert np.all(50 + 22 + (studs.per_row - 1) * 52 <= one.section.top_width)
    density = studs.per_row / studs.pitch
    assert density[0] > density[len(density) // 5]
    bare = uniform([30e3], composite=False)
    assert not code.studs(bare, beam_effects(bare, code)).per_row.any()


def test_von_mises_in_the_shell_edition():
    code, one = design_code("jshb-1996-shell"), uniform([40e3])
    ones = np.ones_like(one.layout.x)
    effects = {key: 0 * values for key, values in beam_effects(one, code).items()}
    effects |= {"stress_web_top.dc1": -100 * ones, "stress_web_top.ll_min": -20 * ones}
    effects |= {"stress_web_shear.dw": 25 * ones, "stress_web_shear.ll_max": 15 * ones}
    checks = by_name(code.checks(one, effects))
    assert checks["top of web, von Mises"].demand == pytest.approx(np.sqrt(160**2 + 3 * 60**2))
    assert checks["top of web, von Mises, erection"].demand == pytest.approx(120)
    assert checks["top of web, von Mises"].capacity == pytest.approx(1.7 * 210)
    assert checks["web slenderness"].capacity == pytest.approx(123)


def test_composite_action_relieves_the_asahi_girder():
    code = design_code("jshb-2017")
    bare, composite = checked(code, asahi()), checked(code, asahi(composite=True))
    for name in ("top flange in tension", "deflection under traffic"):
        assert composite[name].ratio.max() < 0.9 * bare[name].ratio.max()
