"""Writes the JSON Schema and the manual's tables of keys from the keys' declarations.

After changing a key, run: python -m tests.pipeline.study.reference
"""

import json
import re
from dataclasses import astuple

from pipeline.girder.study import Range
from pipeline.study.girder.tables import GirderFile
from pipeline.study.json_schema import json_schema
from pipeline.study.keys import declared, written
from pipeline.study.reading import tables_of
from pipeline.study.units import UNITS
from tests.pipeline.study.samples import ROOT

SCHEMA = ROOT / "pipeline" / "study" / "girder.schema.json"
MANUAL = ROOT / "docs" / "study-file.md"


def schema_text():
    return json.dumps(json_schema(GirderFile, "A twingirder girder study"), indent=1) + "\n"


def manual_text():
    text = MANUAL.read_text(encoding="utf-8")
    for name, lines in (("keys", _keys()), ("units", _units())):
        body = "\n".join([f"<!-- {name}: generated -->", *lines, f"<!-- {name}: end -->"])
        text = re.sub(rf"<!-- {name}: gen.*?{name}: end -->", lambda _, b=body: b, text, flags=re.S)
    return text


def _units():
    yield from ("", "| Dimension | SI | US |", "|---|---|---|")
    for dimension in dict.fromkeys(unit.dimension for unit in UNITS.values() if unit.suffix):
        same = [unit for unit in UNITS.values() if unit.dimension == dimension]
        si, us = (", ".join(f"`{u.suffix}`" for u in same if u.system == s) for s in ("SI", "US"))
        yield f"| {dimension} | {si} | {us} |"
    yield ""


def _keys():
    for header, table in tables_of(GirderFile):
        yield from ("", f"### `{header}`" if header else "### Top level", "")
        yield from ("| Key | Meaning | Default | Allowed |", "|---|---|---|---|")
        for field in declared(table).values():
            if not field.nested:
                cells = (f"`{field.spelt()}`", field.key.meaning, _default(field), _allowed(field))
                yield f"| {' | '.join(cells)} |"
    yield ""


def _default(field):
    default = field.info.default
    if field.info.is_required():
        return "required"
    if default is None:
        return field.key.unset
    if isinstance(default, Range):
        return " to ".join(map(field.unit.number, astuple(default)))
    return field.unit.number(default) if isinstance(default, float) else f"`{written(default)}`"


def _allowed(field):
    key = field.key
    words = re.search(r'"enum": (\[.*?\])', json.dumps(field.adapter.json_schema()))
    if words and not key.unit and "search" not in words[1]:
        return ", ".join(f"`{word}`" for word in json.loads(words[1]))
    limits = [(key.low, key.high), *([key.second] if key.second else [])] if key.high else []
    return "0, or " * key.or_zero + "; ".join(f"{low:g} to {high:g}" for low, high in limits)


if __name__ == "__main__":
    SCHEMA.write_text(schema_text(), encoding="utf-8")
    MANUAL.write_text(manual_text(), encoding="utf-8")
