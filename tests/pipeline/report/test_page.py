import math
import re
from dataclasses import replace

import matplotlib
import numpy as np
import pytest
from pytest import approx

from checks.check import Term, Working
from checks.loads import Placement
from pipeline.report import plots
from pipeline.report.formulas import worked
from pipeline.report.girder import charts, positions
from pipeline.report.girder.view import View
from pipeline.report.girder.workings import opened_checks
from pipeline.report.units import SYSTEMS, ratio_text, significant
from tests.pipeline.report.outcomes import (
    BLOCKS,
    GRADE,
    NAME,
    Page,
    failing,
    passing,
    read_json,
    with_verdict,
)


def page_in(folder):
    return Page((folder / "report.html").read_text("utf-8"))


def calculator(numbers):
    keys = {"sqrt": math.sqrt, "pi": math.pi, "min": min, "max": max, "abs": abs}
    return eval(numbers.replace("^", "**"), {"__builtins__": {}}, keys)


def test_the_first_screen_says_what_was_found(awkward_folder):
    result = read_json(awkward_folder)
    first = page_in(awkward_folder).text.partition("1. Elevation")[0]
    assert f"Recommended: {GRADE}-{GRADE} at 1,800 mm" in first
    assert f"{result['material_cost']:,.0f} <u>$" in first
    assert f"{result['weight_t']:.1f} t" in first
    assert "at 2,000 mm" in first and "2.0%" in first
    assert "The search broke down for 1 candidate" in first
    assert "A licensed engineer must review" in first


def test_the_page_holds_buckling_inputs_and_what_was_not_checked(awkward_folder):
    text = page_in(awkward_folder).text
    assert "2.500 between cross beams 7.5" in text
    assert "gives 4.250" in text
    assert "deck.haunch_mm 80 default" in text
    assert all(item in text for item in View(passing()).code.not_checked)


def test_a_failing_design_lists_its_failures_first_and_in_its_own_units(failed_us_folder):
    page = page_in(failed_us_folder)
    first = page.text.partition("1. Elevation")[0]
    failed = [check for check in read_json(failed_us_folder)["checks"] if check["ratio"] > 1]
    assert all(check["name"] in first for check in failed)
    assert "39.37 ft" in first and "27.5591 in" in first
    assert "Moment, sagging positive (kip ft)" in page.plot_texts
    assert not re.search(r"\((mm|m|kN|MPa|t)\)", page.text + " ".join(page.plot_texts))


def test_names_stay_text_in_the_page_and_its_plots(awkward_folder):
    page = page_in(awkward_folder)
    assert all(name in page.text for name in (NAME, *BLOCKS, "the model is <em>unstable"))
    assert f"1. {BLOCKS[0]}, {GRADE}" in page.plot_texts
    assert f"1. {GRADE}-{GRADE}" in page.plot_texts
    assert not {tag for tag, _ in page.tags} & {"script", "u", "s", "em", "tspan"}


def test_every_link_and_clip_stays_inside_the_page(awkward_folder):
    attributes = [attributes for _, attributes in page_in(awkward_folder).tags]
    ids = [one["id"] for one in attributes if "id" in one]
    assert len(ids) == len(set(ids))
    for key in ("href", "xlink:href", "src", "clip-path"):
        for target in (
            one[key].removeprefix("url(").rstrip(")") for one in attributes if key in one
        ):
            assert target.startswith("data:") or target[1:] in ids


@pytest.mark.parametrize("outcome", [passing, failing])
def test_a_calculator_gives_every_printed_result_and_so_every_ratio(outcome):
    leading, rest = opened_checks(View(outcome()))
    assert len(leading) + len(rest) > 30
    for opened in (*leading, *rest):
        results = {line.symbol: float(line.result.split()[0]) for line in opened.worked.lines}
        for line in (line for line in opened.worked.lines if line.numbers):
            largest = max(map(float, re.findall(r"[\d.]+(?:e-?\d+)?", line.numbers)))
            rounding = approx(results[line.symbol], rel=1e-3, abs=1e-5 * min(largest, 1e3))
            assert calculator(line.numbers) == rounding, line
        assert results["demand"] == approx(opened.finding.demand, rel=1e-5, abs=1e-6)
        assert results["capacity"] == approx(opened.finding.capacity, rel=1e-5, abs=1e-6)


def test_a_working_brackets_negatives_and_converts_only_its_results():
    terms = {"e": Term(-2.0), "M": Term(1.355818e9, "moment"), "e7": Term(3.0)}
    steps = ("demand = M*e^2", "capacity = 2e7*e7")
    demand, capacity = worked(Working(steps, terms), "moment", SYSTEMS["US"]).lines
    assert demand.numbers == "1.35582e9*(-2)^2"
    assert demand.result == "5.42327e9 N mm = 4,000 kip ft"
    assert capacity.numbers == "2e7*3"


def test_every_failure_and_each_blocks_worst_is_among_the_governing_checks():
    view = View(failing())
    leading = [opened.finding for opened in opened_checks(view)[0]]
    assert leading[0] is view.governing
    assert {f.check for f in leading} >= {f.check for f in view.findings if f.ratio > 1}
    assert {f.block for f in leading} == {"b0", "b1"}


def test_a_reaction_is_placed_by_its_support_and_a_moment_by_its_point():
    def placement(key, place):
        return Placement(f"{key} {place}")

    view = View(with_verdict(passing(), placement=placement))
    last = len(view.verdict.girder.layout.x) - 1
    assert positions.position(view, "reaction.ll_min", last).label == "reaction.ll_min 2"
    assert positions.position(view, "moment.ll_max", last).label == f"moment.ll_max {last}"


def test_strips_side_by_side_become_one_patch_with_their_load():
    lane = [(0.0, 100.0, 0.0, 1.0, 2.0), (0.0, 104.0, 1.0, 4.0, 2.0)]
    others = [(0.0, 100.0, 5.0, 6.0, 2.0), (200.0, 300.0, 0.0, 4.0, 2.0)]
    sliver = (150.0, 150.1, 0.0, 1.0, 2.0)
    patches = positions.joined([*lane, sliver, *others], alike=5.0)
    assert np.array(patches) == approx(np.array([others[0], (0, 103, 0, 4, 2), others[1]]))


def test_an_unconfirmed_rule_that_governs_is_a_warning():
    view = View(passing())
    worst = view.governing.check
    checks = [replace(check, confirmed=check is not worst) for check in view.verdict.checks]
    texts = [notice.text for notice in View(with_verdict(passing(), checks=checks)).notices]
    assert [text for text in texts if "confirmed" in text and worst.clause in text]


def test_a_users_matplotlib_settings_neither_change_a_plot_nor_are_changed():
    def draw():
        with plots.plotting():
            return charts.ratios(View(failing())).svg

    with matplotlib.rc_context({"text.usetex": True, "font.size": 30}):
        theirs = draw()
        assert matplotlib.rcParams["font.size"] == 30
    assert theirs == draw()


def test_numbers_read_plainly():
    assert [ratio_text(ratio) for ratio in (0.9984, 1.0, 1.00001)] == ["0.998", "1.000", "1.001"]
    values = (0, 0.012345, 999.96, 41234.5, -2.5e10, math.inf)
    assert list(map(significant, values)) == ["0", "0.01235", "1,000", "41,234", "-2.500e10", "n/a"]
    assert SYSTEMS["US"].sizes(609.6, 14.2875) == "24 × 0.5625"
    assert SYSTEMS["SI"].movement.number(-0.001) == "0.0"
