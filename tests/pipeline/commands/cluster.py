"""A Dask scheduler and its workers, as processes on loopback."""

import json

# Neither serves a web page beyond loopback, nor on a fixed port.
_PRIVATE = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


def start_scheduler(machine):
    file = machine.folder / "scheduler.json"
    arguments = ("--port", 0, "--scheduler-file", file, *_PRIVATE)
    scheduler = machine.python("-m", "distributed.cli.dask_scheduler", *arguments)
    scheduler.wait_for(lambda: file.exists() and file.read_text().strip()[-1:] == "}", "a port")
    return scheduler, json.loads(file.read_text())["address"]


def start_workers(machine, address, count, **environment):
    """Each has a home of its own, as on a machine of its own."""
    workers = [
        machine.python(
            *("-m", "distributed.cli.dask_worker", address, *_PRIVATE),
            *("--nthreads", 1, "--no-nanny", "--local-directory", machine.folder / "dask"),
            env={"TWINGIRDER_HOME": str(machine.folder / f"worker-{number}"), **environment},
        )
        for number in range(count)
    ]
    for worker in workers:
        worker.wait_for(lambda worker=worker: "Registered to" in worker.err, "a worker")
    return workers
