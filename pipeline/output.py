"""The folder that a command's results go to."""

import json
import tempfile
from pathlib import Path
from typing import Any

from pipeline.errors import InputError


def prepare_folder(folder: Path) -> None:
    """Make the folder and try it, so that no work is done whose results can't be kept."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        cause = "a file has that name" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(
            f"{folder}: results can't be written to this folder ({cause}). "
            "Give --out a folder that you may write to."
        ) from error


def would_be_replaced(source: Path, folder: Path) -> bool:
    """Whether results written to the folder would replace the file that they came from."""
    written = folder / "design.toml"
    return written.exists() and source.exists() and written.samefile(source)


def read_result(folder: Path) -> dict[str, Any]:
    result: dict[str, Any] = json.loads((folder / "result.json").read_bytes())
    return result
