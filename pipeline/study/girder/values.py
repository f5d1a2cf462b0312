"""The values of a girder study that are more than a number or a word."""

from typing import Annotated, Any

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Discriminator,
    Field,
    GetPydanticSchema,
    Tag,
    ValidationInfo,
)

from pipeline.girder.study import Range
from pipeline.study.keys import (
    Count,
    Name,
    Number,
    SecondNumber,
    Wrong,
    brief,
    context_of,
    one_of,
    or_one,
    pick,
)
from pipeline.study.text import folded

MOST_DEPTHS = 50
OBJECTIVES = ("material-cost", "total-cost", "weight", "co2")
SEARCH = "search"
MOST_CHOICES = 12
CATEGORIES = ("A", "B", "B'", "C", "C'", "D", "E", "E'", "F", "G", "H", "H'")


def _read_as(form: Any) -> GetPydanticSchema:
    """Marks a type whose value is validated, and described in the schema, as `form`."""
    return GetPydanticSchema(lambda _, handler: handler.generate_schema(form))


def _shape(value: object) -> str:
    return "list" if isinstance(value, list) else "table" if isinstance(value, dict) else "one"


def _range(ends: dict[str, float], info: ValidationInfo) -> Range:
    context = context_of(info)
    if isinstance(default := context.field.info.default, Range):
        ends = {"min": default.low, "max": default.high} | ends
    if len(ends) < 2:
        raise Wrong("a range needs both its ends", "Write { min = ..., max = ... }")
    if ends["min"] > ends["max"]:
        low, high = context.unit.show(ends["min"]), context.unit.show(ends["max"])
        raise Wrong(f"min, {low}, is above max, {high}", "Give a min that is at most the max")
    return Range(ends["min"], ends["max"])


def _words_once(words: tuple[str, ...]) -> BeforeValidator:
    def check(value: object) -> object:
        if isinstance(value, dict) and len({pick(key, words) for key in value}) < len(value):
            raise Wrong(f"{brief(value)} gives a key twice", "Keep one")
        return value

    return BeforeValidator(check)


def _depths(depths: float | tuple[float, ...] | Range) -> tuple[float, ...] | Range:
    if isinstance(depths, Range):
        return (depths.low,) if depths.low == depths.high else depths
    if isinstance(depths, tuple) and len(set(depths)) < len(depths):
        raise Wrong("a depth is listed twice", "List each once")
    return depths if isinstance(depths, tuple) else (depths,)


def _weights(objective: str | dict[str, float]) -> dict[str, float]:
    weights = {objective: 1.0} if isinstance(objective, str) else objective
    if not any(weights.values()):
        raise Wrong("no weight is above zero", "Give at least one positive weight")
    return {name: weight for name, weight in weights.items() if weight}


def _ends_in_order(ends: object) -> object:
    if not isinstance(ends, list):
        return ends
    if len(ends) != 2:
        raise Wrong(f"{brief(ends)} is not two ends", "Write [least, greatest]")
    return dict(zip(("min", "max"), ends, strict=True))


def _pair(value: object) -> object:
    if not isinstance(value, list) or len(value) != 2:
        raise Wrong(f"{brief(value)} is not a width and a thickness", "Write [width, thickness]")
    return value


def _flat(flange: tuple[float, float]) -> tuple[float, float]:
    if flange[0] < flange[1]:
        raise Wrong("the flange is thicker than it is wide", "Write [width, thickness]")
    return flange


def _search(value: object) -> object:
    if folded(str(value)) != SEARCH:
        mend = f'Write a number without quotes or a unit, a list of them, or "{SEARCH}"'
        raise Wrong(f"{brief(value)} is not a number", mend)
    return SEARCH


def _or_choices(item: Any) -> GetPydanticSchema:
    """One value, a list to choose from, or the word that leaves the list to the program."""
    some = Annotated[tuple[item, ...], Field(min_length=1, max_length=MOST_CHOICES)]
    forms = Annotated[
        Annotated[item, Tag("one")]
        | Annotated[some, Tag("list")]
        | Annotated[str, one_of(SEARCH), BeforeValidator(_search), Tag("word")],
        Discriminator(lambda v: {str: "word", list: "list"}.get(type(v), "one")),
        AfterValidator(lambda v: v[0] if isinstance(v, tuple) and len(v) == 1 else v),
    ]
    return _read_as(forms)


_Ends = Annotated[
    dict[Annotated[str, one_of("min", "max")], Number],
    _words_once(("min", "max")),
    AfterValidator(_range),
]
_Aim = Annotated[str, one_of(*OBJECTIVES)]
_DepthForms = Annotated[
    Annotated[Number, Tag("one")]
    | Annotated[tuple[Number, ...], Field(min_length=1, max_length=MOST_DEPTHS), Tag("list")]
    | Annotated[_Ends, Tag("table")],
    Discriminator(_shape),
    AfterValidator(_depths),
]
_ObjectiveForms = Annotated[
    Annotated[_Aim, Tag("one")]
    | Annotated[dict[_Aim, Number], _words_once(OBJECTIVES), Tag("table")],
    Discriminator(lambda value: "table" if isinstance(value, dict) else "one"),
    AfterValidator(_weights),
]

Interval = Annotated[Range, _read_as(_Ends)]
Limits = Annotated[
    Range,
    _read_as(
        Annotated[
            _Ends,
            BeforeValidator(_ends_in_order, json_schema_input_type=tuple[Number, Number] | _Ends),
        ]
    ),
]
Depths = Annotated[tuple[float, ...] | Range, _read_as(_DepthForms)]
Objective = Annotated[dict[str, float], _read_as(_ObjectiveForms)]
Spacings = Annotated[float | tuple[float, ...] | str, _or_choices(Number)]
Counts = Annotated[int | tuple[int, ...] | str, _or_choices(Count)]
Sizes = Annotated[tuple[Number, ...], Field(min_length=1, max_length=500), or_one(Number)]
Flange = Annotated[tuple[Number, SecondNumber], BeforeValidator(_pair), AfterValidator(_flat)]
Names = Annotated[tuple[Name, ...], Field(min_length=1, max_length=100), or_one(Name)]
Category = Annotated[str, one_of(*CATEGORIES)]
