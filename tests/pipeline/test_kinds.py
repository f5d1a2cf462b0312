"""What every kind of structure shares: the reader, the command and the exit codes."""

import json

import pytest
import tomli_w

from pipeline.cli import main
from pipeline.errors import InputError
from pipeline.examples import example_text
from tests.pipeline.plain import example, read

ONE_OF_EACH = ("truss-three-bar", "arch-pipe", "rc-walk", "grillage-bent")


def test_a_study_without_its_kind_is_told_so_and_not_judged_as_a_girder(tmp_path):
    study = example("rc-walk")
    del study["kind"]
    with pytest.raises(InputError, match=r"^[^\n]*kind: missing.*truss, arch, rc-section"):
        read(study, tmp_path)


@pytest.mark.parametrize("name", ONE_OF_EACH)
def test_a_newer_format_is_refused(name, tmp_path):
    with pytest.raises(InputError, match="format 2 is newer"):
        read(example(name, {"format": 2}), tmp_path)


def test_a_lists_only_item_is_one_fault(tmp_path):
    with pytest.raises(InputError, match=r'^[^\n]*"SMA50" is not known[^\n]*$'):
        read(example("truss-three-bar", {"sections.square.grades": ["SMA50"]}), tmp_path)


def test_only_a_girder_is_checked(tmp_path, capsys):
    (tmp_path / "arch.toml").write_text(example_text("arch-pipe"), encoding="utf-8")
    assert main(["check", str(tmp_path / "arch.toml"), "--out", str(tmp_path / "out")]) == 2
    assert "twingirder run" in capsys.readouterr().err


def test_a_programs_list_may_be_one_long_line_but_a_mistyped_one_may_not(tmp_path):
    study = example("grillage-bent")
    del study["loads"]
    loads = ", ".join(['{ node = "C", p = 0.01 }'] * 1000)
    text = f"loads = [{loads}]\n{tomli_w.dumps(study)}"
    assert read(text, tmp_path)[1].heading.kind == "grillage"
    with pytest.raises(InputError, match="line 1: the line is over the limit"):
        read(text.replace('"C", p', "“C”, p"), tmp_path)


@pytest.mark.slow
def test_one_run_takes_every_kind_and_exits_with_the_worst_status(machine):
    studies = {name: example(name) for name in ONE_OF_EACH}
    studies["loose"] = example("grillage-bent", {"supports": [{"node": "A", "fix": ["w"]}]})
    for name, study in studies.items():
        (machine.folder / f"{name}.toml").write_text(tomli_w.dumps(study), encoding="utf-8")
    machine.twingirder("run", *(f"{name}.toml" for name in studies), "--out", "out").finish(1)
    for name, study in studies.items():
        result = json.loads((machine.folder / "out" / name / "result.json").read_bytes())
        assert (result["kind"], result["feasible"]) == (study["kind"], name != "loose")
        assert "about 1970" in (machine.folder / "out" / name / "report.html").read_text("utf-8")
