"""The `Runner` whose stages are Prefect tasks.

A task is a thread of the flow's process that hands its job to a worker and waits. Prefect's own
process runner costs about 0.1 s a task and an import of Prefect in every worker. Jobs reach the
tasks by closure, so Prefect neither hashes nor stores them.
"""

import time
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any, cast
from uuid import UUID

from prefect import Task
from prefect.artifacts import create_progress_artifact, update_progress_artifact
from prefect.cache_policies import NO_CACHE
from prefect.client.schemas.objects import State
from prefect.futures import as_completed
from prefect.task_runners import ThreadPoolTaskRunner

from pipeline.batch.events import Listener, Message, Progress
from pipeline.batch.jobs import WorkerDied, Workers, pack
from pipeline.runner import Failure, Job, Result

ATTEMPTS = 3
_ARTIFACT_INTERVAL_SECONDS = 5


class _JobFailed(Exception):
    """Marks the task as failed in Prefect's UI."""


@dataclass(frozen=True)
class PrefectRunner:
    workers: Workers
    tell: Listener
    prefix: str = ""  # of the names of task runs, to tell several studies apart

    def map(
        self, stage: str, work: Callable[[Job], Result], jobs: Sequence[tuple[str, Job]]
    ) -> list[Result | Failure]:
        if not jobs:
            return []
        self.tell(Progress(stage, 0, len(jobs)))
        artifact = _ProgressArtifact(self.prefix + stage)
        threads: ThreadPoolTaskRunner[Any] = ThreadPoolTaskRunner(self.workers.slots)
        with threads:
            futures = [
                threads.submit(self._job_task(stage, name, pack(work, job)), {})
                for name, job in jobs
            ]
            try:
                for done, future in enumerate(as_completed(list(futures)), start=1):
                    _result_of(future.state)  # raises as soon as the workers are lost for good
                    self.tell(Progress(stage, done, len(jobs)))
                    artifact.update(done / len(jobs))
            except BaseException:
                self.workers.close()  # or leaving the block would wait for the jobs under way
                raise
        return [_result_of(future.state) for future in futures]

    def call(self, stage: str, work: Callable[[], Result]) -> Result:
        self.tell(Progress(stage, 0, 1))
        result = cast(Result, named_task(stage, self.prefix + stage, work)().value)
        self.tell(Progress(stage, 1, 1))
        return result

    def _job_task(self, stage: str, name: str, parcel: bytes) -> Task[[], Any]:
        label = f"{stage}: {name}"
        return named_task(
            stage,
            self.prefix + label,
            partial(self._hand_over, label, parcel),
            retries=ATTEMPTS - 1,
            retry_condition_fn=lambda task, run, state: isinstance(state.data, WorkerDied),
        )

    def _hand_over(self, label: str, parcel: bytes) -> object:
        try:
            reply = self.workers.do(parcel)
        except WorkerDied as death:
            self.tell(Message(f"warning: a worker died ({death}) during {label}"))
            raise
        for warning in reply.warnings:
            warnings.warn(warning, stacklevel=1)
        if isinstance(reply.result, Failure):
            raise _JobFailed(reply.result.cause)
        return reply.result


class _Sealed:
    """Keeps Prefect from walking through a result, or taking an exception in it for a failure."""

    def __init__(self, value: Any) -> None:
        self.value = value


def named_task(
    name: str, run_name: str, work: Callable[[], object], **options: Any
) -> Task[[], _Sealed]:
    def stage() -> _Sealed:
        return _Sealed(work())

    return Task(
        stage,
        name=name,
        task_run_name=lambda: printable(run_name),  # a plain string would be read as a template
        cache_policy=NO_CACHE,
        persist_result=False,
        **options,
    )


def printable(text: str) -> str:
    """A file's name may hold bytes that JSON can't."""
    return text.encode(errors="replace").decode()


def _result_of(state: State[Any]) -> Any:
    try:
        return cast(_Sealed, state.result()).value
    except _JobFailed as failure:
        return Failure(str(failure))
    except WorkerDied as death:
        return Failure(f"its worker died {ATTEMPTS} times ({death}), perhaps for lack of memory")


class _ProgressArtifact:
    """A stage's bar in Prefect's UI. Losing it is no reason to stop a search."""

    def __init__(self, description: str) -> None:
        self._description = printable(description)
        self._updated = time.monotonic()
        self._id: UUID | None = None
        with suppress(Exception):
            self._id = cast(UUID, create_progress_artifact(0.0, description=self._description))

    def update(self, fraction: float) -> None:
        due = fraction == 1 or time.monotonic() - self._updated > _ARTIFACT_INTERVAL_SECONDS
        if self._id is not None and due:
            try:
                update_progress_artifact(self._id, 100 * fraction, self._description)
            except Exception:
                self._id = None
            self._updated = time.monotonic()
