"""The real search of a tiny study, through the real commands."""

import json
import sysconfig
import venv

import pytest

from tests.pipeline.commands.cluster import start_scheduler, start_workers
from tests.pipeline.commands.processes import ROOT, Machine
from tests.pipeline.commands.studies import write_tiny_study

RUN = ("run", "study.toml", "--out", "out")
FILES = {"result.json", "report.html", "design.toml", "checks.csv", "plates.csv", "model.vtu"}


def answer(result):
    """All but the counts of work done and the time that it took."""
    return {key: value for key, value in result.items() if key != "search"}


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    machine = Machine(tmp_path_factory.mktemp("unbroken"))
    write_tiny_study(machine.folder / "study.toml")
    command = machine.twingirder(*RUN, "--workers", 2)
    try:
        command.finish()
    finally:
        command.kill_all()
    return machine


@pytest.fixture(autouse=True)
def study(machine):
    return write_tiny_study(machine.folder / "study.toml")


def test_a_run_writes_a_verified_design_that_check_confirms(unbroken, machine):
    out, result = unbroken.folder / "out", unbroken.result()
    assert {path.name for path in out.iterdir()} >= FILES
    assert result["feasible"] and result["verified"]
    assert sorted(candidate["grades"] for candidate in result["candidates"]) == ["A", "B"]
    assert "One span of 20 m" in unbroken.commands[0].out
    assert "solve samples" in unbroken.commands[0].err
    machine.twingirder("check", out / "design.toml", "--out", "out").finish()
    ratios = [check["ratio"] for check in result["checks"]]
    assert [check["ratio"] for check in machine.result()["checks"]] == pytest.approx(ratios, 1e-9)


@pytest.mark.slow
def test_a_killed_run_resumes_to_the_same_answer_and_a_rerun_solves_nothing(unbroken, machine):
    command = machine.twingirder(*RUN)
    command.wait_for(lambda: len(list(machine.home.glob("store/*.npz"))) >= 3, "some solutions")
    command.kill_all()
    machine.twingirder(*RUN).finish()
    assert answer(machine.result()) == answer(unbroken.result())
    assert machine.result()["search"]["reused"] >= 3
    machine.twingirder(*RUN).finish()
    assert answer(machine.result()) == answer(unbroken.result())
    assert machine.result()["search"]["shell_designs"] == 0


@pytest.mark.slow
def test_a_plain_script_with_one_worker_gets_the_answer_of_two(unbroken, machine):
    (machine.folder / "script.py").write_text("""
import json, os, signal, sys
import pipeline

def state():
    return dict(os.environ), os.getcwd(), signal.getsignal(signal.SIGTERM), sys.stdout

before = state()
result = pipeline.run("study.toml", "out", workers=1)
assert state() == before and "prefect" not in sys.modules
print(json.dumps(result))
""")
    command = machine.python("script.py").finish()
    assert json.loads(command.out) == machine.result()
    assert answer(machine.result()) == answer(unbroken.result())


@pytest.mark.slow
def test_a_cluster_that_loses_a_worker_gives_the_local_answer(unbroken, machine):
    _, address = start_scheduler(machine)
    workers = start_workers(machine, address, 2)
    command = machine.twingirder(*RUN, "--dask", address)
    command.wait_for(lambda: list(machine.folder.glob("worker-0/store/*.npz")), "a solution")
    workers[0].kill_all()
    command.finish()
    assert answer(machine.result()) == answer(unbroken.result())


@pytest.mark.slow
def test_the_wheel_runs_outside_the_checkout(unbroken, machine):
    machine.python(
        "-m", "hatchling", "build", "-t", "wheel", "-d", machine.folder, cwd=ROOT
    ).finish()
    [wheel] = machine.folder.glob("*.whl")
    prefix = machine.folder / "venv"
    venv.create(prefix, symlinks=True)
    python = prefix / "bin" / "python"
    outside = {"env": {"PYTHONPATH": ""}}
    install = ("install", "--no-deps", "--no-index", wheel)
    machine.python("-m", "pip", "--python", python, *install, **outside).finish()
    # The dependencies are borrowed. The link from there to the checkout is not followed.
    [packages] = prefix.glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    where = "import checks, fem, pipeline, surrogate as s; print(checks, fem, pipeline, s)"
    assert machine.start(python, "-c", where, **outside).finish().out.count(str(packages)) == 4

    twingirder = prefix / "bin" / "twingirder"
    assert "two-span-60" in machine.start(twingirder, "example", **outside).finish().out
    machine.start(twingirder, "run", "study.toml", "none.toml", "--out", "out", **outside).finish(2)
    assert answer(machine.result("out/study")) == answer(unbroken.result())
    assert "none.toml" in (machine.folder / "out" / "index.html").read_text()
