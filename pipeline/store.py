"""Finished work, kept as plain arrays under a key made of everything that affects it.

An entry is one `.npz` file that appears in a single rename, so processes share a store without
locks. The store only saves time: whatever goes wrong with it is a `StoreWarning` and a miss.
"""

import dataclasses
import hashlib
import io
import math
import os
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import platformdirs
from numpy.typing import NDArray

from pipeline.errors import InputError
from pipeline.files import write_atomically

FORMAT = 1
DEFAULT_LIMIT_MB = 2000
_CHECKSUM = "_checksum"


class StoreWarning(UserWarning):
    """An entry was damaged or could not be kept. The answer is not affected."""


class Entry(NamedTuple):
    last_used: int
    size: int
    path: Path


@dataclass(frozen=True)
class Store:
    folder: Path | None  # None keeps nothing
    fresh: bool = False  # ignore what is stored, but still write
    limit: int = DEFAULT_LIMIT_MB * 10**6  # bytes

    def get(self, key: str) -> dict[str, NDArray[Any]] | None:
        if self.folder is None or self.fresh:
            return None
        path = self.folder / _file_name(key)
        try:
            arrays = _decode(key, path.read_bytes())
        except (FileNotFoundError, NotADirectoryError):
            return None
        except Exception:  # zipfile and numpy raise a dozen kinds of error on damaged bytes
            _warn(f"The stored result {path} is damaged or unreadable, so it is computed again.")
            return None
        with suppress(OSError):
            os.utime(path)
        return arrays

    def put(self, key: str, arrays: Mapping[str, NDArray[Any]]) -> None:
        if self.folder is None:
            return
        try:
            write_atomically(self.folder / _file_name(key), _encode(key, arrays))
            self._shrink_to(self.limit)
        except OSError as error:
            _warn(
                f"Results can't be stored in {self.folder} ({error.strerror}), so a rerun will "
                "repeat the work. Make room there, or set TWINGIRDER_HOME to another folder."
            )

    def entries(self) -> list[Entry]:
        """Least recently used first."""
        if self.folder is None:
            return []
        found = []
        for path in self.folder.glob("*.npz"):
            with suppress(FileNotFoundError):  # another run has just evicted it
                status = path.stat()
                found.append(Entry(status.st_mtime_ns, status.st_size, path))
        return sorted(found)

    def clear(self) -> None:
        self._shrink_to(-1)

    def _shrink_to(self, limit: int) -> None:
        entries = self.entries()
        total = sum(entry.size for entry in entries)
        for entry in entries:
            if total <= limit:
                break
            entry.path.unlink(missing_ok=True)
            total -= entry.size


class _MachineStore(Store):
    """Unpickles as the store of the machine it arrives on: a cluster shares no disk."""

    def __reduce__(self) -> tuple[Callable[[bool], Store], tuple[bool]]:
        return default_store, (self.fresh,)


def home() -> Path:
    """The folder of everything that twingirder keeps between runs."""
    chosen = os.environ.get("TWINGIRDER_HOME")
    if chosen:
        return Path(chosen).expanduser().absolute()
    return platformdirs.user_cache_path("twingirder", appauthor=False)


def default_store(fresh: bool = False) -> Store:
    return _MachineStore(home() / "store", fresh, _limit())


def key_of(*parts: object) -> str:
    """A digest of plain values, the same in every process. Raises TypeError on anything else."""
    digest = hashlib.sha256()
    for token in _tokens(parts):
        digest.update(len(token).to_bytes(8) + token)
    return digest.hexdigest()


def _tokens(value: object) -> Iterator[bytes]:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and value.is_integer():
        value = int(value)  # 2750 and 2750.0 are the same depth
    if value is None or isinstance(value, bool | int | float | str | bytes):
        yield ascii(value).encode()
    elif isinstance(value, np.ndarray) and not value.dtype.hasobject:
        yield f"array {value.dtype.str} {value.shape}".encode()
        yield value.tobytes()
    elif isinstance(value, tuple | list):
        yield f"sequence {len(value)}".encode()
        for item in value:
            yield from _tokens(item)
    elif isinstance(value, Mapping):
        yield b"mapping"
        yield from _tokens(sorted(key_of(*pair) for pair in value.items()))
    elif dataclasses.is_dataclass(value) and _is_frozen_record(value):
        yield f"record {type(value).__qualname__}".encode()
        yield from _tokens([(f.name, getattr(value, f.name)) for f in dataclasses.fields(value)])
    else:
        raise TypeError(f"a {type(value).__name__} has no canonical form, so it can't be in a key")


def _is_frozen_record(value: Any) -> bool:
    return not isinstance(value, type) and bool(value.__dataclass_params__.frozen)


def _file_name(key: str) -> str:
    return f"{key}.v{FORMAT}.npz"


def _encode(key: str, arrays: Mapping[str, NDArray[Any]]) -> bytes:
    content: dict[str, Any] = {name: np.asarray(array) for name, array in arrays.items()}
    content[_CHECKSUM] = np.array(key_of(FORMAT, key, content))  # refuses what needs pickle
    buffer = io.BytesIO()
    np.savez(buffer, **content)
    return buffer.getvalue()


def _decode(key: str, data: bytes) -> dict[str, NDArray[Any]]:
    with np.load(io.BytesIO(data), allow_pickle=False) as file:
        arrays = {name: file[name] for name in file.files}
    if str(arrays.pop(_CHECKSUM)) != key_of(FORMAT, key, arrays):
        raise ValueError("the checksum differs")
    return arrays


def _limit() -> int:
    text = os.environ.get("TWINGIRDER_STORE_MB") or str(DEFAULT_LIMIT_MB)
    with suppress(ValueError):
        if 0 <= (megabytes := float(text)) < math.inf:
            return round(megabytes * 10**6)
    raise InputError(
        f"TWINGIRDER_STORE_MB is {text!r}, which is not a size. "
        f"Give a number of megabytes, such as {DEFAULT_LIMIT_MB}."
    )


def _warn(message: str) -> None:
    warnings.warn(message, StoreWarning, stacklevel=3)
