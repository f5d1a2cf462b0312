"""How a search hands out its work, without knowing of Prefect, processes or clusters."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Protocol, TypeVar

Job = TypeVar("Job")
Result = TypeVar("Result")


@dataclass(frozen=True)
class Failure:
    """Stands for the result of a job that raised, or whose worker kept dying."""

    cause: str


class Runner(Protocol):
    def map(
        self, stage: str, work: Callable[[Job], Result], jobs: Sequence[tuple[str, Job]]
    ) -> list[Result | Failure]:
        """Do the named jobs, perhaps at once and elsewhere. Results keep the jobs' order.

        `work`, the jobs and the results must pickle.
        """

    def call(self, stage: str, work: Callable[[], Result]) -> Result:
        """Do one stage in this process."""


@dataclass(frozen=True)
class RecordingRunner:
    """Passes work on, and keeps the name and cause of every job that failed."""

    inner: Runner
    failures: list[tuple[str, str]] = field(default_factory=list)

    def map(
        self, stage: str, work: Callable[[Job], Result], jobs: Sequence[tuple[str, Job]]
    ) -> list[Result | Failure]:
        results = self.inner.map(stage, work, jobs)
        for (name, _), result in zip(jobs, results, strict=True):
            if isinstance(result, Failure):
                self.failures.append((name, result.cause))
        return results

    def call(self, stage: str, work: Callable[[], Result]) -> Result:
        return self.inner.call(stage, work)


class SerialRunner:
    """Does everything here and now, and lets errors through."""

    def map(
        self, stage: str, work: Callable[[Job], Result], jobs: Sequence[tuple[str, Job]]
    ) -> list[Result | Failure]:
        return [work(job) for _, job in jobs]

    def call(self, stage: str, work: Callable[[], Result]) -> Result:
        return work()
