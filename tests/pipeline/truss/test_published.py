"""Sugimoto's (1972) examples, and the ten-bar benchmark.

In expected.json, "published" marks a figure of the paper, and "computed" one from a separate
implementation of its method.
"""

from pathlib import Path

import pytest

from tests.pipeline.plain import example, expected_cases, misses, run


@pytest.mark.parametrize(
    ("study", "checks"), expected_cases(Path(__file__).with_name("expected.json"))
)
def test_the_papers_examples(study, checks, tmp_path):
    result = run(study, tmp_path)
    assert misses(result, checks) == []
    assert result["converged"]


def test_the_ten_bar_truss_reaches_the_better_of_its_two_optima(tmp_path):
    """As GEMSEO's benchmark problems give it. The other optimum is 5076.67 lb."""
    result = run(example("truss-ten-bar"), tmp_path)
    areas = [30.5218, 0.1, 23.1999, 15.2229, 0.1, 0.5514, 7.4572, 21.0364, 21.5284, 0.1]
    assert result["objective"] == pytest.approx(5060.85, rel=1e-5)
    assert list(result["design"]["areas"].values()) == pytest.approx(areas, rel=5e-3)
    assert result["max_utilization"] <= 1 + 1e-6
    assert result["converged"]


UNEVEN = [{"node": node, "fy": fy} for node, fy in zip("1234", [50, -150] * 2, strict=True)]


@pytest.mark.parametrize(
    ("changes", "weight"),
    [
        ({"displacement_limits": []}, 1593.18),
        ({"load_cases": [{"name": "uneven", "loads": UNEVEN}]}, 4676.92),
    ],
)
def test_the_ten_bar_trusss_usual_variants(changes, weight, tmp_path):
    """The weights are SLSQP's, on a separate analysis."""
    result = run(example("truss-ten-bar", changes), tmp_path)
    assert result["objective"] == pytest.approx(weight, rel=1e-5)
    assert result["feasible"]
