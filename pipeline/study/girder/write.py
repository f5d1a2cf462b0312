"""A design as a study file that reads back to exactly the same values."""

import re
from collections import Counter
from math import isinf
from typing import Any

import tomli_w

from pipeline.girder.study import Design, Grade, SizedBlock, Study
from pipeline.study.girder import shop_tables, tables
from pipeline.study.girder.blocks import end_after
from pipeline.study.keys import FORMAT
from pipeline.study.reading import as_toml
from pipeline.study.units import UNITS, System

_PREFACE = "# A sized design, for `twingirder check` and `twingirder export`.\n"


def design_toml(study: Study, design: Design) -> str:
    """The design with its study's settings, in its units, but for those that only a search uses."""
    system, bridge, loads = study.units, study.bridge, study.bridge.loads
    weights = dict(study.objective)
    usual = {
        name: Counter(getattr(block, name) for block in design.blocks).most_common(1)[0][0]
        for name in ("stiffener_spacing", "longitudinal_stiffeners")
    }
    shipped = {block.name: block.field_piece or None for block in study.blocks}
    document = as_toml(
        tables.GirderFile,
        system,
        study,
        format=FORMAT,
        kind="girder",
        free_block_ends=None,
        trade_off=None,
        catalogue=None,
        objective=next(iter(weights)) if list(weights.values()) == [1] else weights,
        bridge=as_toml(
            tables.BridgeTable,
            system,
            bridge,
            bridge.deck,
            study,
            web_depths=design.web_depth,
            **usual,
        ),
        deck=as_toml(tables.DeckTable, system, bridge.deck),
        loads=as_toml(
            tables.LoadsTable,
            system,
            loads,
            pours=[as_toml(tables.PourTable, system, stretches=p) for p in loads.pours] or None,
            permit=as_toml(tables.PermitTable, system, loads.permit) if loads.permit else None,
        ),
        checks=as_toml(tables.ChecksTable, system, bridge.rules),
        cross_beam=as_toml(tables.CrossBeamTable, system, study.cross_beam),
        bounds=None,
        shop=as_toml(shop_tables.ShopTable, system, study.shop),
        rates=as_toml(shop_tables.RatesTable, system, study.rates),
        mesh=as_toml(tables.MeshTable, system, study),
        grades={name: _grade(grade, system) for name, grade in study.grades.items()},
        blocks=[_block(block, system, usual, shipped.get(block.name)) for block in design.blocks],
    )
    return _PREFACE + _with_short_lists(tomli_w.dumps(document))


def _grade(grade: Grade, system: System) -> dict[str, Any]:
    (thickest, strength), *_ = grade.steel.steps
    if isinf(thickest) and grade.steel.name.endswith(" MPa"):
        return as_toml(tables.GradeTable, system, grade, strength=strength, steel=None)
    return as_toml(tables.GradeTable, system, grade, steel=grade.steel.name)


def _block(
    block: SizedBlock, system: System, usual: dict[str, Any], field_piece: str | None
) -> dict[str, Any]:
    length = round(block.end - block.start, 6)
    unit = UNITS["m"].in_system(system)
    by_length = end_after(block.start, length) == block.end and len(str(unit.outward(length))) < 12
    table = as_toml(
        tables.BlockTable,
        system,
        block,
        start=None,
        field_piece=field_piece,
        length=length if by_length else None,
        end=None if by_length else block.end,
        grades=block.grade,
        web_grades=None if block.web_grade == block.grade else block.web_grade,
        top_flange=(block.top_width, block.top_thickness),
        web=block.web_thickness,
        bottom_flange=(block.bottom_width, block.bottom_thickness),
        **{name: None for name, value in usual.items() if getattr(block, name) == value},
    )
    return {key.replace("grades", "grade"): value for key, value in table.items()}


def _with_short_lists(text: str) -> str:
    """tomli-w gives each number of a list its own line; an engineer expects [600, 32]."""
    return re.sub(
        r"\[\n((?: +[-+.\dEe]+,\n)+) *\]", lambda m: f"[{' '.join(m[1].split())[:-1]}]", text
    )
