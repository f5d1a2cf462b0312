import io
from dataclasses import replace

from rich.console import Console

from checks.check import Notice
from pipeline.girder.outcome import Buckling
from pipeline.report import print_summary
from pipeline.report.girder.view import View
from tests.pipeline.report import outcomes
from tests.pipeline.report.outcomes import BLOCKS, NAME, failing, passing, searched


def printed(outcome, encoding="utf-8"):
    stream = io.TextIOWrapper(io.BytesIO(), encoding)
    print_summary(outcome, Console(file=stream, width=80, color_system=None))
    stream.seek(0)
    return stream.read()


def rows(text):
    return [line.split() for line in text.splitlines()]


def test_the_ranking_fits_a_plain_ascii_terminal():
    text = printed(searched(passing()), "ascii").replace("|", " ")
    verdict = passing().verdict
    cost, weight = f"{verdict.material_cost:,.0f}", f"{verdict.weight:.1f}"
    assert ["1", "BB", "1,800", cost, weight, "0.00", f"{verdict.max_ratio:.3f}", "passes"] in rows(
        text
    )
    assert [row[-2:] for row in rows(text) if row[:1] == ["4"]] == [["1.001", "fails"]]
    assert "Recommended: BB at 1,800 mm" in text
    assert f"Second: AA at 2,000 mm, {0.02 * verdict.material_cost:,.0f} more (2.0%)" in text
    assert "800 x 50" in text


def test_long_names_fold_and_no_number_is_cut():
    outcome = outcomes.with_awkward_names(passing())
    design = outcome.verdict.design
    blocks = enumerate(design.blocks * 20)
    many = replace(
        design, blocks=tuple(replace(b, start=500.0 * i, end=500.0 * (i + 1)) for i, b in blocks)
    )
    outcome = searched(outcome, count=45)
    ranked = [replace(candidate, design=many) for candidate in outcome.search.candidates]
    text = printed(replace(outcome, search=replace(outcome.search, candidates=ranked)))
    table, _, _ = text.partition("and 5 more in candidates.csv")
    assert max(map(len, table.splitlines())) <= 80
    assert all(f"{candidate.material_cost:,.0f}" in table for candidate in ranked[:40])


def test_every_failing_check_is_named_on_one_line():
    text = printed(searched(failing(), count=1))
    assert "No feasible design was found" in text
    assert "Recommended" not in text
    failed = [finding.check for finding in View(failing()).findings if finding.ratio > 1]
    assert failed
    assert all(f"Fails: {check.clause} {check.name} (" in text for check in failed)


def test_names_are_neither_markup_nor_control_codes():
    text = printed(outcomes.with_awkward_names(passing()))
    assert NAME in text
    assert f"Warning: About {BLOCKS[1]}" in text
    assert "\x1b" not in text


def test_steel_that_buckles_under_the_wet_deck_is_a_warning():
    warning = "Warning: The shell model of the bare steel buckles"
    assert warning in printed(outcomes.buckled(passing(), 0.9))
    assert warning not in printed(outcomes.buckled(passing(), 1.7))


def test_a_notice_gains_us_units_in_a_us_study():
    notice = Notice("warning", "1", "It lifts by 1,000 kN at 30.48 m.")
    outcome = outcomes.with_verdict(passing(), notices=[notice])
    assert "1,000 kN at 30.48 m." in printed(outcome)
    assert "1,000 kN (224.8 kip) at 30.48 m (100 ft)." in printed(outcomes.in_us_units(outcome))


def test_a_system_mode_far_below_the_formula_is_a_warning():
    verdict = passing().verdict
    ratio = next(c for c in verdict.checks if c.clause == "6.10.3.4.2").ratio.max()
    system = next(mode for mode in verdict.buckling.modes if mode.kind == "system")

    def said(share):
        buckling = Buckling([system], share * system.factor / ratio)
        return printed(outcomes.with_verdict(passing(), buckling=buckling))

    assert "weaker than the formula" in said(1.02)
    assert "weaker than the formula" not in said(0.98)
