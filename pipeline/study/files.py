"""Reading a study file of any kind."""

from os import PathLike
from pathlib import Path

from pipeline.girder.study import Design, Study
from pipeline.study.document import Document, read_document
from pipeline.study.girder.build import design_of, girder_study
from pipeline.study.girder.tables import FORMAT
from pipeline.study.keys import Wrong, brief, pick
from pipeline.study.text import folded

READERS = {"girder": girder_study}


def read_study(path: str | PathLike[str]) -> Study:
    """A validated study in N, mm and MPa, or an `InputError` that lists the file's faults."""
    document = read_document(Path(path))
    return READERS[_kind(document)](document)


def read_design(path: str | PathLike[str]) -> tuple[Study, Design]:
    """A study that gives every size and grade and one depth, and the design that it describes."""
    document = read_document(Path(path))
    study = READERS[_kind(document)](document, sized=True)
    return study, design_of(study)


def _kind(document: Document) -> str:
    """A newer format or an unknown kind is refused alone: its other keys cannot be judged."""
    kind = "girder"
    for key, value in document.data.items():
        if folded(key) == "format" and isinstance(value, int) and value > FORMAT:
            cause = f"format {brief(value)} is newer than this version reads, {FORMAT}"
            document.refuse((key,), cause, "Upgrade twingirder")
        if folded(key) == "kind":
            try:
                kind = pick(value, tuple(READERS))
            except Wrong as wrong:
                document.refuse((key,), wrong.cause, wrong.mend)
    document.stop_if_faulty()
    return kind
