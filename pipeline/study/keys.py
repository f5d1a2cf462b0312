"""How a key is declared: one annotated field of a `Table` gives its type, unit, limits and default.

    width: Annotated[Number, Key("Overall width.", "m", 2, 40)]

That reads `width_m`, `width_ft` and the rest as millimetres. The messages, the list of inputs, the
writer, the JSON Schema and the manual's tables all follow from it.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, cached_property, partial
from types import GenericAlias, NoneType, UnionType
from typing import TYPE_CHECKING, Annotated, Any, Union, get_args, get_origin

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    PlainValidator,
    PrivateAttr,
    TypeAdapter,
    ValidationInfo,
    WithJsonSchema,
)
from pydantic.fields import FieldInfo

from pipeline.study.document import Document, KeyPath
from pipeline.study.faults import choose_from, clipped
from pipeline.study.text import composed, folded, plain
from pipeline.study.units import UNITS, Unit

FORMAT = 1  # of study files, of every kind
LONGEST_TEXT = 300


@dataclass(frozen=True)
class Key:
    meaning: str
    unit: str = ""  # the usual SI suffix, in which the limits are given
    low: float = 0.0
    high: float = 0.0
    second: tuple[float, float] | None = None  # the limits of a `SecondNumber`
    stem: str = ""  # the key without its suffix, where that is not the field's name
    also: str = ""  # another stem that is accepted
    unset: str = ""  # what a default of None stands for, if it stands for anything
    or_zero: bool = False  # zero is allowed too, below `low`
    # The limits are too wide to tell 96.000 from 96000, so that form is refused.
    thousands: bool = False

    def limits(self, second: bool = False) -> tuple[float, float]:
        low, high = self.second if second and self.second else (self.low, self.high)
        return UNITS[self.unit].inward(low), UNITS[self.unit].inward(high)


@dataclass(frozen=True)
class Declared:
    """A field of a table."""

    name: str
    key: Key
    info: FieldInfo

    @property
    def unit(self) -> Unit:
        return UNITS[self.key.unit]

    def spelt(self, unit: Unit | None = None, stem: str = "") -> str:
        suffix = (unit or self.unit).suffix
        return (stem or self.key.stem or self.name) + (f"_{suffix}" if suffix else "")

    @cached_property
    def spellings(self) -> dict[str, Unit]:
        stems = ["", self.key.also] if self.key.also else [""]
        return {self.spelt(unit, stem): unit for stem in stems for unit in self.unit.alternatives}

    @cached_property
    def adapter(self) -> TypeAdapter[Any]:
        return TypeAdapter(self.info.rebuild_annotation())

    @cached_property
    def nested(self) -> "tuple[type | None, type[Table]] | None":
        """For a table, or a list or dict of tables: the container and the table's class."""
        hint: Any = self.info.annotation
        if get_origin(hint) in (Union, UnionType):
            hint = next(part for part in get_args(hint) if part is not NoneType)
        container = get_origin(hint)
        inner = get_args(hint)[-1] if container in (list, dict) else hint
        is_table = isinstance(inner, type) and not get_origin(inner) and issubclass(inner, Table)
        return (container, inner) if is_table else None


@dataclass(frozen=True)
class Given:
    """A key as the file has it."""

    key: str
    unit: Unit
    value: object


@dataclass(frozen=True)
class Origin:
    document: Document
    path: KeyPath
    given: dict[str, Given]  # by field


class Unreadable(AttributeError):
    """A value that was refused has been asked for, so the rule that needs it cannot be judged."""


class Table(BaseModel):
    """Holds the values that passed. Asking for one that did not raises `Unreadable`."""

    model_config = ConfigDict(extra="forbid", defer_build=True)
    _origin: Origin = PrivateAttr()

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            if name in type(self).model_fields:
                raise Unreadable(name)
            return super().__getattr__(name)

    @property
    def origin(self) -> Origin:
        return self._origin

    def gives(self, name: str) -> bool:
        return name in self._origin.given

    def path(self, name: str) -> KeyPath:
        given = self._origin.given.get(name)
        return (*self._origin.path, given.key if given else declared(type(self))[name].spelt())

    def refuse(self, name: str, cause: str, mend: str) -> None:
        self._origin.document.refuse(self.path(name), cause, mend)

    def show(self, name: str, value: float | None = None) -> str:
        """A key's value, or another of its kind, in the unit that the file gave the key."""
        return self.unit(name).show(getattr(self, name) if value is None else value)

    def unit(self, name: str, otherwise: Unit | None = None) -> Unit:
        given = self._origin.given.get(name)
        return given.unit if given else otherwise or declared(type(self))[name].unit


@cache
def declared(table: type[Table]) -> dict[str, Declared]:
    return {
        name: Declared(name, next(m for m in info.metadata if isinstance(m, Key)), info)
        for name, info in table.model_fields.items()
    }


class Wrong(ValueError):
    """What a validator raises."""

    def __init__(self, cause: str, mend: str) -> None:
        super().__init__(cause, mend)
        self.cause, self.mend = cause, mend


@dataclass(frozen=True)
class Context:
    """What a validator knows of the key that it is reading."""

    field: Declared
    unit: Unit


def context_of(info: ValidationInfo) -> Context:
    assert isinstance(info.context, Context)
    return info.context


def written(value: object) -> str:
    """A value much as the file has it."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        return f'"{value}"'
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(written, value))}]"
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{k} = {written(v)}" for k, v in value.items()) + " }"
    if isinstance(value, int) and value.bit_length() > 200:
        return "a huge number"
    return str(value)


def brief(value: object) -> str:
    return clipped(written(value))


def finite_number(value: object) -> Decimal:
    if isinstance(value, bool) or not isinstance(value, int | Decimal):
        raise Wrong(f"{brief(value)} is not a number", "Write a number, without quotes or a unit")
    if (isinstance(value, int) and value.bit_length() > 200) or not Decimal(value).is_finite():
        raise Wrong(f"{brief(value)} is not a finite number", "Give the real value")
    return Decimal(value)


def _number(second: bool, given: object, info: ValidationInfo) -> float:
    key, unit = context_of(info).field.key, context_of(info).unit
    value = finite_number(given)
    if key.thousands and unit.size == 1 and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", str(value)):
        whole = str(value).replace(".", "")
        raise Wrong(
            f"the point in {value} may be a thousands separator", f"Write {whole} or {value}0"
        )
    inside = unit.inward(value) + 0.0  # the sum drops the sign of -0
    low, high = key.limits(second)
    if low * (1 - 1e-9) <= inside <= high * (1 + 1e-9) or (key.or_zero and inside == 0):
        return inside
    span = f"{'0, or ' if key.or_zero else ''}{unit.number(low)} to {unit.show(high)}"
    cause = f"{f'{brief(value)} {unit.label}'.strip()} is outside the plausible range, {span}"
    fits = [u for u in unit.alternatives if low <= u.inward(value) <= high]
    fits = [u for u in fits if u.system == unit.system and u.suffix != "cm"]
    if fits:
        spelt = context_of(info).field.spelt(fits[0])
        raise Wrong(cause, f"Correct it, or if it is in {fits[0].label}, name the key {spelt}")
    raise Wrong(cause, "Correct the value" + (" or the key's unit" if unit.suffix else ""))


def _count(value: object, info: ValidationInfo) -> int:
    number = _number(False, value, info)
    if not number.is_integer():
        raise Wrong(f"{brief(value)} is not a whole number", "Write a whole number")
    return int(number)


def _flag(value: object) -> bool:
    if isinstance(value, str) and folded(value) in ("true", "false"):
        return folded(value) == "true"
    if not isinstance(value, bool):
        raise Wrong(f"{brief(value)} is neither true nor false", "Write true or false")
    return value


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise Wrong(f"{brief(value)} is not text", 'Put it in "quotes"')
    if len(value) > LONGEST_TEXT:
        raise Wrong(f"the text is over {LONGEST_TEXT} characters long", "Shorten it")
    if re.search(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", value):
        raise Wrong(f"{brief(value)} holds a control character", "Remove it, or write \\ as /")
    return composed(value)


def valid_name(value: object) -> str:
    name = _text(str(value) if type(value) is int and abs(value) < 10**15 else value).strip()
    if not plain(name).strip():
        raise Wrong("the name is empty", "Give a name")
    return name


def pick(value: object, words: tuple[str, ...]) -> str:
    """The word that `value` spells, in whatever case or width."""
    for word in words:
        if isinstance(value, str) and folded(value) == folded(word):
            return word
    raise Wrong(f"{brief(value)} is not known", choose_from(brief(value).strip('"'), words))


def one_of(*words: str) -> PlainValidator:
    """Marks a string as one of these words."""
    listed = Annotated[str, WithJsonSchema({"type": "string", "enum": list(words)})]
    return PlainValidator(lambda value: pick(value, words), json_schema_input_type=listed)


def _listed(value: object) -> object:
    return value if isinstance(value, list) else [value]


# "limits" tells the schema's writer which of the key's limits to put there.
Number = Annotated[
    float, PlainValidator(partial(_number, False)), WithJsonSchema({"type": "number", "limits": 1})
]
SecondNumber = Annotated[
    float, PlainValidator(partial(_number, True)), WithJsonSchema({"type": "number", "limits": 2})
]
Count = Annotated[int, PlainValidator(_count), WithJsonSchema({"type": "integer", "limits": 1})]
Flag = Annotated[bool, BeforeValidator(_flag)]
Text = Annotated[str, BeforeValidator(_text)]
Name = Annotated[str, BeforeValidator(valid_name)]


def or_one(item: object) -> BeforeValidator:
    """Marks a tuple that may be given as its one item."""
    forms: Any = GenericAlias(list, (item,)) | item
    return BeforeValidator(_listed, json_schema_input_type=forms)
