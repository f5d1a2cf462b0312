"""Whole girders under the 2nd edition. Both editions read the same effects."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from checks.aashto1998.stiffeners import BearingStiffeners1998, WebStiffeners1998
from checks.aashto1998.studs import Connection1998
from checks.bridge import Rules
from checks.code import design_code
from checks.working import at, evaluate
from tests.checks.aashto import girders
from tests.checks.aashto.girders import MID, PIER, build, scaled, two_spans, webs
from tests.checks.aashto.test_girder import SIZES, by_hand, followed
from tests.checks.beam import beam_effects

pytestmark = pytest.mark.filterwarnings("error")
CODE = design_code("aashto-1998")
COMPACT = (420, 30, 1000, 22, 480, 40, 235, 235, 235)
GIRDERS = {
    **girders.GIRDERS,
    "hybrid": two_spans(webs(20, 235)),
    "thin webs": two_spans(webs(14, 450)),
    "compact": build((24e3, 24e3), (0, 48e3), [COMPACT], bays=3000, rules=Rules(stud_diameter=28)),
}
every_girder = pytest.mark.parametrize("name", GIRDERS)


@cache
def analysed(name):
    return GIRDERS[name], beam_effects(GIRDERS[name], CODE)


def by_name(girder, effects, **options):
    checks = CODE.checks(girder, effects, **options)
    assert len({check.name for check in checks}) == len(checks)
    return {check.name: check for check in checks}


@every_girder
def test_workings_give_back_demand_and_capacity(name):
    girder, effects = analysed(name)
    for check in CODE.checks(girder, effects):
        applies = np.flatnonzero(np.broadcast_to(check.applies, girder.layout.x.shape))
        for i in {int(check.ratio.argmax()), *applies[3::97].tolist()} & set(applies):
            working = check.explain(i)
            found = evaluate(working)
            assert (found["demand"], found["capacity"]) == pytest.approx(
                (at(check.demand, i), at(check.capacity, i)), rel=1e-9, abs=1e-6
            ), (check.name, i)
            assert [symbol for symbol, term in working.terms.items() if not term.meaning] == []
            assert set(working.envelopes) <= set(effects)


@every_girder
def test_batches_and_continuous_ratios(name):
    girder, effects = analysed(name)
    random = np.random.default_rng(3)
    factors = {size: random.uniform(0.6, 1.5, (3, 1)) for size in SIZES}
    batch, loads = scaled(girder, **factors), random.uniform(0.5, 1.5, (3, 1))
    together = by_name(batch, {key: loads * values for key, values in effects.items()})
    assert list(by_name(batch, effects, details=False)) == [
        key for key, check in together.items() if not check.sized
    ]
    for i, load in enumerate(loads):
        one = scaled(girder, **{size: values[i] for size, values in factors.items()})
        for key, check in by_name(one, {key: load * e for key, e in effects.items()}).items():
            shape, smooth = (3, len(girder.layout.x)), followed(check)
            for found, own in (
                (together[key].ratio, check.ratio),
                (followed(together[key]), smooth),
            ):
                np.testing.assert_allclose(np.broadcast_to(found, shape)[i], own, 1e-9, 1e-12, key)
            assert np.isfinite(smooth).all() and (smooth >= 0).all(), key
            assert ((smooth <= 1) == (check.ratio <= 1)).all(), key


@pytest.mark.parametrize("name", ["main", "spliced bays", "hybrid", "compact"])
def test_symmetry(name):
    for check in CODE.checks(*analysed(name)):
        np.testing.assert_allclose(check.ratio, check.ratio[::-1], 2e-3, 1e-4, err_msg=check.name)


@pytest.mark.parametrize("name", ["main", "hybrid", "compact", "stocky, unequal"])
@pytest.mark.parametrize("size", ["top_thickness", "web_thickness", "bottom_width"])
def test_a_search_meets_no_step(name, size):
    """Closing in on the steepest change leaves nothing of it."""
    girder, effects = analysed(name)
    factors = np.geomspace(0.4, 2.5, 41)
    for _ in range(4):
        checks = CODE.checks(scaled(girder, **{size: factors[:, None]}), effects, details=False)
        ratios = np.minimum(np.broadcast_arrays(*map(followed, checks)), 2)
        change = np.abs(np.diff(ratios, axis=1)).max(axis=2)
        worst, i = np.unravel_index(change.argmax(), change.shape)
        factors = np.geomspace(factors[i], factors[i + 1], 41)
    assert change.max() < 0.005, (checks[worst].name, factors[0])


def test_every_check_can_fail(monkeypatch):
    tiny = property(lambda self: (self.D * 0 + 100, self.D * 0 + 0.2))
    huge = property(lambda self: (self.D * 0 + 900, self.D * 0 + 9))
    sparse = replace(CODE.studs(*analysed("main")), per_row=1.0, pitch=5000.0)
    monkeypatch.setattr(WebStiffeners1998, "transverse", tiny)
    monkeypatch.setattr(BearingStiffeners1998, "plates", tiny)
    monkeypatch.setattr(Connection1998, "studs", lambda self: sparse)
    odd = {
        "top_width": [0.1, 1, 1, 1, 1],
        "bottom_width": [1, 0.1, 1, 1, 1],
        "top_thickness": [1, 1, 9, 1, 1],
        "web_thickness": [1, 3, 1, 0.3, 1],
        "web_yield": [1, 1, 1, 0.4, 2],
        "web_depth": [1, 1, 1, 0.5, 1],
        "top_yield": [1, 1, 1, 1, 2],
        "bottom_yield": [1, 1, 1, 1, 2],
    }
    worst = {}
    for name, longitudinal in [*((name, tiny) for name in GIRDERS), ("hybrid, stiffened", huge)]:
        monkeypatch.setattr(WebStiffeners1998, "longitudinal", longitudinal)
        girder, effects = analysed(name)
        heavy = {key: values * (1e4 if "_m" in key else 100) for key, values in effects.items()}
        batch = scaled(girder, **{key: np.array(row)[:, None] for key, row in odd.items()})
        for check in (*CODE.checks(batch, heavy), *CODE.checks(girder, effects)):
            worst[check.name] = max(worst.get(check.name, 0), check.ratio.max())
    assert [name for name, ratio in worst.items() if ratio <= 1] == []


@pytest.mark.parametrize("name", [name for name in GIRDERS if name != "hopeless"])
def test_sized_details_pass(name):
    assert [c.name for c in CODE.checks(*analysed(name)) if c.sized and c.ratio.max() > 1] == []
    studs = CODE.studs(*analysed(name))
    assert (studs.pitch >= 6 * studs.diameter).all() and (studs.pitch <= 600).all()


def test_the_checks_borrowed_from_the_10th_edition_are_all_there():
    checks = CODE.checks(*analysed("hybrid, stiffened"))
    borrowed = ["6.7.3", "6.10.4.3.1", "6.10.3.7", "2.5.2.6.2", "6.10.7.1", "6.10.8.2", "3.4.1"]
    borrowed += [
        f"6.10.8.{part}" for part in ["1.2", "1.3", "2.2", "2.3", "2.4", "3.1", "3.2", "3.3"]
    ]
    assert set(borrowed) <= {check.clause for check in checks}
    names = " ".join(check.name for check in checks)
    assert "cover over the studs" in names and "top flange slenderness" in names


def point(name, position):
    girder, effects = analysed(name)
    i = int(np.flatnonzero(np.isclose(girder.layout.x, position))[0])
    found = {
        key: (at(check.demand, i), at(check.capacity, i))
        for key, check in by_name(girder, effects).items()
        if at(check.applies, i)
    }
    return {key: values[i] for key, values in effects.items() if "reaction" not in key}, found


def strength(e, quantity, sense):
    """On the steel, long-term and live, with the load modifier."""
    dc1, dc2, dw, ll = (e[f"{quantity}.{case}"] for case in ("dc1", "dc2", "dw", f"ll_{sense}"))
    return 1.05 * np.abs([1.25 * dc1, 1.25 * dc2 + 1.5 * dw, 1.75 * ll])


def sections(row, beff):
    height = row[5] + row[2] + 255
    slabs = [(beff * 310 / n, height, beff * 310**3 / 12 / n) for n in (21, 7)]
    return by_hand(row), by_hand(row, slabs[0]), by_hand(row, slabs[1])


def test_a_noncompact_sagging_point_by_hand():
    e, found = point("main", 22_500)
    stages = sections(MID, 12 * 310 + 650 / 2)
    stress = strength(e, "moment", "max") @ [axis / inertia for axis, inertia in stages]
    assert found["flexure, sagging, noncompact: bottom flange"] == pytest.approx((stress, 355))
    assert "flexure, sagging, compact" not in found

    (ys, Is), _, (yn, In) = stages
    swing = 0.75 * (e["moment.fatigue_max"] - e["moment.fatigue_min"]) * (yn - 40) / In
    # 23 million cycles leave 39.5 MPa, which is under half the threshold.
    weld = found["fatigue: stiffener weld at bottom flange"]
    assert weld == pytest.approx((swing, 82.7 / 2), rel=1e-3)

    wet = 1.25 * (e["moment.steel"] + e["moment.pour1"])
    Mu = 1.05 * (wet + 1.5 * (e["moment.crew1"] + 13_300 * 22_500 * 37.5 / 60))
    Dc = 2790 - ys
    name = "deck pour: web bend-buckling at top flange"
    assert found[name] == pytest.approx((Mu * Dc / Is, 355))
    Dc = 2790 - by_hand((*MID[:3], 14, *MID[4:]))[0]
    thin = point("thin webs", 22_500)[1][name][1]
    assert thin == pytest.approx(0.9 * 200e3 * 1.25 * 9 * (14 / Dc) ** 2)


def test_the_pier_by_hand():
    e, found = point("main", 60_000)
    bars = 0.015 * 310 * (12 * 310 + 950 / 2), 60 + 2750 + 255, 0
    (ys, Is), (yr, Ir) = by_hand(PIER), by_hand(PIER, bars)
    fc, Dc = strength(e, "moment", "min") @ [ys / Is, yr / Ir, yr / Ir], yr - 60
    awc, slenderness = 2 * Dc * 22 / 60_000, 2 * Dc / 22
    Rb = min(1 - awc * (slenderness - 5.76 * (200e3 / fc) ** 0.5) / (1200 + 300 * awc), 1)
    Fn = Rb * min(1.904 * 200e3 / (1000 / 120) ** 2 / slenderness**0.5, 450)
    local = found["flexure, hogging, noncompact: yield or local buckling of bottom flange"]
    assert local == pytest.approx((fc, Fn))

    C = 1.52 * 200e3 * (5 + 5 * 1.1**2) / 450 / 125**2
    Vp = 0.58 * 450 * 2750 * 22
    field = Vp * (C + 0.87 * (1 - C) / (1 + 1 / 1.1**2) ** 0.5)
    ft = strength(e, "moment", "min") @ [(2855 - ys) / Is, *[(2855 - yr) / Ir] * 2]
    R = min(0.6 + 0.4 * (F - f) / (F - 0.75 * 450) for f, F in ((fc, Fn), (ft, 450)))
    assert 0.6 < R < 1
    Vu = strength(e, "shear", "min").sum()
    assert found["shear, interior panel"] == pytest.approx((Vu, max(R * field, C * Vp)))


def test_bending_at_its_limit_takes_40_percent_of_the_tension_field():
    girder, effects = analysed("thin webs")
    bent = {
        key: values * (3 if key.startswith("moment") else 0.1) for key, values in effects.items()
    }
    slack = {key: 0.1 * values for key, values in effects.items()}
    pier = np.searchsorted(girder.layout.x, 60e3)
    reduced, full = (
        by_name(girder, e)["shear, interior panel"].capacity[pier] for e in (bent, slack)
    )
    assert reduced == pytest.approx(0.6 * full)


def test_a_hybrid_girder_by_hand():
    _, found = point("hybrid", 22_500)
    psi, beta, rho = sections(MID, 12 * 310 + 650 / 2)[2][0] / 2826, 55_000 / 34_000, 235 / 355
    Rh = 1 - beta * psi * (1 - rho) ** 2 * (3 - psi + rho * psi) / (6 + beta * psi * (3 - psi))
    assert found["flexure, sagging, noncompact: bottom flange"][1] == pytest.approx(Rh * 355)
    assert found["shear, interior panel"][1] == found["deck pour: web shear"][1]


def test_a_compact_girder_by_hand():
    _, found = point("compact", 24_000)
    bars = 0.015 * 310 * 2400 * 420  # an eighth of 9.6 m on each side of the web
    z = np.arange(0.005, 1070, 0.01)
    forces = np.append(235 * 0.01 * np.select([z < 40, z < 1040], [480, 22], 420), bars)
    z = np.append(z, 1040 + 255)
    axis = z[np.searchsorted(np.cumsum(forces), forces.sum() / 2)]
    assert found["flexure, hogging, compact"][1] == pytest.approx(forces @ np.abs(z - axis))
    assert not any("noncompact" in name for name in found if "hogging" in name)

    e, found = point("compact", 9000)
    (ys, Is), (y3, I3), (yn, In) = sections(COMPACT, 12 * 310 + 420 / 2)
    MD1, MD2, ML = strength(e, "moment", "max")
    My = MD1 + MD2 + (235 - MD1 * ys / Is - MD2 * y3 / I3) * In / yn
    assert found["flexure, sagging, compact"] == pytest.approx((MD1 + MD2 + ML, 1.3 * My))


def test_the_fatigue_switch():
    assert not any(c.limit_state == "fatigue" for c in CODE.checks(*analysed("not composite")))
    bridge = GIRDERS["not composite"].bridge
    assert any("Fatigue is left out" in notice.text for notice in CODE.scope(bridge, {}))


def test_notices():
    levels = {n.clause: n.level for n in CODE.scope(GIRDERS["main"].bridge, {"A": 235})}
    assert levels["6.4.1"] == levels["6.10"] == "warning"
    assert "refusal" in {n.level for n in CODE.scope(GIRDERS["main"].bridge, {"X": 900})}
    texts = " ".join(notice.text for notice in CODE.notices(*analysed("hopeless")))
    assert texts.count("plan bracing is required") == 1 and "unsafe to build" in texts
    stout = scaled(GIRDERS["main"], **dict.fromkeys(SIZES, 1.3))
    assert not any("unsafe" in n.text for n in CODE.notices(stout, analysed("main")[1]))
