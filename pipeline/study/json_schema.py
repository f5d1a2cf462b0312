"""The JSON Schema of a study file, for editors, with every unit that each key takes."""

from typing import Any

from pipeline.study.keys import Declared, Table, declared
from pipeline.study.units import Unit

Schema = dict[str, Any]


def json_schema(model: type[Table], title: str) -> Schema:
    head = {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": title}
    return head | _table(model)


def _table(model: type[Table]) -> Schema:
    properties: Schema = {}
    needs = []
    for field in declared(model).values():
        value = _nested(field) if field.nested else field.adapter.json_schema()
        for spelt, unit in field.spellings.items():
            properties[spelt] = {"description": field.key.meaning} | _limited(value, field, unit)
        if field.info.is_required():
            needs.append({"oneOf": [{"required": [spelt]} for spelt in field.spellings]})
    schema = {"type": "object", "additionalProperties": False, "properties": properties}
    return schema | ({"allOf": needs} if needs else {})


def _nested(field: Declared) -> Schema:
    assert field.nested
    container, model = field.nested
    if container is list:
        return {"type": "array", "maxItems": field.key.high, "items": _table(model)}
    if container is dict:
        return {"type": "object", "additionalProperties": _table(model)}
    return _table(model)


def _limited(schema: Any, field: Declared, unit: Unit) -> Any:
    """The schema with the key's limits, in this unit, and without TOML's missing null."""
    if isinstance(schema, list):
        return [_limited(part, field, unit) for part in schema if part != {"type": "null"}]
    if not isinstance(schema, dict):
        return schema
    filled = {k: _limited(v, field, unit) for k, v in schema.items() if k != "limits"}
    if "limits" in schema:
        low, high = (float(unit.number(x)) for x in field.key.limits(schema["limits"] == 2))
        filled |= {"minimum": 0 if field.key.or_zero else low, "maximum": high}
    return filled["anyOf"][0] if len(filled.get("anyOf", ())) == 1 else filled
