from dataclasses import replace

import numpy as np
import pytest

from pipeline.girder.rules import field_pieces
from pipeline.girder.shop import Shop
from pipeline.girder.shop_checks import shop_checks
from pipeline.girder.sizes import Pieces, girder_of, sizes_of, yields_of
from tests.pipeline.girder.bridges import bridge, shipped

BLOCKS = [(8, (400, 20, 12, 500, 25)), (14, (400, 30, 12, 600, 50)), (8, (700, 40, 16, 700, 40))]
EVERY_RULE = Shop(True, 20.0, 3.0, 2.0, 1.25, 450.0, 16.0, 12.0, 25_000.0, 10.0)


def ruled(shop, blocks=BLOCKS, names=("a", "a", "")):
    study, design = bridge([30, 30], blocks, symmetric=True)
    return replace(shipped(study, names), shop=shop), design


def checks_of(study, design, **options):
    return shop_checks(Pieces(study, design.blocks), girder_of(study, design), **options)


def worst(study, design):
    return {check.name: float(check.ratio.max()) for check in checks_of(study, design)}


def test_rules_that_are_off_make_no_check():
    assert checks_of(*ruled(Shop())) == []


def test_only_neighbours_share_a_field_piece():
    assert field_pieces(ruled(Shop())[0]) == [[0, 1], [2]]
    assert field_pieces(ruled(Shop(), names=("a", "", "a"))[0]) == [[0], [1], [2]]


def test_every_rule_against_a_hand_calculation():
    first_piece = 7.85e-6 * (8 * (8000 + 21_600 + 12_500) + 14 * (12_000 + 21_600 + 30_000))
    assert worst(*ruled(EVERY_RULE)) == pytest.approx(
        {
            "top flange thickness at a splice": 40 / (30 + 20),
            "top flange area at a splice": 28_000 / (2 * 12_000),
            "web thickness at a splice": 16 / (12 + 3),
            "web area at a splice": 16 / (1.25 * 12),
            "bottom flange thickness at a splice": 50 / (25 + 20),
            "bottom flange area at a splice": 30_000 / (2 * 12_500),
            "weight to ship": 1.1 * 7.85e-6 * 16 * (2 * 28_000 + 28_800) / 10,
            "one top flange width in a field piece": 0,
            "one bottom flange width in a field piece": 600 / 500,
            "least top flange width": 450 / 400,
            "least bottom flange width": 450 / 500,
            "least top flange thickness": 16 / 20,
            "least bottom flange thickness": 16 / 25,
            "least web thickness": 1,
            "length to ship": 22 / 25,
        }
    )
    (weight,) = checks_of(*ruled(Shop(greatest_weight=10.0)))
    assert weight.ratio[0] == pytest.approx(1.1 * first_piece / 10)


def test_the_middle_block_ships_with_its_mirror_image():
    assert worst(*ruled(Shop(greatest_length=15e3), names=("", "", ""))) == pytest.approx(
        {"length to ship": 16 / 15}
    )


def test_a_step_of_exactly_the_limit_passes():
    for sixteenths in range(6, 30):
        thin, thick = (round(25.4 * n / 16, 6) for n in (sixteenths, sixteenths + 2))
        blocks = [(length, (400, 20, web, 500, 25)) for length, web in ((20, thin), (10, thick))]
        (ratio,) = worst(*ruled(Shop(web_thickness_step=3.175), blocks, ("", ""))).values()
        assert 0.999999 < ratio <= 1


def test_a_batch_gives_what_each_girder_gives():
    study, design = ruled(EVERY_RULE)
    pieces = Pieces(study, design.blocks)
    sizes = sizes_of(design) * np.random.default_rng(1).uniform(0.8, 1.2, (4, 3, 5))
    girders = pieces.girder(np.full(4, 1800.0), sizes, yields_of(study, design))
    together = shop_checks(pieces, girders)
    for row in range(4):
        alone = checks_of(study, pieces.design(1800.0, sizes[row]))
        for many, one in zip(together, alone, strict=True):
            assert np.broadcast_to(many.ratio, (4, len(one.ratio)))[row] == pytest.approx(one.ratio)
    searched = shop_checks(pieces, girders, details=False)
    assert [c.name for c in searched] == [c.name for c in together if not c.sized]


def test_each_working_gives_its_ratio():
    for check in checks_of(*ruled(EVERY_RULE)):
        for point in np.flatnonzero(check.ratio):
            working = check.explain(point)
            values = {symbol: term.value for symbol, term in working.terms.items()}
            exec("\n".join(working.steps), {}, values)
            assert values["demand"] / values["capacity"] == pytest.approx(check.ratio[point])
