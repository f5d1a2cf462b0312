import dataclasses

import meshio
import numpy as np
import pytest

from benchmarks import peer_calculix
from fem.assembly import stresses
from pipeline.errors import InputError
from pipeline.girder import export
from pipeline.girder.analysis import analyse, shell_model
from pipeline.girder.export import export_model, stage_forces
from pipeline.girder.topology import WEB, Part
from tests.pipeline.girder.bridges import PLATES, bridge

STAGES = ("steel", "long-term", "short-term")
HOSTILE_NAME = "*STEP\n*END STEP\r\x00** 橋, " + "梁" * 300


def small(**deck):
    """12 + 16 m. The deck is 9 m wide with an 8 m roadway, and each barrier weighs 6 kN/m."""
    blocks = [(9, (400.0, 20.0, 12.0, 450.0, 25.0)), (19, PLATES)]
    study, design = bridge([12, 16], blocks, depth=1000.0, code="jshb-2017", **deck)
    return dataclasses.replace(study, name=HOSTILE_NAME), design


def exported_deck(folder, study, design, stage):
    export_model(study, design, stage, folder / "model.inp")
    return (folder / "model.inp").read_text(encoding="utf-8")


def numbers(deck, keyword):
    """The data lines under a keyword line."""
    body = deck.split(f"\n{keyword}\n")[1].split("\n*")[0]
    return [[float(entry) for entry in line.split(",")] for line in body.splitlines()]


@pytest.fixture(scope="module")
def decks(tmp_path_factory):
    folder, pair = tmp_path_factory.mktemp("decks"), small(cracked_fraction=0.15)
    return {stage: exported_deck(folder, *pair, stage) for stage in STAGES}


@pytest.mark.parametrize(
    ("stage", "total"), [("long-term", 2 * 6.0 * 28e3), ("short-term", 0.01 * 8e3 * 28e3)]
)
def test_a_composite_stage_carries_its_own_load(decks, stage, total):
    _, freedom, force = np.transpose(numbers(decks[stage], "*CLOAD"))
    assert set(freedom) == {3}
    assert -force.sum() == pytest.approx(total)


def test_the_steel_stage_has_no_deck(decks):
    assert np.array(numbers(decks["steel"], "*NODE, NSET=NALL"))[:, 3].max() == 1000.0


@pytest.mark.parametrize("stage", STAGES)
def test_girder1_is_the_foot_of_the_web_at_lower_y(decks, stage):
    nodes = np.array(numbers(decks[stage], "*NODE, NSET=NALL"))
    foot = nodes[(nodes[:, 2] == -2500.0) & (nodes[:, 3] == 0.0)]
    listed = np.concatenate(numbers(decks[stage], "*NSET, NSET=GIRDER1"))
    assert np.array_equal(listed, foot[:, 0])
    assert (foot[0, 1], foot[-1, 1]) == (0.0, 28e3)
    assert "\n*NODE PRINT, NSET=GIRDER1\nU\n" in decks[stage]


@pytest.mark.parametrize("stage", STAGES)
def test_the_deck_keeps_to_what_calculix_reads_whatever_the_name(decks, stage):
    lines = decks[stage].split("\n")
    assert lines[2] == "*NODE, NSET=NALL"
    assert lines[1].isprintable()
    assert lines.count("*STEP") == 1
    assert max(len(line.encode()) for line in lines) <= 132
    data = [line.split(", ") for line in lines[2:] if not line.startswith("*")]
    assert max(map(len, data)) <= 16
    assert max(len(entry) for line in data for entry in line) <= 20


@pytest.mark.parametrize(("name", "reader"), [("a.vtu", meshio.vtu), ("new/a.MSH", meshio.gmsh)])
def test_a_mesh_file_holds_the_analysis_of_its_stage(tmp_path, name, reader):
    study, design = small()
    export_model(study, design, "steel", tmp_path / name)
    mesh, analysis = reader.read(tmp_path / name), analyse(study, design)
    moved = analysis.displacements["dc1"]
    assert mesh.point_data["displacement"] == pytest.approx(moved[:, :3], abs=1e-7)
    expected = stresses(analysis.shell.model("steel"), moved)
    assert np.allclose(mesh.cell_data["stress"][0], expected, atol=1e-6)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("model.stl", "names no format"),
        ("model", "names no format"),
        ("folder.inp", "other than a file"),
        ("file/model.inp", "can't be written"),
        ("x" * 300 + ".inp", "can't be written"),
    ],
)
def test_a_bad_path_is_refused_before_any_work(tmp_path, monkeypatch, name, cause):
    (tmp_path / "folder.inp").mkdir()
    (tmp_path / "file").write_text("kept")
    monkeypatch.delattr(export, "shell_model")
    with pytest.raises(InputError, match=cause):
        export_model(*small(), "steel", tmp_path / name)
    assert {path.name for path in tmp_path.iterdir()} == {"folder.inp", "file"}


@pytest.mark.slow
@pytest.mark.skipif(not peer_calculix.installed(), reason=peer_calculix.MISSING)
@pytest.mark.parametrize(
    ("stage", "deck"),
    [(stage, {"cracked_fraction": 0.15}) for stage in STAGES]
    + [("short-term", {"composite": False, "ribs": 1})],
)
def test_calculix_runs_the_deck_and_agrees(tmp_path, stage, deck):
    study, design = small(**deck)
    shell = shell_model(study, design)
    mesh, model = shell.topology, shell.model(stage)
    moved = shell.solver(stage).solve(stage_forces(study, shell, stage))
    text = exported_deck(tmp_path, study, design, stage)
    ours, theirs = moved[mesh.line(-WEB, 0), 2], peer_calculix.run(text).displacements[:, 2]
    assert np.abs(theirs - ours).max() <= 0.02 * np.abs(ours).max()

    flange = np.flatnonzero((mesh.part == Part.BOTTOM_FLANGE) & (mesh.centres[:, 1] < 0))
    printed = peer_calculix.run(peer_calculix.printing_stresses(text, flange)).stresses
    strip = mesh.element_station[flange]
    ours, theirs = (np.bincount(strip, s) for s in (stresses(model, moved)[flange, 0], printed))
    assert np.abs(theirs - ours).max() <= 0.03 * np.abs(ours).max()
