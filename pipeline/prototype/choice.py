"""From what a user asks of a stored model to the study of one bridge."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from pipeline.errors import InputError
from pipeline.girder.study import Study
from pipeline.prototype.model import Model
from pipeline.prototype.storage import RECORD, open_model
from pipeline.report.text import shortened
from pipeline.study.document import Document
from pipeline.study.faults import clipped, printable
from pipeline.study.files import girder_document
from pipeline.study.text import plain
from pipeline.study.units import UNITS, Unit

Length = str | float  # in the family's unit, unless it is text that names another
Spans = Length | Sequence[Length]

_LONGEST_NAME = 200  # which leaves room for the spans in a design file's name
_LENGTH = re.compile(r"\s*(-?\d{1,9}(?:\.\d*)?(?:e[-+]?\d{1,2})?)\s*(mm|cm|m|in|ft)?\s*", re.ASCII)


@dataclass(frozen=True)
class Choice:
    """All but the spans."""

    folder: Path
    study: Path | None = None  # in place of the family's own file
    girder_spacing: Length | None = None
    deck_width: Length | None = None

    @cached_property
    def model(self) -> Model:
        return open_model(self.folder)

    def spans(self, given: Spans) -> tuple[float, ...]:
        parts = plain(str(given)).split(",") if isinstance(given, str | int | float) else given
        return tuple(length_of(part, self.model.family.spans.unit, "--spans") for part in parts)

    def member(self, spans: tuple[float, ...]) -> Study:
        """Raises InputError unless the model covers it."""
        model, family = self.model, self.model.family
        spacing, width = (
            None if given is None else length_of(given, family.units[name], flag)
            for given, name, flag in (
                (self.girder_spacing, "girder spacing", "--girder-spacing"),
                (self.deck_width, "deck width", "--deck-width"),
            )
        )
        family.require_within(spans, spacing, width)
        study = family.member(spans, spacing, width, self._document)
        model.require_covers(study, self.study or family.document.file)
        name = f"{shortened(study.name, _LONGEST_NAME)}: {family.spans_text(spans)}"
        return replace(study, name=name, notices=(*study.notices, *model.notices), trade_off=None)

    @cached_property
    def _document(self) -> Document | None:
        return girder_document(self.study) if self.study else None


def length_of(given: Length, usual: Unit, flag: str) -> float:
    found = _LENGTH.fullmatch(plain(str(given)).lower())
    if not found:
        raise InputError(
            f'{flag}: "{printable(clipped(str(given)))}" is not a length. Give a number of '
            f"{usual.label}, with a decimal point, or add its unit, as in 180ft."
        )
    return (UNITS[found[2]] if found[2] else usual).inward(float(found[1]))


def keep_off_models(out: Path) -> None:
    if (out / RECORD).is_file():
        raise InputError(
            f"{out}: results would be written over the report of the trained model in this "
            "folder. Give --out another."
        )
