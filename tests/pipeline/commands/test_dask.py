import shutil

import pytest

from tests.pipeline.commands.cluster import start_scheduler, start_workers
from tests.pipeline.commands.processes import ROOT, dead_port
from tests.pipeline.commands.toy import write_study

pytestmark = pytest.mark.slow

RUN = ("run", "toy.toml", "--out", "out", "--dask")


def test_a_killed_worker_loses_no_job_and_no_disk_is_shared(machine):
    write_study(machine.folder / "toy.toml", ["ok", "wait", "raise"] + ["ok"] * 5)
    _, address = start_scheduler(machine)
    workers = start_workers(machine, address, 2)
    command = machine.toy(*RUN, address)
    [busy] = command.wait_for(lambda: machine.pids_of_job(1), "a job under way")
    [victim] = [worker for worker in workers if worker.process.pid == busy]
    victim.kill_all()
    (machine.folder / "go").touch()
    command.finish()
    jobs = machine.result()["jobs"]
    assert [job.get("square") for job in jobs] == [0, 1, None, 9, 16, 25, 36, 49]
    assert jobs[1]["pid"] != busy
    assert not any(job.get("prefect") for job in jobs)
    assert list(machine.folder.glob("worker-*/store/*.npz"))
    assert not (machine.home / "store").exists()


@pytest.mark.parametrize("fault", ["scheduler killed", "ctrl-c"])
def test_a_run_on_a_cluster_never_hangs(machine, fault):
    write_study(machine.folder / "toy.toml", ["wait"])
    scheduler, address = start_scheduler(machine)
    start_workers(machine, address, 1)
    command = machine.toy(*RUN, address)
    command.wait_for(lambda: machine.pids_of_job(0), "a job under way")
    if fault == "ctrl-c":
        command.press_ctrl_c()
        command.finish(130)
    else:
        scheduler.kill_all()
        assert f"{address} was lost" in command.finish(3).err


def test_a_worker_with_other_code_is_refused(machine):
    other = machine.folder / "other"
    for package in ("pipeline", "fem", "checks", "surrogate"):
        shutil.copytree(ROOT / package, other / package)
    (other / "checks" / "later.py").write_text("RESISTANCE_FACTOR = 0.9\n")
    write_study(machine.folder / "toy.toml", ["ok"])
    _, address = start_scheduler(machine)
    start_workers(machine, address, 1, PYTHONPATH=str(other))
    assert "another version of twingirder" in machine.toy(*RUN, address).finish(3).err


def test_a_scheduler_that_cannot_be_reached_is_named(machine):
    write_study(machine.folder / "toy.toml", ["ok"])
    with dead_port() as port:
        command = machine.toy(*RUN, f"tcp://127.0.0.1:{port}").finish(3)
    assert f"127.0.0.1:{port} can't be reached" in command.err
