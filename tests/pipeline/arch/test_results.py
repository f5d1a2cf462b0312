import re
from pathlib import Path

import numpy as np
import pytest

from pipeline.arch import optimize
from tests.pipeline.plain import example, expected_cases, misses, run

THIN = {"start": 1.0, "min": 0.8, "max": 1.0}
NARROW = {"start": 100.0, "min": 30.0, "max": 100.0}


def notices(result, level):
    return [notice["text"] for notice in result["notices"] if notice["level"] == level]


@pytest.mark.parametrize(
    ("study", "checks"), expected_cases(Path(__file__).with_name("expected.json"))
)
def test_the_expected_figures(study, checks, tmp_path):
    assert misses(run(study, tmp_path), checks) == []


def test_the_sweep_repeats_the_study_at_each_rise_and_the_plates_keep_their_limit(tmp_path):
    result = run(example("arch-rise-sweep", {"sweep.rise": [1500.0, 1000.0]}), tmp_path)
    assert "Sweep over the rise" in (tmp_path / "report.html").read_text(encoding="utf-8")
    higher = run(
        example("arch-box", {"geometry.rise": 1500.0, "limits.plate_slenderness": 40}), tmp_path
    )
    for swept, alone in zip(result["sweep"], (result, higher), strict=True):
        assert swept == {"rise": swept["rise"]} | {key: alone[key] for key in list(swept)[1:]}
    width, height, flange, web = map(np.array, result["design"].values())
    assert max((width - 2 * web) / flange) == pytest.approx(40)
    assert max((height - 2 * flange) / web) == pytest.approx(40)
    assert not any("plates" in text for text in notices(result, "warning"))


def test_a_sweep_stretches_given_points_from_the_line_between_the_hinges(tmp_path):
    def study(crown):
        points = [[0, 0], [2000, crown], [4000, 400]]
        return example("arch-pipe", {"geometry": {"axis": "points", "points": points}})

    swept = run(study(700) | {"sweep": {"rise": 1000}}, tmp_path)["sweep"][0]
    assert swept["objective"] == pytest.approx(run(study(1200), tmp_path)["objective"])


@pytest.mark.parametrize("method", ["slp", "nlp"])
def test_a_deflection_out_of_reach_names_its_node_and_the_bounds(method, tmp_path):
    changes = {"method": method, "limits.deflection_ratio": 6000.0}
    result = run(example("arch-pipe-deflection", changes), tmp_path)
    (fault,) = notices(result, "fails")
    assert not result["feasible"]
    assert re.match(r"The deflection limit can't be met .* at node 3, downward", fault)
    assert "section.diameter.max = 1.2" in fault
    assert "section.thickness.max = 0.08 in segments" in fault
    assert result["design"]["diameter"] == 1.2


def test_a_stress_out_of_reach_names_its_segment_and_spares_the_other_limits(tmp_path):
    changes = {
        "section.diameter": NARROW,
        "section.thickness": THIN,
        "limits.deflection_ratio": 200,
    }
    (fault,) = notices(run(example("arch-pipe", changes), tmp_path), "fails")
    assert re.match(r"The stress limit can't be met .* at segment \d, at node \d", fault)
    assert "In the way: section.diameter.max = 100; section.thickness.max = 1 in" in fault


def test_limits_that_conflict_name_each_other(tmp_path):
    first, second = notices(run(example("arch-box", {"limits.slenderness": 6}), tmp_path), "fails")
    assert "lateral stiffness limit" in first and "together with that on slenderness" in first
    assert "section.width.max = 250" in first and "section.height.max = 250" in second


def test_start_sizes_that_fail_name_the_limit_and_the_place(tmp_path):
    result = run(example("arch-pipe-deflection", {"method": "analysis"}), tmp_path)
    assert notices(result, "fails") == [  # 0.180609 of expected.json, over 80 / 600
        "The start sizes break the deflection limit at node 3, downward: the utilization is 1.355."
    ]


@pytest.mark.parametrize("method", ["slp", "nlp"])
def test_a_search_that_is_cut_short_says_so(method, tmp_path, monkeypatch):
    monkeypatch.setattr(optimize, "MOST_ITERATIONS", 1)
    result = run(example("arch-box", {"method": method, "sweep.rise": 900}), tmp_path)
    first, *_, last = notices(result, "warning")
    assert result["converged"] is False
    assert re.match(r"The search did not converge: .* limit of iterations.* at segment \d", first)
    assert "at a rise of 900" in last
    assert result["feasible"] == (result["max_utilization"] <= 1.001)


@pytest.mark.parametrize(
    ("modulus", "words"),
    [(2.1e7, None), (2.1e6, "first-order analysis is not enough"), (1e5, "THE RIB BUCKLES")],
)
def test_a_low_buckling_factor_is_warned_of(modulus, words, tmp_path):
    limits = {"stress": 1400.0, "plate_slenderness": 60.0}
    result = run(
        example("arch-pipe", {"method": "analysis", "E": modulus, "limits": limits}), tmp_path
    )
    assert result["feasible"]
    assert [words in text for text in notices(result, "warning")] == [True] * bool(words)


@pytest.mark.parametrize(("wall", "warned"), [(2.0, True), (5.0, False)])
def test_so_are_slender_plates_that_nothing_limits(wall, warned, tmp_path):
    changes = {"method": "analysis", "section.thickness.start": wall}
    warnings = notices(run(example("arch-pipe", changes), tmp_path), "warning")
    assert any(f"wall slenderness is {120 / wall:.0f}" in text for text in warnings) == warned


def test_the_worked_stress_adds_up_both_ways(tmp_path):
    run(example("arch-pipe", {"method": "analysis"}), tmp_path)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    by_line, by_forces = (
        re.search(pattern, page)[1] for pattern in (r"<p>= (60.*?)</p>", r"M / W = (.*?)</p>")
    )
    for working in (by_line, by_forces):
        left, right = working.translate(str.maketrans("×−", "*-", ",")).split(" = ")
        assert abs(eval(left)) == pytest.approx(1190.93226, rel=2e-4)  # as in expected.json
        assert abs(float(right)) == 1190.9


def test_no_load_gives_the_least_sizes(tmp_path):
    loads = dict.fromkeys(("dead", "live_uniform", "live_point"), 0)
    result = run(example("arch-pipe", {"loads": loads}), tmp_path)
    assert result["design"] == {"diameter": 30, "thickness": [0.8] * 10}
    assert result["buckling_factor"] is None


def test_users_text_stays_text(tmp_path):
    text = "<script>alert(1)</script> $x$ {{ 7*7 }}"
    result = run(example("arch-pipe", {"name": text, "units": text}), tmp_path)
    assert result["name"] == text
    assert "<script>alert" not in (tmp_path / "report.html").read_text(encoding="utf-8")
