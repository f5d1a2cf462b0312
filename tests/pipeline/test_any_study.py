"""Whatever the reader lets through ends in a result: no traceback, and no NaN."""

import io
import json
import tempfile
from pathlib import Path

import numpy as np
import pytest
import tomli_w
from hypothesis import given, settings
from hypothesis import strategies as st
from rich.console import Console

from checks.code import CODES
from pipeline import InputError
from pipeline.designs import check_file
from pipeline.girder.search import search
from pipeline.report import write_results
from pipeline.runner import SerialRunner
from pipeline.store import Store
from pipeline.study import read_study

SEEDS = st.integers(0, 2**32)


def any_study(seed, sized):
    """Short, to be quick, but otherwise as varied as the keys allow."""
    random = np.random.default_rng(seed)

    def pick(*options):
        return options[random.integers(len(options))]

    def between(low, high):
        return round(float(random.uniform(low, high)), 2)

    spans = [between(8, 22) for _ in range(pick(1, 1, 2, 3) if sized else pick(1, 2))]
    width = between(5, 14)
    lengths = sum(spans) * random.dirichlet(np.full(pick(1, 2, 3), 8.0))
    blocks = [{"length_m": float(length)} for length in lengths]
    for block in blocks if sized else ():
        block |= {
            "grade": pick("a", "b"),
            "top_flange_mm": [between(200, 900), between(10, 70)],
            "web_mm": between(8, 30),
            "bottom_flange_mm": [between(200, 900), between(10, 70)],
        }
    return {
        "code": pick(*CODES),
        "objective": pick("weight", "material-cost", "total-cost", "co2"),
        "plates": pick("catalogue", "continuous"),
        "bridge": {
            "spans_m": spans,
            "composite": pick(True, True, False),
            "girder_spacing_m": width * between(0.45, 0.8),
            "cross_beam_spacing_m": between(3, 12),
            "stiffener_spacing_m": between(1, 6),
            "longitudinal_stiffeners": pick(0, 0, 1, 2),
            "web_depth_mm": between(600, 2200),
        },
        "deck": {
            "width_m": width,
            "roadway_m": width - between(0, 1.5),
            "thickness_mm": between(200, 350),
            "haunch_mm": pick(0, 60, 150),
            "strength_mpa": between(27, 50),
            "reinforcement_ratio": pick(0, 0.01, 0.02),
            "cracked_fraction": pick(0, 0.15),
        },
        "loads": {
            "barrier_kn_per_m": pick(0, 8),
            "surfacing_kpa": pick(0, 2),
            "adtt": pick(0, 3000),
        },
        "checks": {"fatigue": pick(True, False), "erection_wind": pick("brace", "size")},
        "grades": {
            "a": {"steel": pick("SM490Y", "S275", "A709 50W"), "price_per_t": 900},
            "b": {"yield_mpa": between(300, 480), "price_per_t": 1100},
        },
        "blocks": blocks if sized else [block | {"grade": pick("a", "b")} for block in blocks],
    }


def assert_result_or_refusal(study, work):
    with tempfile.TemporaryDirectory() as name:
        path, out = Path(name, "study.toml"), Path(name)
        path.write_text(tomli_w.dumps(study))
        try:
            work(path, out)
        except InputError as refusal:
            assert "study.toml" in str(refusal)
            return
        result = json.loads((out / "result.json").read_text(), parse_constant=pytest.fail)
    ratios = [check["ratio"] for check in result["checks"]]
    assert min(ratios) >= 0
    assert max(ratios) == pytest.approx(result["max_ratio"])
    assert result["feasible"] == (result["max_ratio"] <= 1)
    assert np.isfinite(np.array(list(result["effects"]["moment_knm"].values()), float)).all()


def check(path, out):
    check_file(path, out, Console(file=io.StringIO()))


def run(path, out):
    outcome = search(read_study(path), SerialRunner(), Store(None))
    assert not outcome.search.errors
    write_results(outcome, out)


@pytest.mark.slow
@settings(max_examples=15)
@given(SEEDS)
def test_any_design_is_checked(seed):
    assert_result_or_refusal(any_study(seed, sized=True), check)


@pytest.mark.slow
@settings(max_examples=4)
@given(SEEDS)
def test_any_study_is_searched(seed):
    assert_result_or_refusal(any_study(seed, sized=False), run)
