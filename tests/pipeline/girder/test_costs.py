from dataclasses import replace
from functools import cache
from math import pi
from types import SimpleNamespace

import numpy as np
import pytest

from checks.code import CODES
from checks.girder import Stiffeners, Studs
from pipeline.girder import details, quantities
from pipeline.girder.analysis import analyse
from pipeline.girder.break_even import break_even
from pipeline.girder.outcome import Candidate
from pipeline.girder.rates import Rates
from pipeline.girder.sizes import Pieces, girder_of, sizes_of, yields_of
from pipeline.girder.topology import Part
from tests.pipeline.girder.bridges import GRADES, PLATES, bridge, shipped

DENSITY = 7.85e-6  # t for each mm² and metre
END, PIER = (400.0, 20.0, 12.0, 500.0, 28.0), (600.0, 36.0, 16.0, 700.0, 45.0)
RATES = Rates(
    waste=0.1,
    thick_plate=40.0,
    thickness_extra=0.2,
    cutting=2 / 1e3,
    fillet_weld=10 / 1e3,
    butt_weld=50_000.0,
    shop_splice=300.0,
    field_splice=1000.0,
    splice_plates=3000.0,
    stiffener=40.0,
    stud=2.0,
    cross_beams=2000.0,
    paint=30 / 1e6,
    co2_factor=2.0,
)


def bill_of(study, design, effects):
    return quantities.priced(Pieces(study, design.blocks), girder_of(study, design), effects)


def smooth(study, design):
    return float(quantities.objective(Pieces(study, design.blocks), girder_of(study, design)))


def changed(design, **changes):
    return replace(design, blocks=tuple(replace(block, **changes) for block in design.blocks))


def repriced(study, **prices):
    grades = {n: replace(g, price=prices.get(n, g.price)) for n, g in study.grades.items()}
    return replace(study, grades=grades)


@cache
def two_spans(code="aashto-2024"):
    study, design = bridge(
        [30, 30], [(22, END), (8, PIER)], depth=1600.0, symmetric=True, code=code
    )
    return replace(study, objective={"total-cost": 1.0}), design, analyse(study, design)


def test_the_bill_against_a_hand_calculation(monkeypatch):
    """20 m in blocks of 6, 8 and 6 m. The first two ship as one, and the second has a rib."""
    outer, inner = (400.0, 20.0, 10.0, 500.0, 30.0), (400.0, 30.0, 12.0, 500.0, 60.0)
    study, design = bridge([20], [(6, outer), (8, inner), (6, outer)], depth=1000.0)
    first, middle, last = design.blocks
    design = replace(
        design, blocks=(first, replace(middle, grade="C", longitudinal_stiffeners=1), last)
    )
    study = repriced(shipped(study, ("a", "a", "")), B=1000.0, C=1500.0)
    study = replace(
        study,
        grades={**study.grades, "C": replace(study.grades["C"], co2_factor=3.0)},
        rates=RATES,
        objective={"total-cost": 1.0, "co2": 50.0, "weight": 7.0, "material-cost": 0.5},
    )
    three, two, points = np.ones(3), np.ones(2), np.ones_like(girder_of(study, design).layout.x)
    code = SimpleNamespace(
        stiffeners=lambda girder: Stiffeners(
            100 * three, 10 * three, 200 * two, 20 * two, 120 * three, 12 * three
        ),
        studs=lambda girder, effects: Studs(22.0, 150.0, 3 * points, 200 * points),
    )
    monkeypatch.setattr(details, "design_code", lambda name: code)
    bill = bill_of(study, design, {})

    # Each girder has 7 transverse plates, 4 bearing plates, and 8 m of rib in 3 panels.
    flanges_b, flanges_c = 2 * DENSITY * 12 * 23_000, 2 * DENSITY * 8 * 42_000
    webs = 2 * DENSITY * (12 * 10_000 + 8 * 12_000)
    stiffeners = 2 * DENSITY * (7 * 1000 + 4 * 4000 + 8 * 1440)
    thick = 2 * DENSITY * 8 * 30_000
    plate_edges = 6 * 20 + 3 * 2 * (0.4 + 1 + 0.5)
    cutting = 2 * (plate_edges + 7 * 2.2 + 4 * 2.4 + 2 * 8 + 3 * 0.24)
    fillets = 2 * (4 * 20 + 2 * (11 + 8))
    grooves = [
        sum(b * (0.29 * t**2 + 2 * t) for b, t in ((400, top), (1000, web), (500, bottom)))
        for _, top, web, _, bottom in (outer, inner)
    ]
    butts = 2 * DENSITY / 1000 * np.mean(grooves)
    splice_plates = 2 * DENSITY * 0.9 * (33_000 + 54_000) / 2
    beams = DENSITY * 5 * 5 * (2 * 300 * 16 + 268 * 12)
    girths = 12 * (0.4 + 1 + 2 * (1.05 - 0.01)) + 8 * (0.4 + 1 + 2 * (1.09 - 0.012))
    paint = 2 * (girths + 2 * (0.7 + 0.8 + 0.96)) + 25 * (0.6 + 1.2)
    offcuts_b = 0.1 * (flanges_b + webs + stiffeners)
    expected = {
        ("flanges", "B"): (flanges_b, 1000),
        ("flanges", "C"): (flanges_c, 1500),
        ("webs", "B"): (webs, 1000),
        ("stiffeners", "B"): (stiffeners, 1000),
        ("offcuts", "B"): (offcuts_b, 1000),
        ("offcuts", "C"): (0.1 * flanges_c, 1500),
        ("thickness extra", "C"): (thick, 1500 * 0.2 * 20 / 40),
        ("cutting", ""): (1e3 * cutting, 2 / 1e3),
        ("fillet welds", ""): (1e3 * fillets, 10 / 1e3),
        ("fitting stiffeners", ""): (28, 40),
        ("shop splices", ""): (2, 300),
        ("butt welds", ""): (butts, 50_000),
        ("field splices", ""): (2, 1000),
        ("splice plates", ""): (splice_plates, 3000),
        ("studs", ""): (600, 2),
        ("cross beams", ""): (beams, 2000),
        ("paint", ""): (1e6 * paint, 30 / 1e6),
    }
    assert {(i.name, i.grade): (i.quantity, i.rate) for i in bill.items} == {
        key: pytest.approx(values) for key, values in expected.items()
    }
    total = sum(quantity * rate for quantity, rate in expected.values())
    material, weight = 1000 * (flanges_b + webs) + 1500 * flanges_c, flanges_b + flanges_c + webs
    studs = 600 * DENSITY * 0.15 * pi * 11**2
    co2 = 2 * (11 * offcuts_b + splice_plates + studs + beams) + 3 * 1.1 * flanges_c
    assert (bill.total_cost, bill.material_cost, bill.weight, bill.co2) == pytest.approx(
        (total, material, weight, co2)
    )
    assert bill.objective == pytest.approx(total + 50 * co2 + 7 * weight + 0.5 * material)
    assert bill.other_weights["studs"] == pytest.approx(studs)
    assert not any(item.illustrative for item in bill.items)


def test_the_bill_weighs_what_the_shell_model_holds():
    study, design, analysis = two_spans()
    shell, weights = analysis.shell, bill_of(study, design, analysis.effects).other_weights
    parts = shell.topology.part[: shell.topology.steel_elements]
    for name, group in {
        "stiffeners": (Part.TRANSVERSE_STIFFENER, Part.BEARING_STIFFENER),
        "cross beams": (Part.CROSS_BEAM_WEB, Part.CROSS_BEAM_FLANGE),
    }.items():
        meshed = 7.85e-9 * shell.steel_volumes[np.isin(parts, group)].sum()
        assert weights[name] == pytest.approx(meshed, rel=0.01)


@pytest.mark.parametrize(
    "code",
    [
        pytest.param(c, marks=() if c in ("aashto-2024", "jshb-2017") else pytest.mark.slow)
        for c in CODES
    ],
)
def test_the_smooth_objective_is_near_the_exact_one(code):
    study, design, analysis = two_spans(code)
    for aim in ("total-cost", "co2"):
        for spacing, ribs in ((5000.0, 0), (2500.0, 1), (1250.0, 0), (1250.0, 1)):
            case = (
                replace(study, objective={aim: 1.0}),
                changed(design, stiffener_spacing=spacing, longitudinal_stiffeners=ribs),
            )
            exact = bill_of(*case, analysis.effects).objective
            assert smooth(*case) == pytest.approx(exact, rel=0.01)


@pytest.mark.parametrize("code", ["aashto-2024", "jshb-2017"])
def test_the_objective_rises_smoothly_with_each_size(code):
    study, design, _ = two_spans(code)
    pieces, yields = Pieces(study, design.blocks), yields_of(study, design)
    for size in range(5):
        sizes = np.tile(sizes_of(design), (400, 1, 1))
        sizes[:, 1, size] *= np.linspace(0.5, 1.5, 400)
        values = quantities.objective(pieces, pieces.girder(np.full(400, 1600.0), sizes, yields))
        slopes = np.diff(values)
        assert slopes.min() > 0
        assert np.abs(np.diff(slopes) / slopes[1:]).max() < 0.01
        assert values[7] == pytest.approx(smooth(study, pieces.design(1600.0, sizes[7])))


def test_more_work_costs_more():
    def cost(lengths, names, **changes):
        study, design = bridge([30], [(length, PLATES) for length in lengths])
        study = replace(shipped(study, names), objective={"total-cost": 1.0})
        return smooth(study, changed(design, **changes))

    assert cost([30], [""]) < cost([12, 18], "aa") < cost([12, 18], "ab") < cost([12, 8, 10], "abc")
    assert np.all(np.diff([cost([30], [""], stiffener_spacing=5e3 / n) for n in (1, 2, 3, 4)]) > 0)
    assert cost([30], [""]) < cost([30], [""], longitudinal_stiffeners=1)


def test_illustrative_rates_suit_any_currency():
    study, design, analysis = two_spans()
    yen = bill_of(study, design, analysis.effects)
    in_dollars = repriced(study, **{name: grade.price / 150 for name, grade in GRADES.items()})
    assert bill_of(in_dollars, design, analysis.effects).total_cost == pytest.approx(
        yen.total_cost / 150
    )
    assert {i.name for i in yen.items if not i.illustrative} == {"flanges", "webs", "stiffeners"}


def test_without_prices_there_is_still_a_bill():
    study, design, analysis = two_spans()
    study = replace(repriced(study, A=None, B=None, C=None), objective={"co2": 1.0})
    bill = bill_of(study, design, analysis.effects)
    assert (bill.total_cost, bill.material_cost, bill.objective) == (None, None, bill.co2)
    assert {item.amount for item in bill.items} == {None}
    assert bill.co2 > 1.9 * bill.weight


@pytest.mark.parametrize(
    "aims", [{"material-cost": 1.0}, {"total-cost": 2.0, "material-cost": 0.3, "co2": 9000.0}]
)
def test_break_even_prices_against_repricing_every_candidate(aims):
    study, design, analysis = two_spans()
    study = replace(study, objective=aims, rates=Rates(base_price=96_000.0))
    scale = {"A": 1.3, "B": 1.0, "C": 0.85}
    designs = [
        replace(
            design,
            blocks=tuple(
                replace(
                    b, grade=g, web_grade=g, bottom_thickness=b.bottom_thickness * scale[g] ** 2
                )
                for b, g in zip(design.blocks, pair, strict=True)
            ),
        )
        for pair in ("AA", "AB", "BB", "BC", "CB", "CC")
    ]

    def objectives(**prices):
        return [bill_of(repriced(study, **prices), d, analysis.effects).objective for d in designs]

    today = objectives()
    candidates = [
        Candidate(d, True, True, o, None, 1.0, 1.0) for d, o in zip(designs, today, strict=True)
    ]
    failing = replace(candidates[0], feasible=False, objective=1.0)
    found = break_even(study, [*candidates, failing])
    assert [entry.grade for entry in found] == ["A", "B", "C"]
    assert sum(bool(entry.below) + bool(entry.above) for entry in found) >= 3
    for entry in found:
        for switch, way, far in ((entry.below, -1, 1.0), (entry.above, 1, 1e8)):
            short = switch.price - way if switch else far
            assert np.argmin(objectives(**{entry.grade: short})) == np.argmin(today)
            if switch:
                assert (
                    np.argmin(objectives(**{entry.grade: switch.price + way})) == switch.candidate
                )
    assert break_even(replace(study, objective={"weight": 1.0}), candidates) == []
