"""The flow: search each study in turn, and write its results."""

import io
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from typing import Any

from prefect import flow, get_client
from prefect.artifacts import create_markdown_artifact
from prefect.client.schemas.objects import State
from prefect.states import Completed, Failed
from rich.console import Console

from pipeline.batch.events import Finished, Listener, Message, Summary
from pipeline.batch.index import ranking_markdown, write_index
from pipeline.batch.jobs import Workers
from pipeline.batch.order import Page, Queued, Resources, RunOrder
from pipeline.batch.processes import exit_within
from pipeline.batch.workers import LocalWorkers
from pipeline.errors import RunError
from pipeline.flows.runner import PrefectRunner, printable
from pipeline.output import prepare_folder, read_result
from pipeline.status import Status, cause_of
from pipeline.store import default_store

FLOW_NAME = "twingirder"
# The results are written by then, and Prefect would go on calling a lost server for minutes.
_LAST_RECORDS_SECONDS = 20
_NO_RECORD = Message("warning: Prefect's server doesn't answer, so it has no record of the end.")


def load_steps(order: RunOrder) -> None:
    for kind in {queued.kind for queued in order.queue if queued.kind}:
        kind.search.load()
        kind.write_results.load()


def run_order(order: RunOrder, tell: Listener) -> None:
    names = printable(", ".join(queued.path.stem for queued in order.queue))[:100]
    searched = False

    @flow(name=FLOW_NAME, flow_run_name=lambda: names, persist_result=False)
    def studies() -> State[Any]:
        nonlocal searched
        state = search_all(order, tell)
        searched = True
        exit_within(_LAST_RECORDS_SECONDS, 0, lambda: tell(_NO_RECORD))
        return state

    require_server()
    try:
        state = studies(return_state=True)
        if not searched:
            state.result()  # raises what stopped it
    except Exception:
        if not searched:
            raise
        tell(_NO_RECORD)


def require_server() -> None:
    with get_client(sync_client=True) as client:
        error = client.api_healthcheck()
        address = client.api_url.copy_with(userinfo=b"")
    if error is not None:
        raise RunError(
            f"Prefect's server at {address} can't be reached ({cause_of(error)}). Start it, or "
            "unset PREFECT_API_URL to use a temporary one."
        )


def search_all(order: RunOrder, tell: Listener) -> State[Any]:
    """The body of a flow. It fails if any study did, after doing all the others."""
    finished: list[Finished] = []
    # Those that couldn't be read come first: their author may still be there to mend them.
    waiting = sorted(order.queue, key=lambda queued: queued.error is None)
    _update_index(order, finished, waiting)
    with _warnings_told(tell):
        while waiting:
            study = _attempt(waiting.pop(0), order, tell)
            finished.append(study)
            tell(study)
            if study.cause and order.index:
                tell(Message(f"{study.path} failed: {study.cause.removeprefix(f'{study.path}: ')}"))
            _update_index(order, finished, waiting)
    failures = [study.cause for study in finished if study.cause]
    feasible = sum(study.status == Status.FEASIBLE for study in finished)
    infeasible = len(finished) - feasible - len(failures)
    tally = f"{feasible} feasible, {infeasible} with no feasible design, {len(failures)} failed"
    if order.index:
        tell(Summary(f"Studies: {tally}. See {order.index}"))
    message = printable("\n".join([tally, *failures]))
    return Failed(message=message) if failures else Completed(message=message)


def _attempt(queued: Queued, order: RunOrder, tell: Listener) -> Finished:
    if queued.error is not None:
        return Finished.by_error(queued.path, queued.folder, queued.error)
    prefix = f"{queued.folder.name}: " if len(order.queue) > 1 else ""
    if prefix:
        tell(Message(f"Study {queued.path}"))
    try:
        prepare_folder(queued.folder)
        with closing(_open_workers(order.resources)) as workers:
            return _search(queued, PrefectRunner(workers, tell, prefix), order)
    except Exception as error:
        return Finished.by_error(queued.path, queued.folder, error)


def _search(queued: Queued, runner: PrefectRunner, order: RunOrder) -> Finished:
    kind, folder = queued.kind, queued.folder
    assert kind is not None
    outcome = kind.search(queued.study, runner, default_store(order.resources.fresh))
    runner.call("write results", lambda: kind.write_results(outcome, folder))
    result = read_result(folder)
    console = _console_for(order.page)
    with console.capture() as summary:
        kind.print_summary(outcome, console)
    runner.tell(Summary(f"{summary.get()}Results are in {folder}"))
    with suppress(Exception):  # the results are written, whatever has become of the server
        if kind.ranks:
            create_markdown_artifact(ranking_markdown(result), key="ranking", description="Ranking")
    status = Status.FEASIBLE if result.get("feasible", True) else Status.INFEASIBLE
    return Finished(queued.path, folder, status, result)


def _open_workers(resources: Resources) -> Workers:
    if resources.dask is None:
        return LocalWorkers(resources.workers)
    from pipeline.flows.cluster import ClusterWorkers

    return ClusterWorkers(resources.dask, resources.workers)


def _update_index(order: RunOrder, finished: list[Finished], waiting: list[Queued]) -> None:
    if order.index:
        write_index(order.index, finished, [queued.path for queued in waiting])


def _console_for(page: Page) -> Console:
    """Always styled: the command strips the styles if its output is no terminal."""
    file = io.TextIOWrapper(io.BytesIO(), encoding=page.encoding)
    return Console(file=file, width=page.width, color_system="standard", legacy_windows=False)


@contextmanager
def _warnings_told(tell: Listener) -> Iterator[None]:
    """Each warning reaches the user once, as a plain line."""
    seen: set[str] = set()

    def show(message: Warning | str, *where: object, **more: object) -> None:
        if str(message) not in seen:
            seen.add(str(message))
            tell(Message(f"warning: {message}"))

    with warnings.catch_warnings():
        warnings.showwarning = show
        yield
