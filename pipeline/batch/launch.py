"""The command's side of a run: refuse bad input, start the processes, show what they say."""

import pickle
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, suppress
from importlib.util import find_spec
from pathlib import Path
from typing import NoReturn

from pipeline.batch.display import Display
from pipeline.batch.environment import child_environment, chosen_api_url, prefect_home
from pipeline.batch.events import Aborted, Event, Finished, Message, Summary
from pipeline.batch.order import (
    INDEX_PAGE,
    Reader,
    Resources,
    RunOrder,
    ServeOrder,
    Timetable,
    read_any,
    read_queue,
)
from pipeline.batch.processes import child
from pipeline.errors import InputError, RunError
from pipeline.output import prepare_folder
from pipeline.status import Status
from pipeline.store import default_store


def run_studies(
    paths: Sequence[Path],
    out: Path,
    resources: Resources,
    *,
    summaries: bool = True,
    read: Reader = read_any,
) -> list[Finished]:
    """A lone study that fails raises. One among several is reported, and the rest go on."""
    queue = read_queue(paths, out, read)
    alone = len(queue) == 1
    if alone and queue[0].error:
        raise queue[0].error
    _refuse_what_cannot_work(out, resources)
    index = None if alone else out.absolute() / INDEX_PAGE
    with closing(Display(summaries=summaries)) as display:
        finished = carry_out(RunOrder(queue, index, resources, display.page), display)
    if alone and finished[0].cause:
        raise _error(finished[0].status, finished[0].cause)
    return finished


def serve_studies(
    paths: Sequence[Path], out: Path, resources: Resources, timetable: Timetable
) -> NoReturn:
    """Serve until stopped. A bad study is kept, since it may be mended before its run."""
    faults = [str(queued.error) for queued in read_queue(paths, out) if queued.error]
    if len(faults) == len(paths):
        raise InputError("\n".join(faults))
    _refuse_what_cannot_work(out, resources)
    order = ServeOrder([path.absolute() for path in paths], out.absolute(), resources, timetable)
    with closing(Display()) as display:
        for fault in faults:
            display.show(Message(f"warning: {fault}"))
        carry_out(order, display)
    raise RunError("The schedule stopped being served. Is its Prefect server still running?")


def carry_out(order: RunOrder | ServeOrder, display: Display) -> list[Finished]:
    """The server and the flow process start side by side: each takes seconds to import."""
    with ExitStack() as stack:
        folder = stack.enter_context(prefect_home(display.show))
        environment = child_environment(folder)
        server = None
        if chosen_api_url() is None:
            role = "service" if isinstance(order, ServeOrder) else "temporary"
            server = stack.enter_context(
                child("pipeline.flows.server", role, environment=environment, folder=folder)
            )
            address = _hear_from(server, "address")
            environment["PREFECT_API_URL"] = f"{address}/api"
            environment["PREFECT_LOGGING_TO_API_ENABLED"] = str(role == "service")
        flow = stack.enter_context(child("pipeline.flows", environment=environment, folder=folder))
        assert flow.stdin is not None
        with suppress(BrokenPipeError), flow.stdin:
            pickle.dump(order, flow.stdin)
        if server is not None:
            _hear_from(server, "ready")
            if isinstance(order, ServeOrder):
                display.show(Summary(f"Prefect's UI is at {address} and its API at {address}/api"))
        return _follow(flow, display)


def _refuse_what_cannot_work(out: Path, resources: Resources) -> None:
    if resources.dask is not None and find_spec("prefect_dask") is None:
        raise InputError(
            "--dask needs the optional extra, which is not installed. "
            'Install it with: pip install "twingirder[dask]"'
        )
    # These two raise if their environment variable is wrong.
    default_store()
    chosen_api_url()
    prepare_folder(out)


def _hear_from(server: "subprocess.Popen[bytes]", expected: str) -> str:
    assert server.stdout is not None
    word, _, rest = server.stdout.readline().decode().strip().partition(" ")
    if word != expected:
        raise RunError(f"Prefect's local server did not start: {rest or 'its process ended'}")
    return rest


def _follow(flow: "subprocess.Popen[bytes]", display: Display) -> list[Finished]:
    finished = []
    for event in _events(flow):
        if isinstance(event, Aborted):
            raise _error(event.status, event.cause)
        if isinstance(event, Finished):
            finished.append(event)
        display.show(event)
    if flow.wait() != 0:
        raise RunError(
            f"The flow's process ended early, with status {flow.returncode}. It may have run out "
            "of memory. Run the command again: finished work is reused."
        )
    return finished


def _events(flow: "subprocess.Popen[bytes]") -> Iterator[Event]:
    assert flow.stdout is not None
    with suppress(EOFError, pickle.UnpicklingError):
        while True:
            yield pickle.load(flow.stdout)


def _error(status: Status, cause: str) -> Exception:
    return InputError(cause) if status == Status.BAD_INPUT else RunError(cause)
