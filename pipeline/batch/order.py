"""What the command asks of the flow process."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo

from cronsim import CronSim, CronSimError

from pipeline.errors import InputError, RunError
from pipeline.kinds import Kind, open_study
from pipeline.output import would_be_replaced
from pipeline.status import cause_of

INDEX_PAGE = "index.html"


@dataclass(frozen=True)
class Resources:
    workers: int | None = None  # None: one for each usable core, or as many as the cluster has
    dask: str | None = None
    fresh: bool = False

    def __post_init__(self) -> None:
        if self.workers is not None and (not isinstance(self.workers, int) or self.workers < 1):
            raise InputError(f"--workers is {self.workers!r}. Give a whole number, 1 or more.")
        if self.dask is not None and not _is_dask_address(self.dask):
            raise InputError(
                f"--dask {self.dask!r} is not a scheduler's address. Give it as tcp://HOST:PORT."
            )


def _is_dask_address(text: str) -> bool:
    try:
        url = urlsplit(text if "://" in text else f"tcp://{text}")
        return url.scheme in ("tcp", "tls", "ws", "wss") and bool(url.hostname and url.port)
    except ValueError:
        return False


@dataclass(frozen=True)
class Timetable:
    cron: str
    timezone: str

    def __post_init__(self) -> None:
        try:
            ZoneInfo(self.timezone)
        except (KeyError, ValueError, OSError) as error:
            raise InputError(
                f"--timezone {self.timezone!r} is not a time zone. "
                "Give an IANA name, such as Asia/Tokyo, America/New_York or UTC."
            ) from error
        if not self.cron.startswith("@"):  # Prefect has the last word, but takes seconds to ask
            fields = self.cron.split()
            try:
                CronSim(" ".join(fields[5:] + fields[:5]), datetime.now())  # its seconds go first
            except CronSimError as error:
                raise self.bad_cron() from error

    def bad_cron(self) -> InputError:
        return InputError(
            f"--cron {self.cron!r} names no time. Give minute, hour, day, month and weekday, "
            'in quotes: "0 2 * * *" is 02:00 every day.'
        )


@dataclass(frozen=True)
class Page:
    """The shape of the command's standard output, which summaries are laid out for."""

    width: int = 100
    encoding: str = "utf-8"


@dataclass(frozen=True)
class Queued:
    """A study that was read, or the error that kept it from being read."""

    path: Path
    folder: Path
    kind: Kind | None = None
    study: Any = None
    error: Exception | None = None


@dataclass(frozen=True)
class RunOrder:
    queue: Sequence[Queued]
    index: Path | None  # where the page that compares the studies goes, if there is one
    resources: Resources
    page: Page


@dataclass(frozen=True)
class ServeOrder:
    paths: Sequence[Path]
    out: Path
    resources: Resources
    timetable: Timetable


Reader = Callable[[Path], tuple[Kind, Any]]


def read_any(path: Path) -> tuple[Kind, Any]:
    kind, document = open_study(path)
    return kind, kind.read_study(document)


def read_queue(paths: Sequence[Path], out: Path, read: Reader = read_any) -> list[Queued]:
    """One study's results go to `out` itself. Several get a folder each in it."""
    folders = [out] if len(paths) == 1 else [out / name for name in _folder_names(paths)]
    return [_read(path, folder, read) for path, folder in zip(paths, folders, strict=True)]


def _read(path: Path, folder: Path, read: Reader) -> Queued:
    try:
        kind, study = read(path)
        if would_be_replaced(path, folder):
            raise InputError(
                f"{path}: the winning design would be written over this study. "
                "Rename the file, or give --out another folder."
            )
    except Exception as error:
        # Any error of a reader is flattened, because it must pickle.
        flat = InputError if isinstance(error, InputError) else RunError
        return Queued(path, folder.absolute(), error=flat(cause_of(error)))
    return Queued(path, folder.absolute(), kind, study)


def _folder_names(paths: Sequence[Path]) -> list[str]:
    """The files' stems, numbered where they repeat. Many disks ignore letter case."""
    taken = {INDEX_PAGE}
    names = []
    for path in paths:
        name = stem = path.stem.strip(". ") or "study"
        number = 1
        while name.casefold() in taken:
            number += 1
            name = f"{stem}-{number}"
        taken.add(name.casefold())
        names.append(name)
    return names
