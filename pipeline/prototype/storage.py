"""A model as a folder of plain data. docs/prototype.md gives the format."""

import hashlib
import io
import json
from collections.abc import Mapping
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np

from checks.loads import Stage
from pipeline.errors import InputError
from pipeline.prototype.beam_model import STAGES
from pipeline.prototype.correction import Correction, StageCorrection
from pipeline.prototype.family import Family, family_of
from pipeline.prototype.model import Accuracy, Errors, Model
from pipeline.report.page import program_version
from pipeline.study.files import girder_document
from pipeline.study.text import folded, read_bytes
from surrogate import Surface

FORMAT = 1
RECORD, FAMILY, SURFACES = "model.json", "family.toml", "surfaces.npz"
_KIND = "prototype model"
_MOST_BYTES = 500_000_000

Json = dict[str, Any]


def model_files(model: Model) -> dict[str, bytes]:
    """The record comes last, and vouches for the others."""
    family = model.family
    sheets = {key: f"family-{key[:-5]}{path.suffix}" for key, path in family.sheets.items()}
    files = {name: read_bytes(family.sheets[key]) for key, name in sheets.items()}
    files |= {FAMILY: family.document.text.encode(), SURFACES: _packed(model.correction)}
    record: Json = {
        "format": FORMAT,
        "kind": _KIND,
        "name": model.name,
        "code": family.longest.code,
        "version": program_version(),
        "analysis_version": model.analysis_version,
        "ranges": ranges_of(family),
        "samples": model.samples,
        "errors": asdict(model.accuracy),
        "intervals": list(model.correction.intervals),
        "effects": {stage: list(part.keys) for stage, part in model.correction.stages.items()},
        "sheets": sheets,
        "files": {name: _digest(name, data) for name, data in files.items()},
    }
    record["checksum"] = _checksum(record)
    return files | {RECORD: json.dumps(record, indent=1).encode() + b"\n"}


def ranges_of(family: Family) -> dict[str, list[float]]:
    ranges = {}
    for name, extent in family.extents.items():
        suffix, size = ("mm", 1) if name == "web depth" else ("m", 1000)
        ends = [extent.range.low / size, extent.range.high / size]
        ranges[f"{name.replace(' ', '_')}_{suffix}"] = ends
    return ranges


def open_model(folder: Path) -> Model:
    """Raises InputError for a folder that holds no model, or a damaged or newer one."""
    record = _record(folder)
    files = {name: _vouched(folder, name, digest) for name, digest in record["files"].items()}
    try:
        stages = _unpacked(files[SURFACES], record["effects"])
    except ValueError as error:
        raise InputError(f"{folder / SURFACES}: {error}.") from None
    errors = record["errors"]
    by_effect = {key: Errors(**pair) for key, pair in errors["by_effect"].items()}
    return Model(
        _family(folder, record),
        Correction(tuple(record["intervals"]), stages),
        Accuracy(errors["bridges"], Errors(**errors["moments"]), by_effect, errors["band"]),
        record["samples"],
        record["analysis_version"],
    )


def _record(folder: Path) -> Json:
    if not (folder / RECORD).is_file():
        raise InputError(
            f"{folder}: this is not a trained model, since it has no {RECORD}. "
            "Name the folder that `twingirder prototype train` was given as --out."
        )
    try:
        record = json.loads(_read(folder, RECORD))
        number, kind, checksum = record["format"], record["kind"], record.pop("checksum", None)
    except (ValueError, TypeError, KeyError, RecursionError):
        raise _damaged(folder, RECORD, "is not the record of a model") from None
    if kind == _KIND and type(number) is int and number > FORMAT:
        raise InputError(
            f"{folder}: the model is in format {number}, which is newer than this version reads, "
            f"{FORMAT}. Upgrade twingirder, or train the model again."
        )
    if checksum != _checksum(record):
        raise _damaged(folder, RECORD, "has changed since it was written")
    return dict(record)


def _vouched(folder: Path, name: str, digest: str) -> bytes:
    data = _read(folder, Path(name).name)
    if _digest(name, data) != digest:
        edited = " To change prices, grades or the objective, give an edited copy as --study."
        raise _damaged(folder, name, "has changed since training", edited * (name != SURFACES))
    return data


def _read(folder: Path, name: str) -> bytes:
    try:
        with (folder / name).open("rb") as file:
            return file.read(_MOST_BYTES)
    except OSError as error:
        raise _damaged(folder, name, f"can't be read ({error.strerror})") from None


def _damaged(folder: Path, name: str, cause: str, hint: str = "") -> InputError:
    return InputError(
        f"{folder}: the model is damaged: {name} {cause}. Restore it, or train again.{hint}"
    )


def _family(folder: Path, record: Json) -> Family:
    """Its sheets were copied under names of their own, and its name may have been its file's."""
    document = girder_document(folder / FAMILY)
    given = record["sheets"] | {"name": record["name"]}
    kept = {key: value for key, value in document.data.items() if folded(key) not in given}
    return family_of(replace(document, data=kept | given))


def _packed(correction: Correction) -> bytes:
    arrays: dict[str, Any] = {}
    for stage, part in correction.stages.items():
        named = part.surface.to_arrays() | {"lowest": part.lowest, "highest": part.highest}
        arrays |= {f"{stage}.{name}": array for name, array in named.items()}
    buffer = io.BytesIO()
    np.savez(buffer, **arrays)
    return buffer.getvalue()


def _unpacked(data: bytes, keys: Mapping[str, list[str]]) -> dict[Stage, StageCorrection]:
    stages = {}
    with np.load(io.BytesIO(data), allow_pickle=False) as arrays:
        for stage in STAGES:
            prefix = f"{stage}."
            own = {n.removeprefix(prefix): arrays[n] for n in arrays if n.startswith(prefix)}
            surface = Surface.from_arrays(own)
            ends = own["lowest"], own["highest"]
            stages[stage] = StageCorrection(tuple(keys[stage]), surface, *ends)
    return stages


def _digest(name: str, data: bytes) -> str:
    """Git may change a text file's line endings on the way to another machine."""
    is_text = not name.endswith((".npz", ".xlsx"))
    return hashlib.sha256(data.replace(b"\r\n", b"\n") if is_text else data).hexdigest()


def _checksum(record: Json) -> str:
    return hashlib.sha256(json.dumps(record, sort_keys=True).encode()).hexdigest()
