"""Whole girders: workings, batches, symmetry, continuity, sizing and hand calculations."""

from dataclasses import replace

import numpy as np
import pytest

from checks.aashto.edition_2024 import CODE
from checks.aashto.member import Member
from checks.aashto.reaction_estimate import estimated_reactions
from checks.aashto.studs import Connection
from checks.aashto.supports import BearingStiffeners, reactions
from checks.aashto.web_stiffeners import WebStiffeners
from checks.working import at, evaluate
from tests.checks.aashto.girders import (
    END,
    GIRDERS,
    MID,
    PIER,
    analysed,
    build,
    by_name,
    scaled,
)
from tests.checks.beam import beam_effects

pytestmark = pytest.mark.filterwarnings("error")
SIZES = ("top_width", "top_thickness", "web_thickness", "bottom_width", "bottom_thickness")
every_girder = pytest.mark.parametrize("name", GIRDERS)


def followed(check):
    return check.ratio if check.continuous_ratio is None else check.continuous_ratio


@every_girder
def test_each_working_gives_back_its_demand_and_capacity(name):
    girder, effects = analysed(name)
    random = np.random.default_rng(1)
    for check in CODE.checks(girder, effects):
        applies = np.flatnonzero(np.broadcast_to(check.applies, girder.layout.x.shape))
        others = random.permutation(applies)[:2]
        for point in {int(check.ratio.argmax()), *others} & set(applies):
            working = check.explain(int(point))
            found = evaluate(working)
            expected = at(check.demand, point), at(check.capacity, point)
            pair = found["demand"], found["capacity"]
            assert pair == pytest.approx(expected, rel=1e-9, abs=1e-6), (check.name, point)
            assert all(term.meaning for term in working.terms.values()), working.terms
            assert set(working.envelopes) <= set(effects)


@every_girder
def test_a_batch_equals_its_designs_and_the_two_ratios_agree_on_passing(name):
    girder, effects = analysed(name)
    random = np.random.default_rng(2)
    factors = {size: random.uniform(0.6, 1.5, (4, 1)) for size in SIZES}
    batch, loads = scaled(girder, **factors), random.uniform(0.5, 1.5, (4, 1))
    together = by_name(batch, {key: loads * values for key, values in effects.items()})
    shared = by_name(batch, effects, details=False)
    assert list(shared) == [key for key, check in together.items() if not check.sized]
    for i in range(4):
        one = scaled(girder, **{size: values[i] for size, values in factors.items()})
        alone = by_name(one, {key: loads[i] * values for key, values in effects.items()})
        for key, check in alone.items():
            shape = (4, len(girder.layout.x))
            for read in (followed, lambda c: c.ratio):
                found = np.broadcast_to(read(together[key]), shape)[i]
                np.testing.assert_allclose(found, read(check), rtol=1e-9, atol=1e-12, err_msg=key)
            assert np.isfinite(followed(check)).all() and (followed(check) >= 0).all(), key
            assert ((followed(check) <= 1) == (check.ratio <= 1)).all(), key
        sized, own = vars(CODE.stiffeners(batch)), vars(CODE.stiffeners(one))
        assert all((sized[key][i] == own[key]).all() for key in own)


@pytest.mark.parametrize("name", ["main", "spliced bays", "hybrid, stiffened"])
def test_a_symmetric_girder_has_symmetric_ratios(name):
    for check in CODE.checks(*analysed(name)):
        np.testing.assert_allclose(check.ratio, check.ratio[::-1], 2e-3, 1e-4, err_msg=check.name)


@pytest.mark.parametrize("name", ["main", "hybrid, stiffened", "stocky, unequal"])
@pytest.mark.parametrize("size", ["top_thickness", "web_thickness", "bottom_width"])
def test_the_ratios_that_a_search_follows_have_no_steps(name, size):
    girder, effects = analysed(name)

    def changes(low, high):
        factors = np.geomspace(low, high, 41)
        checks = CODE.checks(scaled(girder, **{size: factors[:, None]}), effects, details=False)
        shape = (41, len(girder.layout.x))
        ratios = np.array([np.broadcast_to(np.minimum(followed(c), 2), shape) for c in checks])
        return factors, np.abs(np.diff(ratios, axis=1)).max(axis=2), checks

    # A step keeps its height as we close in on it, and a slope does not.
    low, high = 0.4, 2.5
    for _ in range(4):
        factors, change, checks = changes(low, high)
        worst, i = np.unravel_index(change.argmax(), change.shape)
        low, high = factors[i], factors[i + 1]
    assert change.max() < 0.005, (checks[worst].name, low)


def test_every_check_that_is_not_sized_can_fail():
    seen, failed = set(), set()
    for name in GIRDERS:
        girder, effects = analysed(name)
        heavy = {key: 100 * values for key, values in effects.items()}
        for key in ("reaction.ll_min", "moment.fatigue_min", "moment.fatigue_max"):
            heavy[key] = 100 * heavy[key]
        stormy = replace(girder.bridge.loads, wind_speed=1e6)
        odd = {
            "top_width": [0.1, 1, 1, 1],
            "bottom_width": [1, 0.1, 1, 1],
            "top_thickness": [1, 1, 9, 1],
            "bottom_thickness": [1, 1, 9, 1],
            "web_thickness": [1, 3, 1, 0.3],
            "web_yield": [1, 1, 1, 0.4],
            "web_depth": [1, 1, 1, 0.5],
        }
        batch = scaled(girder, **{key: np.array(row)[:, None] for key, row in odd.items()})
        batch = replace(batch, bridge=replace(girder.bridge, loads=stormy))
        for check in CODE.checks(batch, heavy, details=False):
            seen.add(check.name)
            failed |= {check.name} if check.ratio.max() > 1 else set()
    assert seen == failed


def test_every_sized_check_fails_with_details_that_are_too_small(monkeypatch):
    tiny = property(lambda self: (self.D * 0 + 100, self.D * 0 + 0.2))
    monkeypatch.setattr(WebStiffeners, "transverse", tiny)
    monkeypatch.setattr(WebStiffeners, "longitudinal", tiny)
    monkeypatch.setattr(BearingStiffeners, "plates", tiny)
    girder, effects = analysed("hybrid, stiffened")
    sparse = replace(CODE.studs(girder, effects), pitch=5000.0)
    monkeypatch.setattr(Connection, "studs", lambda self: sparse)
    passing = [c.name for c in CODE.checks(girder, effects) if c.sized and c.ratio.max() <= 1]
    # A longitudinal stiffener this light asks little of the transverse ones.
    assert passing == ["transverse stiffener inertia beside a longitudinal one"]


@pytest.mark.parametrize("name", [name for name in GIRDERS if name != "hopeless"])
def test_sized_details_pass(name):
    assert [c.name for c in CODE.checks(*analysed(name)) if c.sized and c.ratio.max() > 1] == []


@pytest.mark.parametrize("spans", [(60e3, 60e3), (10e3, 100e3), (10e3, 10e3, 80e3), (10e3,)])
def test_the_estimated_reactions_exceed_the_analysed_ones(spans):
    length = sum(spans)
    girder = build(spans, (0, 0.4 * length, length), (PIER, END))
    member = Member(girder, beam_effects(girder, CODE, step=1000))
    assert (estimated_reactions(member) >= reactions(member, 1).total.max(axis=0)).all()


def by_hand(row, *deck):
    """The axis and inertia of the plates, and of a deck given as (area, height, own inertia)."""
    bt, tt, D, tw, bb, tb = row[:6]
    sizes = (bb, tb, tb / 2), (tw, D, tb + D / 2), (bt, tt, tb + D + tt / 2)
    parts = [(b * t, y, b * t**3 / 12) for b, t, y in sizes] + list(deck)
    axis = sum(a * y for a, y, _ in parts) / sum(a for a, _, _ in parts)
    return axis, sum(own + a * (y - axis) ** 2 for a, y, own in parts)


def point(position):
    girder, effects = analysed("main")
    i = int(np.flatnonzero(np.isclose(girder.layout.x, position))[0])
    found = {k: (at(c.demand, i), at(c.capacity, i)) for k, c in by_name(girder, effects).items()}
    return {key: values[i] for key, values in effects.items() if "reaction" not in key}, found


def test_a_sagging_point_by_hand():
    e, found = point(22_500)
    dc1, dc2, dw, ll = (e[f"moment.{case}"] for case in ("dc1", "dc2", "dw", "ll_max"))
    slabs = [(5700 * 310 / n, 40 + 2750 + 255, 5700 * 310**3 / 12 / n) for n in (21, 7)]
    (ys, Is), (y3, I3), (yn, In) = by_hand(MID), by_hand(MID, slabs[0]), by_hand(MID, slabs[1])
    service = dc1 * ys / Is + (dc2 + dw) * y3 / I3 + 1.3 * ll * yn / In
    assert found["Service II, sagging: bottom flange"] == pytest.approx((service, 0.95 * 355))

    MD1, MD2 = 1.05 * 1.25 * dc1, 1.05 * (1.25 * dc2 + 1.5 * dw)
    Mu = MD1 + MD2 + 1.05 * 1.75 * ll
    My = MD1 + MD2 + (355 - MD1 * ys / Is - MD2 * y3 / I3) * In / yn
    assert found["flexure, sagging, limit in a continuous span"] == pytest.approx((Mu, 1.3 * My))
    force = 355 * (650 * 36 + 2750 * 20 + 850 * 40)
    Dp = force / (0.85 * 35 * 5700)  # within the slab, and under 0.1 Dt
    assert found["flexure, sagging"] == pytest.approx((Mu, force * (3200 - Dp / 2 - ys)))

    swing = 1.75 * (e["moment.fatigue_max"] - e["moment.fatigue_min"]) * (yn - 40) / In
    assert found["fatigue: stiffener weld at bottom flange"] == pytest.approx(
        (swing, 12 * 6.894757)
    )

    wet = e["moment.steel"] + e["moment.pour1"] + e["moment.crew1"]
    fbu = 1.05 * (1.4 * wet + 1.5 * 13_300 * 22_500 * 37.5 / 60) * (2826 - ys) / Is
    Fcrw = 0.9 * 200e3 * 9 * (20 / (2790 - ys)) ** 2
    assert found["deck pour: web bend-buckling at top flange"] == pytest.approx((fbu, Fcrw))


def test_the_pier_by_hand():
    e, found = point(60_000)

    def strength(q):
        rest = 1.25 * e[f"{q}.dc2"] + 1.5 * e[f"{q}.dw"] + 1.75 * e[f"{q}.ll_min"]
        return -1.05 * 1.25 * e[f"{q}.dc1"], -1.05 * rest

    (ys, Is), (yr, Ir) = by_hand(PIER), by_hand(PIER, (0.015 * 5700 * 310, 60 + 2750 + 255, 0))
    MD1, rest = strength("moment")
    top = MD1 * (2855 - ys) / Is + rest * (2855 - yr) / Ir
    assert found["flexure, hogging: top flange"] == pytest.approx((top, 450))

    root, awc = (200e3 / 450) ** 0.5, 2 * (yr - 60) * 22 / 60_000
    Rb = 1 - awc * (2 * (yr - 60) / 22 - 5.7 * root) / (1200 + 300 * awc)
    Fnc = Rb * (450 - 135 * (1000 / 120 - 0.38 * root) / (0.56 * root / 0.7**0.5 - 0.38 * root))
    local = found["flexure, hogging: local buckling of bottom flange"]
    assert local == pytest.approx((MD1 * ys / Is + rest * yr / Ir, Fnc))

    C = 1.57 * 200e3 * (5 + 5 * 1.1**2) / 450 / 125**2
    Vn = 0.58 * 450 * 2750 * 22 * (C + 0.87 * (1 - C) / (1 + 1 / 1.1**2) ** 0.5)
    assert found["shear, interior panel"] == pytest.approx((sum(strength("shear")), Vn))


@pytest.mark.parametrize("mode", ["local buckling", "lateral buckling"])
def test_appendix_a6_lifts_a_stocky_web_above_first_yield(mode):
    check = by_name(*analysed("stocky, unequal"))[f"flexure, hogging: {mode} of bottom flange"]
    pier = int(np.searchsorted(GIRDERS["stocky, unequal"].layout.x, 42e3))
    working = check.explain(pier)
    assert "Appendix A6" in working.load
    assert check.capacity[pier] > 345
    assert evaluate(working)["capacity"] == pytest.approx(check.capacity[pier])
