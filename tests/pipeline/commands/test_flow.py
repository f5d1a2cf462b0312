"""The flow and its processes under real faults, with toy jobs."""

import os
import pty
import resource
import socket
from contextlib import suppress

import pytest

from tests.pipeline.commands.processes import ROOT, dead_port
from tests.pipeline.commands.toy import write_study

pytestmark = pytest.mark.slow

RUN = ("run", "toy.toml", "--out", "out", "--workers", "2")
# Every process of the run loads this. It notes each host, and lets only loopback through.
AUDIT = """
import os, sys

def note(event, arguments):
    if event in ("socket.connect", "socket.sendto") and isinstance(arguments[1], tuple):
        host = arguments[1][0]
    elif event in ("socket.getaddrinfo", "socket.gethostbyname"):
        host = arguments[0]
    else:
        return
    host = host.decode() if isinstance(host, bytes) else host
    with open(os.environ["HOSTS_LOG"], "a") as log:
        print(host, file=log)
    if host != "127.0.0.1":
        raise OSError("not loopback")

sys.addaudithook(note)
"""


def column(machine, key, out="out"):
    return [job.get(key) for job in machine.result(out)["jobs"]]


def start_and_block(machine, **options):
    """Two jobs are done, and both workers are busy until the file `go` exists."""
    write_study(machine.folder / "toy.toml", ["ok", "ok", "wait", "wait", "ok"])
    command = machine.toy(*RUN, **options)
    command.wait_for(lambda: machine.pids_of_job(2) and machine.pids_of_job(3), "both workers")
    return command


def test_jobs_are_named_tasks_in_parallel_processes_without_prefect(machine):
    command = start_and_block(machine, env={"OPENBLAS_NUM_THREADS": "2"})
    (machine.folder / "go").touch()
    command.finish()
    assert column(machine, "square") == [0, 1, 4, 9, 16]
    assert len(set(column(machine, "pid"))) == 2
    assert set(column(machine, "prefect")) == {False}
    assert set(column(machine, "threads")) == {1}
    assert command.out.startswith("Summary of toy\n")
    assert "square: 5/5\n" in command.err
    assert machine.ask_prefect("SELECT name, state_type FROM flow_run") == [("toy", "COMPLETED")]
    names = {f"square: {{job}} {number}" for number in range(5)} | {"divide", "write results"}
    tasks = machine.ask_prefect("SELECT name, state_type FROM task_run")
    assert set(tasks) == {(name, "COMPLETED") for name in names}


def test_a_terminal_gets_a_progress_bar(machine):
    write_study(machine.folder / "toy.toml", ["ok"] * 3)
    screen, terminal = pty.openpty()
    command = machine.toy(*RUN, stderr=terminal, env={"TERM": "xterm", "PYTHONUTF8": "1"})
    os.close(terminal)
    shown = b""
    with suppress(OSError), open(screen, "rb", buffering=0) as file:
        while chunk := file.read(4096):
            shown += chunk
    command.finish()
    assert "━━━" in shown.decode()
    assert "3/3" in shown.decode()


def test_a_dying_worker_is_retried_and_a_failing_job_stops_no_other(machine):
    write_study(machine.folder / "toy.toml", ["ok", "raise", "die once", "die", "ok"])
    command = machine.toy(*RUN).finish()
    assert column(machine, "square") == [0, None, 4, None, 16]
    assert column(machine, "cause")[1] == "ZeroDivisionError: a bad candidate"
    assert "died 3 times" in column(machine, "cause")[3]
    assert [len(machine.pids_of_job(number)) for number in range(5)] == [1, 1, 2, 3, 1]
    assert "a worker died" in command.err


@pytest.mark.parametrize(("how", "status"), [("ctrl-c", 130), ("terminate", 143), ("kill", -9)])
def test_a_stopped_run_leaves_no_process_and_its_work_is_reused(machine, how, status):
    command = start_and_block(machine)
    assert len(command.family()) >= 5  # command, server, flow and two workers
    command.press_ctrl_c() if how == "ctrl-c" else getattr(command.process, how)()
    command.finish(status)
    assert not (machine.folder / "out" / "result.json").exists()
    (machine.folder / "go").touch()
    machine.toy(*RUN).finish()
    assert column(machine, "square") == [0, 1, 4, 9, 16]
    assert column(machine, "reused") == [True, True, False, False, False]


def test_ctrl_c_while_the_server_starts_leaves_no_process(machine):
    write_study(machine.folder / "toy.toml", ["wait"])
    command = machine.toy(*RUN)
    command.wait_for(lambda: len(command.family()) >= 3, "the server and the flow")
    command.press_ctrl_c()
    assert command.finish(130).err.endswith("twingirder: stopped.\n")


def test_a_killed_flow_process_is_reported_and_its_workers_end(machine):
    command = start_and_block(machine)
    command.member("pipeline.flows").kill()
    assert "ended early" in command.finish(3).err


def test_a_run_outlives_its_server(machine):
    command = start_and_block(machine)
    command.member("pipeline.flows.server").kill()
    (machine.folder / "go").touch()
    assert "no record" in command.finish().err
    assert column(machine, "square") == [0, 1, 4, 9, 16]


def test_a_damaged_entry_and_a_damaged_database_are_rebuilt_with_warnings(machine):
    write_study(machine.folder / "toy.toml", ["ok"] * 3)
    machine.toy(*RUN).finish()
    for path in [next(machine.home.glob("store/*")), *machine.home.glob("*/prefect.db*")]:
        path.write_bytes(b"\xff" * 5000)
    command = machine.toy(*RUN).finish()
    assert "warning: The stored result" in command.err
    assert "history is reset" in command.err
    assert column(machine, "square") == [0, 1, 4]
    assert sorted(column(machine, "reused")) == [False, True, True]
    machine.toy(*RUN, "--fresh").finish()
    assert column(machine, "reused") == [False] * 3


def test_a_full_disk_leaves_the_earlier_results_whole(machine):
    out = machine.folder / "out"
    out.mkdir()
    earlier = {"report.html": "earlier", "result.json": "{}"}
    for name, text in earlier.items():
        (out / name).write_text(text)
    write_study(machine.folder / "toy.toml", ["ok"], padding=9_000_000)
    limit = (8_000_000, 8_000_000)
    command = machine.toy(*RUN, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, limit))
    assert command.finish(3).err.endswith("result.json: File too large\n")
    assert {path.name: path.read_text() for path in out.iterdir()} == earlier


def test_a_home_that_cannot_be_written_only_warns(machine):
    machine.home.touch()
    write_study(machine.folder / "toy.toml", ["ok"] * 3)
    command = machine.toy(*RUN).finish()
    assert command.err.count("warning: Results can't be stored") == 1
    assert column(machine, "square") == [0, 1, 4]


def test_two_runs_share_a_cold_home(machine):
    write_study(machine.folder / "toy.toml", ["wait"] + ["ok"] * 30)
    commands = [machine.toy("run", "toy.toml", "--out", out, "--workers", 1) for out in "ab"]
    for command in commands:
        command.wait_for(lambda: len(machine.pids_of_job(0)) == 2, "both runs to be under way")
    (machine.folder / "go").touch()
    for command, out in zip(commands, "ab", strict=True):
        assert "warning" not in command.finish().err
        assert column(machine, "square", out) == [number**2 for number in range(31)]
    assert machine.ask_prefect("SELECT state_type FROM flow_run") == [("COMPLETED",)] * 2


def test_one_bad_study_stops_no_other_and_the_worst_status_is_returned(machine):
    studies = [
        write_study(machine.folder / "broken.toml", ["ok"], divisor=0),
        write_study(machine.folder / "a" / "same.toml", ["ok"], name="<b>first</b>"),
        write_study(machine.folder / "empty.toml", []),
        write_study(machine.folder / "b" / "Same.toml", ["ok"], feasible=False),
    ]
    command = machine.toy("run", *studies, "--out", "out").finish(3)
    assert machine.result("out/same")["name"] == "<b>first</b>"
    assert machine.result("out/Same-2")["feasible"] is False
    assert "1 feasible, 1 with no feasible design, 2 failed" in command.out
    assert command.err.index("<none> given") < command.err.index("square")
    page = (machine.folder / "out" / "index.html").read_text()
    assert '<a href="same/report.html">&lt;b&gt;first&lt;/b&gt;</a>' in page
    assert "&lt;none&gt; given" in page
    assert "ZeroDivisionError" in page
    assert "Not finished" not in page
    assert machine.ask_prefect("SELECT state_type FROM flow_run") == [("FAILED",)]


def test_an_infeasible_study_exits_1_even_into_closed_pipes(machine):
    write_study(machine.folder / "toy.toml", ["ok"], feasible=True)
    write_study(machine.folder / "other.toml", ["ok"], feasible=False)
    reader, writer = os.pipe()
    os.close(reader)
    arguments = ("run", "toy.toml", "other.toml", "--out", "out")
    command = machine.toy(*arguments, stdout=writer, stderr=writer)
    os.close(writer)
    command.finish(1)
    assert machine.result("out/other")["feasible"] is False


def test_only_loopback_is_contacted_whatever_the_folder_and_proxies_say(machine):
    write_study(machine.folder / "toy.toml", ["ok"])
    hooks = machine.folder / "hooks"
    hooks.mkdir()
    (hooks / "sitecustomize.py").write_text(AUDIT)
    with socket.create_server(("127.0.0.1", 0)) as decoy:
        url = f"http://127.0.0.1:{decoy.getsockname()[1]}"
        (machine.folder / ".env").write_text(f"PREFECT_API_URL={url}/api\n")
        (machine.folder / "prefect.toml").write_text("not [valid")
        environment = {
            "PYTHONPATH": f"{hooks}{os.pathsep}{ROOT}",
            "HOSTS_LOG": str(hooks / "hosts"),
            "PREFECT_SERVER_ANALYTICS_ENABLED": "true",
            **dict.fromkeys(["HTTP_PROXY", "https_proxy", "ALL_PROXY"], url),
            **dict.fromkeys(["NO_PROXY", "no_proxy"], ""),
        }
        machine.toy(*RUN, env=environment).finish()
        decoy.setblocking(False)
        with pytest.raises(BlockingIOError):
            decoy.accept()
    assert set((hooks / "hosts").read_text().split()) == {"127.0.0.1"}


def test_a_server_that_cannot_be_reached_is_named_without_its_password(machine):
    write_study(machine.folder / "toy.toml", ["ok"])
    with dead_port() as port:
        url = f"http://me:secret@127.0.0.1:{port}/api"
        command = machine.toy(*RUN, env={"PREFECT_API_URL": url}).finish(3)
    assert f"127.0.0.1:{port}/api/ can't be reached" in command.err
    assert "secret" not in command.err
