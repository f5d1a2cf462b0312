"""Keys for the kinds of study whose numbers are in any consistent units, and never converted.

area: Annotated[Positive, Key("Of the cross-section.")]
start: Annotated[Name, Key("The first node.", stem="from")]
"""

from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Annotated, Any

from pydantic import PlainValidator, WithJsonSchema

from pipeline.study.keys import FORMAT, Count, Key, Table, Text, Wrong, brief, finite_number
from pipeline.study.reading import inputs_of

PASS_MARK = 1.001  # the highest utilization of a feasible design

# Products of several inputs must stay far inside the range of a float.
_SMALLEST, _LARGEST = Decimal("1e-30"), Decimal("1e30")


def _real(least: str, value: object) -> float:
    number = finite_number(value)
    if (least == "above" and number <= 0) or (least == "zero" and number < 0):
        mend = "Give a number above 0" if least == "above" else "Give 0 or more"
        raise Wrong(f"{brief(value)} is {'negative' if number else 'zero'}", mend)
    if abs(number) > _LARGEST or (least == "above" and number < _SMALLEST):
        size = "large" if abs(number) > 1 else "small"
        raise Wrong(f"{brief(value)} is too {size}", "Correct it, or use other units")
    # A generated file has such traces of rounding as cos(90 degrees), which stand for zero.
    return float(number) if abs(number) >= _SMALLEST else 0.0


def _schema(**limits: Any) -> WithJsonSchema:
    return WithJsonSchema({"type": "number", **limits})


Real = Annotated[float, PlainValidator(partial(_real, "")), _schema()]
Positive = Annotated[float, PlainValidator(partial(_real, "above")), _schema(exclusiveMinimum=0)]
NotNegative = Annotated[float, PlainValidator(partial(_real, "zero")), _schema(minimum=0)]


class PlainFile(Table):
    """A kind's top-level table extends this, and adds `method` with `one_of` its own words."""

    format: Annotated[Count, Key("The version of this file format.", "", 1, FORMAT)] = FORMAT
    kind: Annotated[Text, Key("The kind of study.")]
    name: Annotated[Text | None, Key("The report's title.", unset="the file's name")] = None
    units: Annotated[Text | None, Key("A label. Nothing is converted.")] = None


@dataclass(frozen=True)
class Heading:
    """What a report says of any such study."""

    kind: str
    name: str
    method: str
    units: str  # empty if the study names none
    inputs: tuple[tuple[str, str, bool], ...]  # key, value, and whether that is a default


def heading_of(file: PlainFile, kind: str, method: str) -> Heading:
    """Call it once the document has no faults. Lists of tables are left to the kind's report."""
    name = Path(file.origin.document.file).stem if file.name is None else file.name
    inputs = tuple(line for line in inputs_of(file, "SI") if "[" not in line[0])
    return Heading(kind, name, method, file.units or "", inputs)
