"""What a flow tells whoever is watching."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pipeline.status import Status, cause_of, status_of


@dataclass(frozen=True)
class Progress:
    stage: str
    done: int
    total: int


@dataclass(frozen=True)
class Message:
    """A line for standard error."""

    text: str


@dataclass(frozen=True)
class Summary:
    """Text for standard output, perhaps with ANSI styles."""

    text: str


@dataclass(frozen=True)
class Finished:
    """One study has ended, with a result or with a cause."""

    path: Path
    folder: Path
    status: Status
    result: dict[str, Any] = field(default_factory=dict)  # the content of result.json
    cause: str = ""

    @classmethod
    def by_error(cls, path: Path, folder: Path, error: BaseException) -> "Finished":
        return cls(path, folder, status_of(error), cause=cause_of(error))


@dataclass(frozen=True)
class Aborted:
    """The order as a whole can't be carried out."""

    status: Status
    cause: str


Event = Progress | Message | Summary | Finished | Aborted
Listener = Callable[[Event], None]
