"""A kind of study whose jobs square numbers, and misbehave on request.

`python -m tests.pipeline.commands.toy run ...` is the real command with this kind put in.
"""

import json
import os
import signal
import sys
import time
import tomllib

import numpy as np
from threadpoolctl import threadpool_info

from pipeline.errors import InputError
from pipeline.files import write_all
from pipeline.kinds import Kind, Late
from pipeline.runner import Failure
from pipeline.store import key_of


def write_study(path, jobs, **keys):
    keys = {"name": path.stem, "jobs": jobs, **keys}
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("".join(f"{key} = {json.dumps(value)}\n" for key, value in keys.items()))
    return path


def read_study(path):
    study = tomllib.loads(path.read_text())
    if not study["jobs"]:
        raise InputError(f"{path}: jobs: <none> given. Give one.")
    return study | {"marks": path.absolute().parent}


def square(job):
    """Leaves a mark with its process id. A job that waits goes on once the file `go` exists."""
    number, behaviour, marks, store = job
    stored = store.get(key_of(number))
    first_try = not list(marks.glob(f"started-{number}-*"))
    (marks / f"started-{number}-{os.getpid()}").touch()
    if behaviour == "raise":
        raise ZeroDivisionError("a bad\ncandidate")
    if behaviour == "die" or (behaviour == "die once" and first_try):
        os.kill(os.getpid(), signal.SIGKILL)
    while behaviour == "wait" and not (marks / "go").exists():
        time.sleep(0.05)
    if stored is None:
        store.put(key_of(number), {"square": np.array(number**2)})
    return {
        "square": number**2 if stored is None else int(stored["square"]),
        "reused": stored is not None,
        "pid": os.getpid(),
        "prefect": "prefect" in sys.modules,
        "threads": max(pool["num_threads"] for pool in threadpool_info()),
    }


def search(study, runner, store):
    jobs = [
        (f"{{job}} {n}", (n, job, study["marks"], store)) for n, job in enumerate(study["jobs"])
    ]
    replies = runner.map("square", square, jobs)
    runner.call("divide", lambda: 1 / study.get("divisor", 1))
    return {
        "name": study["name"],
        "feasible": study.get("feasible", True),
        "jobs": [{"cause": r.cause} if isinstance(r, Failure) else r for r in replies],
        "padding": "x" * study.get("padding", 0),
    }


def write_results(outcome, folder):
    write_all(folder, {"report.html": outcome["name"], "result.json": json.dumps(outcome)})


def print_summary(outcome, console):
    console.print(f"Summary of {outcome['name']}", markup=False, style="bold")


def _here(name):
    return Late(f"tests.pipeline.commands.toy:{name}")


TOY = Kind(*map(_here, ("read_study", "search", "write_results", "print_summary")))

if __name__ == "__main__":
    from pipeline.batch import order
    from pipeline.cli import main

    order.open_study = lambda path: (TOY, path)
    raise SystemExit(main())
