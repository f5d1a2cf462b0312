"""Designing from the stored model. The shell model and the full search are the references."""

import csv
import json
from dataclasses import replace

import numpy as np
import pytest

import pipeline
from pipeline import prototype
from pipeline.cli import main
from pipeline.girder.search import search
from pipeline.prototype.book import compile_book
from pipeline.prototype.choice import Choice
from pipeline.prototype.designing import outcome_of
from pipeline.prototype.orders import BOOK, study_reader
from pipeline.prototype.short_search import propose, prove
from pipeline.runner import SerialRunner
from pipeline.store import Store
from pipeline.study import read_study
from tests.pipeline.prototype.families import STORED, write

MEMBER = {"family": None, "bridge.spans_m": [22.4, 22.4]}
MEMBER["blocks"] = [{"name": "span", "length_m": 16.8}, {"name": "pier", "length_m": 5.6}]


@pytest.fixture(scope="module")
def full(tmp_path_factory):
    study = read_study(write(tmp_path_factory.mktemp("full") / "study.toml", MEMBER))
    return search(study, SerialRunner(), Store(None))


@pytest.fixture(scope="module")
def designed(tmp_path_factory):
    out = tmp_path_factory.mktemp("designed")
    return out, prototype.design(STORED, out, spans=[22.4, 22.4], fresh=True)


def test_a_design_is_within_1_percent_of_a_full_run_after_at_most_3_solves(designed, full):
    _, result = designed
    assert result["feasible"] and result["verified"] and result["estimate"] is None
    assert result["objective"] == pytest.approx(full.verdict.objective, rel=0.01)
    assert 1 <= result["search"]["shell_designs"] <= 3


def test_check_confirms_it(designed, tmp_path):
    out, result = designed
    checked = pipeline.check(out / "design.toml", tmp_path)
    assert checked["max_ratio"] == pytest.approx(result["max_ratio"], rel=1e-9)
    assert {path.name for path in tmp_path.iterdir()} == {path.name for path in out.iterdir()}


def test_an_estimate_is_marked_and_its_band_holds_the_full_run(designed, full, tmp_path, capsys):
    for path in designed[0].iterdir():
        (tmp_path / path.name).write_bytes(path.read_bytes())
    (tmp_path / "notes.txt").write_text("mine")
    asked = ["prototype", "design", str(STORED), "--spans", "22.4,22.4", "--out", str(tmp_path)]
    assert main([*asked, "--estimate"]) == 0
    result = json.loads((tmp_path / "result.json").read_bytes())
    assert not result["verified"] and not result["candidates"][0]["verified"]
    assert result["search"]["shell_designs"] == 0
    assert result["estimate"]["low"] < full.verdict.objective < result["estimate"]["high"]
    page, design = ((tmp_path / name).read_text("utf-8") for name in ("report.html", "design.toml"))
    assert all("not verified" in text for text in (page, design, capsys.readouterr().out))
    left = {path.name for path in tmp_path.iterdir()} - {"result.json", "report.html"}
    assert left == {"design.toml", "plates.csv", "checks.csv", "notes.txt"}

    solved = pipeline.check(tmp_path / "design.toml", tmp_path / "checked")["effects"]["moment_knm"]
    for case, predicted in result["effects"]["moment_knm"].items():
        assert predicted == pytest.approx(solved[case], abs=0.02 * np.abs(solved[case]).max())


def test_prices_grades_and_objective_change_without_training(tmp_path):
    def grades(changes):
        study = write(tmp_path / "edited.toml", changes)
        result = prototype.design(STORED, tmp_path, spans=[24, 24], study=study, estimate=True)
        return result["candidates"][0]["grades"]

    assert grades({"grades.B.price_per_t": 3000}) == "AA"
    stronger = {"yield_mpa": 420, "price_per_t": 9000}
    assert grades({"grades.B": None, "grades.C": stronger, "objective": "weight"}) == "CC"


def proved_after_a_wrong_prediction(plates, error):
    """Every effect is out by this share of its peak."""
    choice = Choice(STORED)
    study = replace(choice.member((22_400.0, 22_400.0)), plates=plates)
    correction = choice.model.correction
    stages = {
        stage: replace(part, surface=replace(part.surface, mean=part.surface.mean + error))
        for stage, part in correction.stages.items()
    }
    proof = prove(propose(study, replace(correction, stages=stages)), Store(None))
    assert proof.candidate.feasible and proof.verdict.max_ratio == proof.candidate.max_ratio
    return proof


@pytest.mark.parametrize("error", [-0.03, 0.03])
def test_a_wrong_prediction_still_ends_in_a_sound_and_close_design(error, full):
    proof = proved_after_a_wrong_prediction("continuous", error)
    assert 2 <= proof.solved <= 3
    assert proof.candidate.objective == pytest.approx(full.verdict.objective, rel=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("error", [-0.03, 0.03])
def test_the_slack_of_stock_plates_does_not_hide_a_wrong_prediction(error):
    """Its cost has no reference: on so small a girder any search's stock sizes vary by 2%."""
    proof = proved_after_a_wrong_prediction("catalogue", error)
    assert proof.miss > 0.02 and proof.solved <= 3


def test_where_nothing_is_feasible_it_exits_1_and_names_the_checks(tmp_path, capsys):
    study = write(tmp_path / "thin.toml", {"bounds.flange_thickness_mm": {"min": 8, "max": 12}})
    asked = ["prototype", "design", str(STORED), "--spans", "26,26", "--study", str(study)]
    assert main([*asked, "--out", str(tmp_path)]) == 1
    result = json.loads((tmp_path / "result.json").read_bytes())
    assert result["verified"] and result["candidates"][0]["failing"]
    assert result["search"]["shell_designs"] <= 3
    assert "A full `twingirder run` still may" in capsys.readouterr().out


def test_an_estimate_warns_of_plates_unlike_those_of_training():
    choice = Choice(STORED)
    study = choice.member((20e3, 20e3))
    blocks = study.blocks[0], replace(study.blocks[1], top_flange=(1400.0, 95.0))
    notices = outcome_of(replace(study, blocks=blocks), choice.model, None).verdict.notices
    assert any("outside the range" in notice.text for notice in notices)


@pytest.mark.parametrize(
    ("flags", "changes", "message"),
    [
        ("--spans 27,27", None, "span of 27 m is outside the trained range, 16 to 26 m"),
        ("--spans 15.99,15.99 --estimate", None, "16 to 26 m"),
        ("--spans=-20,0", None, "-20 m is outside the trained range, 16 to 26 m"),
        ("--spans 100ft,100ft", None, "30.48 m is outside"),
        ("--spans 20,21", None, "same from both ends"),
        ("--spans 20,5,20,5", None, "2 spans, each 16 to 26 m, and 4 were given"),
        ("--spans 20,nan", None, '"nan" is not a length'),
        ("--spans 20,20 --deck-width 9", None, "9 m is outside the trained range, 8 m"),
        ("--spans 20,20 --girder-spacing 5", None, "trained range, 4.5 m"),
        ("--spans 20,20", {"bridge.web_depth_mm": 1600}, "900 to 1500 mm"),
        ("--spans 20,20", {"deck.thickness_mm": 300}, "deck.thickness_mm = 250"),
        ("--spans 20,20", {"loads.barrier_kn_per_m": 6}, "loads.barrier_kn_per_m = 5"),
        ("--spans 20,20", {"code": "jshb-2017"}, "code = aashto-2024"),
        ("--spans 20,20", {"bridge.composite": False}, "composite"),
        ("--spans 20,20", {"blocks": [{"length_m": 10}] * 2}, "blocks that end at 15 m, 20 m"),
        ("--spans 20,20", {"loads.pours": [{"stretches_m": [[0, 40]]}]}, "loads.pours"),
        ("--spans 20,20", {"bridge.longitudinal_stiffeners": 1}, "longitudinal_stiffeners = 0"),
        ("--spans 20,20", {"bridge.spans_m": [40]}, "2 in the family"),
    ],
)
def test_what_was_not_trained_on_exits_2(tmp_path, capsys, flags, changes, message):
    study = ["--study", str(write(tmp_path / "edited.toml", changes))] if changes else []
    out = tmp_path / "out"
    assert (
        main(["prototype", "design", str(STORED), *flags.split(), *study, "--out", str(out)]) == 2
    )
    assert message in capsys.readouterr().err
    assert not out.exists()


@pytest.mark.parametrize("step", [0, -1, 0.001])
def test_a_book_of_no_end_is_refused(tmp_path, step):
    with pytest.raises(pipeline.InputError, match=r"Give one over 0\.05 m"):
        prototype.table(STORED, tmp_path, step=step)


def test_results_never_replace_a_models_own(tmp_path):
    with pytest.raises(pipeline.InputError, match="written over the report"):
        prototype.design(STORED, STORED, spans=[20, 20], estimate=True)
    mine = write(tmp_path / "family.toml")
    with pytest.raises(pipeline.InputError, match="written over this file"):
        prototype.train(write(tmp_path / "other.toml"), mine.parent)


def test_a_full_search_from_the_model_saves_the_solves_that_it_says(full, tmp_path):
    kind, job = study_reader(STORED, tmp_path)(write(tmp_path / "study.toml", MEMBER))
    warm = kind.search(job, SerialRunner(), Store(None))
    assert warm.verdict.objective == pytest.approx(full.verdict.objective, rel=0.002)
    assert [each.verified for each in warm.search.candidates] == [True] * 4
    fewer = full.search.shell_designs - warm.search.shell_designs
    assert warm.search.prototype.saved == pytest.approx(fewer, abs=2)
    kind.write_results(warm, tmp_path)
    assert "which saved 20 shell solves" in (tmp_path / "report.html").read_text("utf-8")
    outside = write(tmp_path / "study.toml", MEMBER | {"deck.width_m": 9})
    with pytest.raises(pipeline.InputError, match="outside the trained range"):
        study_reader(STORED, tmp_path)(outside)


def test_a_book_marks_where_the_grades_change(tmp_path):
    name = "=<b>pier"
    blocks = [{"length_m": 15}, {"name": name, "length_m": 5}]
    choice = Choice(STORED, write(tmp_path / "edited.toml", {"blocks": blocks}))
    dear = {"blocks": blocks, "grades.B.price_per_t": 3000}
    studies = [Choice(STORED, write(tmp_path / "dear.toml", dear)).member((16e3, 16e3))]
    studies.append(choice.member((26e3, 26e3)))
    BOOK.write_results(compile_book((choice.model, studies), SerialRunner(), Store(None)), tmp_path)

    with (tmp_path / "designs.csv").open(encoding="utf-8-sig") as file:
        short, long = csv.DictReader(file)
    assert short["grades"] != long["grades"]
    assert (short["grades_change"], long["grades_change"]) == ("no", "yes")
    own = json.loads((tmp_path / "26-26m" / "result.json").read_bytes())
    assert own["verified"] and long["verified"] == "yes"
    assert float(long["weight_kg_per_m2"]) == pytest.approx(1000 * own["weight_t"] / (52 * 8))
    assert float(long["cost_eur_per_m2"]) == pytest.approx(own["material_cost"] / (52 * 8))
    assert float(long["block_2_web_thickness_mm"]) == own["design"]["blocks"][1]["web_mm"]
    assert not long["block_2_name"].startswith("=")
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "grades change" in page and "<svg" in page and 'href="26-26m/report.html"' in page
    assert name not in page
