"""From a document to tables of values, and from those to a list of inputs or back to TOML.

Each key is validated apart from the others, so that one fault hides no other.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import asdict, is_dataclass
from decimal import Decimal
from functools import cache, partial
from inspect import signature
from typing import Any, TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from pipeline.study.document import Document, KeyPath
from pipeline.study.faults import MOST_LISTED, closest
from pipeline.study.keys import (
    Context,
    Declared,
    Given,
    Origin,
    Table,
    Unreadable,
    Wrong,
    brief,
    declared,
    valid_name,
    written,
)
from pipeline.study.text import folded
from pipeline.study.units import UNITS, System, Unit

T = TypeVar("T", bound=Table)
R = TypeVar("R")


def read_table(model: type[T], document: Document) -> T:
    """The document's values as a `model`. What is wrong with them joins the document's faults."""
    return _table(model, document.data, document, (), model)


def judge(rule: Callable[..., object], *arguments: object) -> None:
    """Apply a rule that spans several keys, unless one of them has been refused already."""
    with suppress(Unreadable):
        rule(*arguments)


def record(kind: Callable[..., R], *tables: Table, **others: object) -> R:
    """A dataclass filled from the fields of the same names."""
    names = set(signature(kind).parameters) - set(others)
    values = {n: getattr(t, n) for t in tables for n in declared(type(t)) if n in names}
    return kind(**values, **others)


@cache
def spellings(model: type[Table]) -> dict[str, tuple[Declared, Unit]]:
    return {
        folded(spelt): (field, unit)
        for field in declared(model).values()
        for spelt, unit in field.spellings.items()
    }


def _table(
    model: type[T], data: Mapping[str, Any], document: Document, path: KeyPath, root: type[Table]
) -> T:
    given: dict[str, Given] = {}
    refused: set[str] = set()
    for key, value in data.items():
        if len(document.faults) > 2 * MOST_LISTED:
            document.stop_if_faulty()
        field, unit = spellings(model).get(folded(key), (None, UNITS[""]))
        if field is None:
            meant, cause, mend = _unknown(key, model, root)
            document.refuse((*path, key), cause, mend)
            refused.add(meant)
        elif field.name in given:
            document.refuse((*path, key), f"{given[field.name].key} gives this too", "Keep one")
            refused.add(field.name)
        else:
            given[field.name] = Given(key, unit, value)

    values: dict[str, Any] = {}
    for name, field in declared(model).items():
        if name in given:
            try:
                values[name] = _value(field, given[name], document, path, root)
            except Unreadable:
                refused.add(name)
        elif field.nested and field.nested[0] is None and field.info.default_factory:
            values[name] = _table(field.nested[1], {}, document, (*path, name), root)
        elif field.info.is_required() and name not in refused:
            document.refuse((*path, field.spelt()), "missing", f"Add it. {field.key.meaning}")
    table = model.model_construct(**values)
    for name in refused:
        table.__dict__.pop(name, None)
    table._origin = Origin(document, path, given)
    return table


def _value(
    field: Declared, given: Given, document: Document, parent: KeyPath, root: type[Table]
) -> object:
    path = (*parent, given.key)
    try:
        if field.nested:
            return _nested(field, given.value, document, path, root)
        return field.adapter.validate_python(given.value, context=Context(field, given.unit))
    except Wrong as wrong:
        document.refuse(path, wrong.cause, wrong.mend)
    except ValidationError as error:
        # A list whose only item is refused is not also too short.
        details = error.errors()
        for detail in ([d for d in details if d["type"] != "too_short"] or details)[:5]:
            cause, mend = _explained(detail, field, given.value)
            hint = document.comma_hint(path) if isinstance(given.value, list) else ""
            document.refuse(path, cause + hint, mend)
    raise Unreadable(field.name)


def _nested(
    field: Declared, value: Any, document: Document, path: KeyPath, root: type[Table]
) -> object:
    assert field.nested
    container: Any = field.nested[0]
    model = field.nested[1]
    header = ".".join(part for part in path if isinstance(part, str))
    if type(value) is not (container or dict):
        form = f"[[{header}]] above each one" if container is list else f"[{header}] above its keys"
        raise Wrong(
            f"it must be a {'list of tables' if container is list else 'table'}", f"Write {form}"
        )
    if container is None:
        return _table(model, value, document, path, root)
    if not field.key.low <= len(value) <= field.key.high:
        raise Wrong(f"there are {len(value)}", f"Give {field.key.low:g} to {field.key.high:g}")
    items = dict(enumerate(value)) if container is list else value
    for label, item in items.items():
        if not isinstance(item, dict):
            raise Wrong(
                f"{brief(item)} is not a table", f"Write each as a table. {field.key.meaning}"
            )
        if container is dict:
            valid_name(label)
    tables = {k: _table(model, item, document, (*path, k), root) for k, item in items.items()}
    return list(tables.values()) if container is list else tables


def _explained(detail: ErrorDetails, field: Declared, value: object) -> tuple[str, str]:
    facts = detail.get("ctx", {})
    if isinstance(wrong := facts.get("error"), Wrong):
        return wrong.cause, wrong.mend
    if detail["type"] == "too_long":
        return f"{brief(value)} has too many items", f"Give at most {facts['max_length']}"
    if detail["type"] == "too_short":
        return f"{brief(value)} has too few items", f"Give at least {facts['min_length']}"
    return f"{brief(value)} has the wrong form", f"Correct it. {field.key.meaning}"


def _unknown(key: str, model: type[Table], root: type[Table]) -> tuple[str, str, str]:
    """The field that was probably meant, the cause, and the mend."""
    word = folded(key)
    homes = [header for header, other in tables_of(root) if word in spellings(other)]
    if homes:
        where = f"under {homes[0]}" if homes[0] else "to the top, above the first table"
        return "", "the key does not belong here", f"Move it {where}"
    known = spellings(model)
    for field in declared(model).values():
        stem = field.spelt(UNITS[""])
        suffix = word.removeprefix(stem).lstrip("_")
        is_unit = suffix in UNITS or suffix.startswith("per_") or len(suffix) < 4
        if field.key.unit and (word + "_").startswith(stem + "_") and is_unit:
            cause = f'"{suffix}" is not a unit that it takes' if suffix else "the key has no unit"
            options = [field.spelt(unit) for unit in field.unit.alternatives]
            options.sort(key=lambda option: option != field.spelt())
            return field.name, cause, f"Write one of: {', '.join(options)}"
    if guess := closest(word, known, cutoff=0.7):
        return known[guess][0].name, "unknown key", f"Did you mean {guess}? Correct or remove it"
    options = [field.spelt() for field in declared(model).values()]
    return "", "unknown key", f"Remove it, or use one of: {', '.join(options)}"


def tables_of(
    model: type[Table], path: str = "", header: str = ""
) -> Iterator[tuple[str, type[Table]]]:
    """Every table's header and class, the top level first."""
    yield header, model
    for field in declared(model).values():
        if field.nested:
            container, inner = field.nested
            name = f"{path}{field.spelt()}"
            form = "[[{}]]" if container is list else "[{}.NAME]" if container else "[{}]"
            yield from tables_of(inner, f"{name}.", form.format(name))


def _leaves(table: Table, prefix: str = "") -> Iterator[tuple[str, Table, Declared]]:
    for name, field in declared(type(table)).items():
        value, label = getattr(table, name, None), prefix + field.spelt()
        if isinstance(value, Table):
            yield from _leaves(value, f"{label}.")
        elif field.nested and isinstance(value, dict) and value:
            for key, item in value.items():
                yield from _leaves(item, f"{label}.{key}.")
        elif field.nested and value:
            for number, item in enumerate(value, 1):
                yield from _leaves(item, f"{label}[{number}].")
        else:
            yield prefix, table, field


def system_of(root: Table) -> System:
    """The system of most of the suffixes, or in a tie of the first."""
    givens = (table.origin.given.get(field.name) for _, table, field in _leaves(root))
    votes = Counter(given.unit.system for given in givens if given and given.unit.system)
    return votes.most_common(1)[0][0] if votes else "SI"


def inputs_of(root: Table, system: System) -> Iterator[tuple[str, str, bool]]:
    """Each key, its value as text, and whether that is a default."""
    for prefix, table, field in _leaves(root):
        given, value = table.origin.given.get(field.name), getattr(table, field.name)
        unit = given.unit if given else field.unit.in_system(system)
        if value is not None and value != []:
            shown = _numbers(value, partial(_figures, unit, 12 if given else 6))
            text = shown if isinstance(shown, str) else written(shown)
            yield prefix + field.spelt(unit), text, given is None
        elif field.key.unset:
            yield prefix + field.spelt(unit), field.key.unset, True


def _figures(unit: Unit, digits: int, value: float) -> Decimal:
    return Decimal(f"{value / float(unit.size):.{digits}g}")


def as_toml(
    model: type[Table], system: System, *records: object, **others: object
) -> dict[str, Any]:
    """The keys of a table for a TOML writer, from the records' fields of the same names."""
    table = {}
    for name, field in declared(model).items():
        sources = (getattr(source, name) for source in records if hasattr(source, name))
        value = others[name] if name in others else next(sources, None)
        unit = field.unit.in_system(system)
        if value is not None:
            exact = value if field.nested else _numbers(value, _writer(field, unit))
            table[field.spelt(unit)] = exact
    return table


def _writer(field: Declared, unit: Unit) -> Callable[[float], object]:
    def write(value: float) -> object:
        number = unit.outward(value)
        if number == number.to_integral_value():
            return int(number)
        # A fourth decimal shows that the point is no thousands separator.
        padded = field.key.thousands and unit.size == 1 and number.as_tuple().exponent == -3
        return type(number)(f"{number}0") if padded else number

    return write


def _numbers(value: Any, convert: Callable[[float], object]) -> object:
    """The value with each of its numbers converted."""
    if isinstance(value, str | bool):
        return value
    if is_dataclass(value) and not isinstance(value, type):
        value = dict(zip(("min", "max"), asdict(value).values(), strict=True))
    if isinstance(value, Mapping):
        return {key: _numbers(item, convert) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_numbers(item, convert) for item in value]
    return convert(float(value))
