import json
import shutil
import subprocess
import sys

import numpy as np
import pytest

from pipeline.errors import InputError
from pipeline.girder.search.reference import reference_design
from pipeline.girder.sizes import Pieces
from pipeline.prototype.correction import Bridge
from pipeline.prototype.storage import model_files, open_model
from tests.pipeline.commands.processes import ROOT
from tests.pipeline.prototype.families import STORED


def predictions(model):
    study = model.family.member((21_300.0, 21_300.0))
    sizes = np.array([[350.0, 20, 11, 420, 26], [450, 30, 12, 500, 36]])
    design = Pieces(study, reference_design(study, 1200.0, "A").blocks).design(1200.0, sizes)
    return {k: v[::4] for k, v in model.correction.effects(Bridge.of(study, design)).items()}


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(STORED, tmp_path / "model")


def test_a_model_of_format_1_predicts_what_it_did_when_it_was_stored():
    """If this fails, stored models have changed their meaning: give the change a new format."""
    stored = json.loads(STORED.with_name("predictions.json").read_text(encoding="utf-8"))
    found = predictions(open_model(STORED))
    assert found.keys() == stored.keys()
    for key, values in stored.items():
        assert found[key] == pytest.approx(values, abs=1e-7 * np.abs(values).max()), key


def test_an_estimate_needs_neither_scikit_learn_nor_pickle_nor_a_shell_model(tmp_path):
    script = (
        "import sys, pickle\n"
        "sys.modules.update(dict.fromkeys(['sklearn', 'gmsh', 'prefect', 'matplotlib']))\n"
        "from pipeline import prototype\n"
        "pickle.load = pickle.loads = None\n"
        f"print(prototype.design({str(STORED)!r}, {str(tmp_path)!r}, spans=[20, 20], estimate=True)"
        "['verified'])"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("False\n", "")


def test_it_records_its_ranges_code_errors_and_analysis_version():
    record = json.loads(model_files(open_model(STORED))["model.json"])
    assert record["ranges"] == {
        "span_m": [16, 26],
        "web_depth_mm": [900, 1500],
        "deck_width_m": [8, 8],
        "girder_spacing_m": [4.5, 4.5],
    }
    stored = json.loads((STORED / "model.json").read_bytes())
    for key in ("format", "code", "errors", "analysis_version", "effects", "intervals"):
        assert record[key] == stored[key]


def test_it_survives_other_line_endings(folder):
    for name in ("model.json", "family.toml"):
        (folder / name).write_bytes((folder / name).read_bytes().replace(b"\n", b"\r\n"))
    assert open_model(folder).name == "Two short spans"


def flip_a_bit(data):
    return data[:9000] + bytes([data[9000] ^ 1]) + data[9001:]


@pytest.mark.parametrize(
    ("name", "spoil", "message"),
    [
        ("model.json", None, "not a trained model"),
        ("model.json", lambda data: data[:200], "damaged: model.json"),
        ("model.json", lambda data: b"[]", "damaged: model.json"),
        ("model.json", lambda data: b"[" * 100_000, "damaged: model.json"),
        ("model.json", lambda data: data.replace(b"26.0", b"36.0"), "model.json has changed"),
        ("model.json", lambda data: data.replace(b'"format": 1', b'"format": 2'), "newer"),
        ("surfaces.npz", None, "surfaces.npz can't be read"),
        ("surfaces.npz", lambda data: data[:-1], "damaged: surfaces.npz"),
        ("surfaces.npz", flip_a_bit, "damaged: surfaces.npz"),
        ("family.toml", lambda data: data.replace(b"26", b"36"), "edited copy as --study"),
    ],
)
def test_a_damaged_or_newer_model_is_refused(folder, name, spoil, message):
    if spoil:
        (folder / name).write_bytes(spoil((folder / name).read_bytes()))
    else:
        (folder / name).unlink()
    with pytest.raises(InputError, match=message):
        open_model(folder)
