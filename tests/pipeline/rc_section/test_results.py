"""Refusals, searches that find nothing or stop short, and what the results hold."""

import csv
import html
import re

import pytest

from pipeline.errors import InputError
from tests.pipeline.plain import example, read, run


def said(result):
    return " ".join(f"{notice['level']}: {notice['text']}" for notice in result["notices"])


@pytest.mark.parametrize(
    "changes, message",
    [
        ({"moment": 0}, "moment: 0 is zero"),
        ({"moment": 1e-20}, "moment: 1e-20 needs next to no depth"),
        ({"material.modular_ratio": -15}, "material.modular_ratio: -15 is negative"),
        ({"section.cover_tension": 0}, "section.cover_tension: 0 is zero"),
        ({"section.cover_compression": 0}, "section.cover_compression: 0 puts"),
        ({"section.cover_tension": -1}, "section.cover_tension: -1 is negative"),
        ({"section.compression_share": 1}, "compression_share: 1 is not below 1"),
        ({"section.min_aspect": 3}, "min_aspect: 3 is above max_aspect, 2.5"),
        ({"cost": {"steel": 0, "concrete": 0, "formwork": 0}}, "every rate is zero"),
        ({"options": {"grid": 1}}, 'options.step: missing, and the method "walk"'),
        ({"options": {"step": 1}}, 'options.grid: missing, and the method "walk"'),
        ({"method": "grid", "options": {}}, 'options.grid: missing, and the method "grid"'),
        ({"options.step": 0}, "options.step: 0 is not above zero"),
        ({"options.step": 1e-9}, "options.step: 1e-09 is under a millionth"),
        ({"method": "grid", "options.grid": 1e-9}, "options.grid: 1e-09 is under a millionth"),
        ({"options.start": [25]}, "options.start: it is not a width and a height"),
        ({"options.start": [25, -61]}, "options.start: it is not a width and a height"),
        ({"options.stepp": 2}, "Did you mean step"),
    ],
)
def test_refusals(changes, message, tmp_path):
    with pytest.raises(InputError, match=re.escape(message)):
        read(example("rc-walk", changes), tmp_path)


@pytest.mark.parametrize(
    "options, methods",
    [
        ({"step": 2}, ["continuous"]),
        ({"grid": 1}, ["grid", "continuous"]),
        ({"step": 2, "start": [25, 61]}, ["walk", "continuous"]),
        ({"step": 2, "grid": 1}, ["walk", "grid", "continuous"]),
        ({"step": 0, "grid": 1e-12}, ["continuous"]),
    ],
)
def test_every_method_that_the_options_allow_is_shown(options, methods, tmp_path):
    result = run(example("rc-walk", {"method": "continuous", "options": options}), tmp_path)
    assert list(result["optima"]) == methods
    assert result["objective"] == result["optima"]["continuous"]["cost"]
    assert ("path" in result) is ("walk" in methods)
    assert ("options.step is ignored" in said(result)) is (options.get("step") == 0)


@pytest.mark.parametrize(
    "changes, message",
    [
        ({"options.start": [60, 20]}, "fails: The walk from 60 × 20 met no section"),
        ({"options.grid": 1000}, "fails: The walk from 1,000 × 0 met no section"),
        ({"section.min_aspect": 2.49}, "It ended at point 0, 25 × 61, which is too wide"),
        (
            {
                "method": "grid",
                "section.min_aspect": 2.000000011,
                "section.max_aspect": 2.000000011,
            },
            "fails: No section on the grid of 1 is strong enough",
        ),
    ],
)
def test_no_acceptable_section(changes, message, tmp_path):
    result = run(example("rc-walk", changes), tmp_path)
    assert (result["feasible"], result["objective"], result["design"]) == (False, None, None)
    assert message in said(result)


def test_a_walk_without_end_is_stopped(monkeypatch, tmp_path):
    monkeypatch.setattr("pipeline.rc_section.solve.MOST_POINTS", 500)
    result = run(example("rc-walk", {"options.start": [25, 1e12]}), tmp_path)
    assert not result["converged"] and not result["feasible"]
    assert "warning: The walk did not converge" in said(result)


def test_useless_compression_steel_is_a_warning(tmp_path):
    assert "warning" not in said(run(example("rc-grid"), tmp_path))
    result = run(example("rc-grid", {"section.cover_compression": 40}), tmp_path)
    assert "adds no strength" in said(result)


def test_the_sweep_is_the_study_at_each_moment(tmp_path):
    sweep = run(example("rc-walk"), tmp_path)["sweep"]
    rows = list(csv.DictReader((tmp_path / "sweep.csv").read_text("utf-8-sig").splitlines()))
    assert len(rows) == 3 * len(sweep)
    last = [row for row in rows if row["method"] == "walk"][-1]
    assert [float(last[key]) for key in ("moment", "b", "h")] == [1e7, 48, 114]
    alone = run(example("rc-walk", {"moment": 1e7}), tmp_path)["optima"]
    assert sweep[-1] == {"moment": 1e7, **alone}


def test_the_working_adds_up_and_users_text_stays_text(tmp_path):
    run(example("rc-walk", {"name": "<b>beam", "units": "<i>cm"}), tmp_path)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "<b>beam" not in page and "<i>cm" not in page and "&lt;b&gt;beam" in page
    steps = re.findall(r"= ((?:min\(max)?[-\d(][^=<a-z]*) = ([\d.,]*\d)", html.unescape(page))
    assert len(steps) >= 14
    symbols = str.maketrans({"×": "*", "−": "-", "²": "**2"})
    for numbers, result in steps:
        sum_ = re.sub(r"(?<=\d),(?=\d)", "", numbers).translate(symbols)
        assert eval(sum_) == pytest.approx(float(result.replace(",", "")), rel=1e-5)
