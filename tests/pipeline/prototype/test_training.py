import json
import re
import shutil

import pytest

from pipeline.examples import example_text
from pipeline.prototype.orders import TRAINING
from pipeline.prototype.storage import open_model
from pipeline.prototype.training import train
from pipeline.runner import SerialRunner
from pipeline.store import Store
from tests.pipeline.commands import processes
from tests.pipeline.commands.processes import ROOT
from tests.pipeline.prototype.families import family, few_samples, write

ONE_SPAN = {
    "name": None,
    "code": "jshb-2017",
    "family": {"span_range_ft": [50, 70]},
    "bridge.spans_m": [20],
    "blocks": [{"length_m": 10, "grades": ["B"]}],
    "grades.B.price_per_t": None,
    "grades.A": None,
    "prices_file": "mill/prices.csv",
}


def test_training_stores_a_model_that_needs_nothing_else(tmp_path, monkeypatch):
    few_samples(monkeypatch, first=10, left_out=2, trials=1)
    source = tmp_path / "source"
    (source / "mill").mkdir(parents=True)
    (source / "mill" / "prices.csv").write_text("grade,price_per_t\nB,1234\n")
    trained = train(family(source, ONE_SPAN), SerialRunner(), Store(None))
    TRAINING.write_results(trained, tmp_path / "model")
    shutil.rmtree(source)

    model = open_model(tmp_path / "model")
    assert model.family.longest.grades["B"].price == 1234
    assert model.family.spans.text == "50 to 70 ft"
    assert model.accuracy == trained.model.accuracy and not model.notices
    assert model.samples > trained.rounds[0][0] == 10
    assert model.accuracy.moments.mean < 0.005 and model.accuracy.moments.worst < 0.02
    for trial in trained.left_out:
        for key, values in model.correction.effects(trial.bridge).items():
            assert values.tolist() == trial.predicted[key].tolist()
    page = (tmp_path / "model" / "report.html").read_text("utf-8")
    assert "3 bridges left out of the fit" in page


@pytest.mark.slow
def test_a_killed_training_resumes(machine):
    write(machine.folder / "f.toml", {"bridge.spans_m": [20], "blocks": [{"length_m": 10}]})
    asked = ("prototype", "train", "f.toml", "--out", "out")
    command = machine.twingirder(*asked)
    command.wait_for(lambda: len(list(machine.home.glob("store/*.npz"))) >= 10, "some solutions")
    command.kill_all()
    machine.twingirder(*asked).finish()
    resumed = machine.result()
    assert resumed["search"]["reused"] >= 10
    machine.twingirder(*asked).finish()
    assert machine.result()["search"]["shell_designs"] == 0
    assert machine.result()["errors"] == resumed["errors"]


@pytest.mark.slow
def test_the_manuals_examples_run_and_meet_its_claims(machine, monkeypatch):
    monkeypatch.setattr(processes, "PATIENCE", 1800)
    manual = (ROOT / "docs" / "prototype.md").read_text(encoding="utf-8")
    (machine.folder / "family.toml").write_text(example_text("two-span-family"), encoding="utf-8")
    machine.python("-c", "\n".join(re.findall(r"```python\n(.*?)```", manual, re.S))).finish()

    def result(folder):
        return json.loads((machine.folder / folder / "result.json").read_bytes())

    moments = result("model")["errors"]["moments"]
    assert moments["mean"] < 0.005 and moments["worst"] < 0.02
    assert result("design")["verified"] and not result("estimate")["verified"]
    book = result("book")["designs"]
    assert [row["spans_m"][0] for row in book] == [40, 50, 60, 70]
    assert all(row["verified"] and row["feasible"] for row in book)
    assert result("full")["search"]["saved"] == 24
    assert book[2]["objective"] == pytest.approx(result("full")["objective"], rel=0.01)
    assert result("lightest")["weight_t"] < result("design")["weight_t"]
