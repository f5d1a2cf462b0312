"""The three methods against the paper, a closed form and brute force."""

from pathlib import Path

import numpy as np
import pytest

from pipeline.rc_section.methods import by_walk, continuous, on_grid, walk_start
from tests.pipeline.plain import example, expected_cases, misses, read, run

EXPECTED = expected_cases(Path(__file__).with_name("expected.json"))


@pytest.mark.parametrize("study, checks", EXPECTED)
def test_expected_figures(study, checks, tmp_path):
    assert misses(run(study, tmp_path), checks) == []


def random_study(seed):
    """Deep compression covers put the steel's stress at zero, between its limits and at the top."""
    draw = np.random.default_rng(seed).uniform
    least = draw(0.2, 2.5)
    changes = {
        "moment": 10 ** draw(5, 7.3),
        "material": {
            "allowable_concrete": draw(40, 140),
            "allowable_steel": draw(1200, 2400),
            "modular_ratio": draw(6, 15),
        },
        "section": {
            "cover_tension": draw(0, 10),
            "cover_compression": draw(0, 25),
            "compression_share": max(0.0, draw(-0.2, 0.9)),
            "min_aspect": least,
            "max_aspect": least + 10 ** draw(-1.3, 1),
        },
        "cost": {"steel": draw(0, 100), "concrete": draw(0, 2), "formwork": 10 ** draw(-1, 2)},
        "options": {"grid": draw(0.7, 4), "step": draw(0.5, 3)},
    }
    return example("rc-grid", changes)


def costs_by_hand(study, b, h):
    """Fujii's equations 11 to 18, written apart from the product. Infinite where a limit fails."""
    concrete, steel, n = study["material"].values()
    below, above, share, least, most = study["section"].values()
    d, k = np.maximum(h - below, 1e-9), n * concrete / (n * concrete + steel)
    tension = k / (2 * steel / concrete) * b * d / (1 - share)
    stress = np.clip(2 * steel * (k - above / d) / (1 - k), 0, steel)
    resists = concrete * k * (1 - k / 3) * b * d**2 / 2 + share * tension * stress * (d - above)
    slack = 1 - 1e-9
    passes = (
        (resists >= study["moment"] * slack) & (h >= least * b * slack) & (h * slack <= most * b)
    )
    amounts = (1 + share) * tension, b * h, b + 2 * h
    return np.where(passes, sum(map(np.multiply, study["cost"].values(), amounts)), np.inf)


@pytest.mark.parametrize("seed", range(40))
def test_exact_optima_against_brute_force(seed, tmp_path):
    study = random_study(seed)
    beam, (grid, step) = read(study, tmp_path)[1].beam, study["options"].values()
    gridded, free = on_grid(beam, grid).section, continuous(beam).section
    walked = by_walk(beam, walk_start(beam, grid), step, 10_000).section
    for section in filter(None, (gridded, free, walked)):
        assert costs_by_hand(study, section.b, section.h) == pytest.approx(section.cost)
        assert free.cost <= section.cost
    sizes = grid * np.arange(1, 500)
    assert gridded.cost == pytest.approx(
        costs_by_hand(study, sizes[:, None], sizes).min(), rel=1e-12
    )

    # For each of many aspects, the smallest section that passes, by bisection.
    aspects = np.linspace(beam.min_aspect, beam.max_aspect, 4001)
    low, high = np.zeros(4001), np.full(4001, 2000.0)
    for _ in range(50):
        middle = (low + high) / 2
        passes = np.isfinite(costs_by_hand(study, middle / aspects, middle))
        low, high = np.where(passes, low, middle), np.where(passes, middle, high)
    least = costs_by_hand(study, high / aspects, high).min()
    assert least * (1 - 1e-4) < free.cost < least * (1 + 1e-8)


def test_a_closed_form_inside_the_aspects(tmp_path):
    """With no cover to speak of, b = M / (R h²), and formwork b + 2h is least at h = b = ∛(M/R)."""
    changes = {"section.cover_tension": 1e-12, "section.min_aspect": 0.3, "cost.steel": 0}
    design = run(example("rc-continuous-si", changes | {"cost.concrete": 0}), tmp_path)["design"]
    side = (4e8 / (8 * 0.4 * (1 - 0.4 / 3) / 2)) ** (1 / 3)
    assert (design["b"], design["h"]) == pytest.approx((side, side), rel=1e-6)


@pytest.mark.parametrize("length, force", [(0.01, 9.80665), (1e6, 1e-9)])
def test_units_change_nothing(length, force, tmp_path):
    study = example("rc-walk")
    before = run(study, tmp_path)
    study["moment"] *= force * length
    for table, keys, scale in (
        ("material", ("allowable_concrete", "allowable_steel"), force / length**2),
        ("section", ("cover_tension", "cover_compression"), length),
        ("options", ("grid", "step"), length),
        ("cost", ("steel", "concrete"), length**-2),
        ("cost", ("formwork",), 1 / length),
    ):
        study[table].update({key: study[table][key] * scale for key in keys})
    after = run(study, tmp_path)
    assert [point["status"] for point in after["path"]] == [p["status"] for p in before["path"]]
    for method, section in before["optima"].items():
        assert after["optima"][method]["cost"] == pytest.approx(section["cost"], rel=1e-9)


def test_one_aspect_is_met_exactly_on_a_decimal_grid(tmp_path):
    changes = {"section.min_aspect": 2.3, "section.max_aspect": 2.3, "options.grid": 0.1}
    design = run(example("rc-grid", changes), tmp_path)["design"]
    assert (design["b"], design["h"]) == (24, 55.2)  # 23 × 52.9 is too weak


def test_a_section_exactly_on_the_moment_passes(tmp_path):
    moment = run(example("rc-grid"), tmp_path)["resisting_moment"] * (1 + 1e-12)
    design = run(example("rc-grid", {"moment": moment}), tmp_path)["design"]
    assert (design["b"], design["h"]) == (23, 56)
