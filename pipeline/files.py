"""Writing files so that a full disk or a kill never leaves half of one."""

import errno
import os
import re
import socket
import time
import uuid
import zlib
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

import psutil

# A temporary's name says who writes it, so that a later run can tell that its writer is gone.
_TEMPORARY = re.compile(r"\.twingirder-(?P<host>\d+)-(?P<pid>\d{1,9})-[0-9a-f]{32}\.tmp")
_ABANDONED_AFTER_SECONDS = 24 * 3600


def write_atomically(path: Path, data: bytes | str) -> None:
    """Replace the file in one step, making its folder if need be. Text is written as UTF-8."""
    write_all(path.parent, {path.name: data})


def write_all(folder: Path, files: Mapping[str, bytes | str]) -> None:
    """Write every file beside its place, and only then rename them, in the order given."""
    folder.mkdir(parents=True, exist_ok=True)
    _remove_abandoned(folder)
    temporaries = {name: folder / _temporary_name() for name in files}
    name = ""
    try:
        for name, data in files.items():
            _refuse_special(folder / name)
            _write_through(temporaries[name], data)
        for name, temporary in temporaries.items():
            temporary.replace(folder / name)
    except OSError as error:
        # The user knows the file by its own name, not its temporary's.
        raise OSError(error.errno, error.strerror, str(folder / name)) from error
    finally:
        for temporary in temporaries.values():
            with suppress(OSError):
                temporary.unlink()


def _refuse_special(path: Path) -> None:
    if path.exists() and not path.is_file():
        raise OSError(errno.EEXIST, "Something other than a file has that name")


def _write_through(path: Path, data: bytes | str) -> None:
    with path.open("xb") as file:
        file.write(data.encode() if isinstance(data, str) else data)
        file.flush()
        os.fsync(file.fileno())


def _this_host() -> int:
    return zlib.crc32(os.fsencode(socket.gethostname()))


def _temporary_name() -> str:
    return f".twingirder-{_this_host()}-{os.getpid()}-{uuid.uuid4().hex}.tmp"


def _remove_abandoned(folder: Path) -> None:
    for name in os.listdir(folder):
        if writer := _TEMPORARY.fullmatch(name):
            with suppress(OSError):
                dead = int(writer["host"]) == _this_host() and not psutil.pid_exists(
                    int(writer["pid"])
                )
                age = time.time() - (folder / name).stat().st_mtime
                if dead or age > _ABANDONED_AFTER_SECONDS:
                    (folder / name).unlink()
