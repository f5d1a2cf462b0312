"""Reading a study file: which kind it is, and a girder's in one call."""

from os import PathLike
from pathlib import Path

from pipeline.girder.study import Design, Study
from pipeline.study.document import Document, read_document
from pipeline.study.girder.build import girder_design, girder_study
from pipeline.study.keys import FORMAT, Wrong, brief, pick
from pipeline.study.text import folded


def read_study(path: str | PathLike[str]) -> Study:
    """A girder study in N, mm and MPa, or an `InputError` that lists the file's faults."""
    return girder_study(girder_document(Path(path)))


def read_design(path: str | PathLike[str]) -> tuple[Study, Design]:
    """A study that gives every size and grade and one depth, and the design that it describes."""
    return girder_design(girder_document(Path(path)))


def girder_document(path: Path) -> Document:
    document = read_document(path)
    kind_of(document, ("girder",))
    return document


def kind_of(document: Document, kinds: tuple[str, ...]) -> str:
    """A newer format or an unknown kind is refused alone: its other keys cannot be judged."""
    kind = "girder"
    for key, value in document.data.items():
        if folded(key) == "format" and isinstance(value, int) and value > FORMAT:
            cause = f"format {brief(value)} is newer than this version reads, {FORMAT}"
            document.refuse((key,), cause, "Upgrade twingirder")
        if folded(key) == "kind":
            try:
                kind = pick(value, kinds)
            except Wrong as wrong:
                document.refuse((key,), wrong.cause, wrong.mend)
    keys = set(map(folded, document.data))
    if "kind" not in keys and "method" in keys and "bridge" not in keys and len(kinds) > 1:
        cause = "missing, and this is no girder study"
        document.refuse(("kind",), cause, f"Add it. Use one of: {', '.join(kinds)}")
    document.stop_if_faulty()
    return kind
