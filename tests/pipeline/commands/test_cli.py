"""The commands that need no flow, and the refusals that come before one."""

import os
import shlex
import tomllib
from importlib.metadata import version

import numpy as np
import pytest

import pipeline
from pipeline.batch import launch
from pipeline.cli import main
from pipeline.examples import example_names, example_text
from pipeline.store import default_store
from tests.pipeline.commands.studies import write_tiny_design, write_tiny_study

HEAVY = {"prefect", "sklearn", "gmsh", "matplotlib", "scipy"}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Holds a study and a design. Starting a flow from it fails the test."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TWINGIRDER_HOME", str(tmp_path / "home"))
    monkeypatch.setattr(launch, "carry_out", lambda *_: pytest.fail("a flow was started"))
    write_tiny_study(tmp_path / "study.toml")
    write_tiny_design(tmp_path / "design.toml")
    write_tiny_study(tmp_path / "bad.toml", code="none")
    return tmp_path


def packages_imported(command):
    lines = [line for line in command.err.splitlines() if line.startswith("import time:")]
    assert lines
    return {line.split("|")[-1].strip().split(".")[0] for line in lines}


def traced(machine, *arguments, **options):
    return machine.python("-X", "importtime", "-m", "pipeline", *arguments, **options)


def test_help_lists_the_commands_and_imports_nothing_heavy(machine):
    command = traced(machine, "--help").finish()
    assert {"run", "check", "export", "example", "schedule", "store"} <= set(command.out.split())
    assert not packages_imported(command) & (HEAVY | {"numpy", "pydantic", "rich"})


def test_a_bad_study_is_refused_before_anything_heavy_is_imported(machine):
    write_tiny_study(machine.folder / "bad.toml", code="none")
    command = traced(machine, "run", "bad.toml", "--out", "out").finish(2)
    assert not packages_imported(command) & HEAVY
    assert not (machine.folder / "out").exists()
    assert not machine.home.exists()


def test_the_version_is_printed(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out == f"twingirder {version('twingirder')}\n"


@pytest.mark.parametrize(
    "arguments",
    [
        [],
        ["run", "study.toml"],
        ["run", "study.toml", "--out", ""],
        ["run", "study.toml", "--out", "out", "--workers", "two"],
        ["export", "design.toml", "--stage", "wet", "--out", "model.vtu"],
    ],
)
def test_a_usage_error_exits_2(folder, arguments):
    with pytest.raises(SystemExit, match="2"):
        main(arguments)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("run missing.toml --out out", "missing.toml"),
        ("run bad.toml --out out", "code"),
        ("run study.toml --out out --workers 0", "1 or more"),
        ("run study.toml --out bad.toml", "a file has that name"),
        ("run study.toml --out bad.toml/out", "can't be written"),
        ("run study.toml --out out --dask tcp://127.0.0.1:port", "tcp://HOST:PORT"),
        ("run design.toml --out .", "written over"),
        ("check study.toml --out out", "study.toml"),
        ("check design.toml --out bad.toml", "can't be written"),
        ("export design.toml --stage steel --out model.stl", ".vtu, .msh, .inp"),
        ("schedule bad.toml --cron @daily --out out", "code"),
        ("schedule study.toml --cron @daily --timezone Tokyo --out out", "Asia/Tokyo"),
        ("schedule study.toml --cron 'every night' --out out", "0 2 * * *"),
        ("schedule study.toml --cron '0 0 30 2 *' --out out", "names no time"),
        ("example ../errors", "two-span-60"),
    ],
)
def test_bad_input_exits_2_with_its_cause_and_writes_nothing(folder, capsys, line, cause):
    before = set(folder.iterdir())
    assert main(shlex.split(line)) == 2
    printed = capsys.readouterr()
    assert cause in printed.err
    assert printed.out == ""
    assert set(folder.iterdir()) == before


def test_dask_without_its_extra_says_how_to_install_it(folder, capsys, monkeypatch):
    monkeypatch.setattr(launch, "find_spec", lambda name: None)
    assert main(["run", "study.toml", "--out", "out", "--dask", "127.0.0.1:1"]) == 2
    assert "twingirder[dask]" in capsys.readouterr().err


def test_a_server_address_that_is_none_is_refused(folder, capsys, monkeypatch):
    monkeypatch.setenv("PREFECT_API_URL", "my server")
    assert main(["run", "study.toml", "--out", "out"]) == 2
    assert "PREFECT_API_URL" in capsys.readouterr().err


def test_any_other_error_is_one_line_and_exits_3(folder, capsys, monkeypatch):
    def break_down(*arguments):
        raise ArithmeticError("two\nlines")

    monkeypatch.setattr(launch, "carry_out", break_down)
    assert main(["run", "study.toml", "--out", "out"]) == 3
    assert capsys.readouterr().err == "twingirder: ArithmeticError: two lines\n"
    monkeypatch.setenv("TWINGIRDER_DEBUG", "1")
    assert main(["run", "study.toml", "--out", "out"]) == 3
    assert "in break_down" in capsys.readouterr().err


def test_python_callers_get_input_errors(folder):
    for function in (pipeline.run, pipeline.check):
        with pytest.raises(pipeline.InputError, match=r"bad\.toml"):
            function("bad.toml", "out")


def test_every_example_is_listed_and_printed_whole(capsys):
    assert main(["example"]) == 0
    listed = [line.split()[0] for line in capsys.readouterr().out.splitlines()]
    assert listed == example_names()
    assert "two-span-60" in listed
    for name in listed:
        assert main(["example", name]) == 0
        assert tomllib.loads(capsys.readouterr().out) == tomllib.loads(example_text(name))


def test_the_store_is_shown_and_cleared(folder, capsys):
    default_store().put("key", {"moment": np.zeros(125_000)})
    (folder / "home" / "store" / "notes.txt").touch()
    assert main(["store"]) == 0
    assert "1 stored results, 1.0 MB of at most 2,000 MB" in capsys.readouterr().out
    assert main(["store", "clear"]) == 0
    assert [path.name for path in (folder / "home" / "store").iterdir()] == ["notes.txt"]


def test_a_closed_pipe_is_no_error(machine):
    reader, writer = os.pipe()
    os.close(reader)
    command = machine.twingirder("example", "two-span-60", stdout=writer)
    os.close(writer)
    assert command.finish().err == ""


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs Linux's full device")
def test_output_that_is_lost_to_a_full_disk_is_an_error(machine):
    with open("/dev/full", "wb") as full:
        command = machine.twingirder("example", "two-span-60", stdout=full)
    assert "No space left" in command.finish(3).err


def test_check_exits_1_without_prefect_on_a_terminal_that_is_not_utf8(machine):
    design = write_tiny_design(machine.folder / "橋.toml", flange=(300, 16))
    design.write_text(design.read_text().replace("One span", "単純桁"), encoding="utf-8")
    options = {"env": {"PYTHONIOENCODING": "ascii"}}
    command = traced(machine, "check", design, "--out", "結果", **options).finish(1)
    assert machine.result("結果")["feasible"] is False
    assert "Results are in" in command.out
    assert "prefect" not in packages_imported(command)


def test_checking_a_design_in_its_own_folder_keeps_its_comments(folder):
    text = "# thickened by hand\n" + (folder / "design.toml").read_text()
    (folder / "design.toml").write_text(text)
    assert pipeline.check("design.toml", ".")["feasible"] is True
    assert (folder / "design.toml").read_text() == text


def test_export_writes_a_model_without_prefect(machine):
    design = write_tiny_design(machine.folder / "design.toml")
    command = traced(machine, "export", design, "--stage", "steel", "--out", "new/model.inp")
    assert "prefect" not in packages_imported(command.finish())
    assert "GIRDER1" in (machine.folder / "new" / "model.inp").read_text()
