"""A grillage study, read and judged."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import fsum

from pipeline.grillage.layout import Layout, grid_layout, listed_layout
from pipeline.grillage.tables import GridTable, GrillageFile
from pipeline.study.document import Document
from pipeline.study.keys import valid_name
from pipeline.study.network import MOST_ITEMS, is_known, judge_members, numbered
from pipeline.study.plain import Heading, heading_of
from pipeline.study.reading import judge, read_table

MOST_SIDES = 100_000
_LISTS = ("nodes", "members", "supports")


@dataclass(frozen=True)
class Study:
    heading: Heading
    layout: Layout
    strengths: Mapping[str, tuple[float, float]]  # M0 and T0, by section
    loads: tuple[float, ...]  # on each node
    sides: int | None  # None: cutting planes
    tolerance: float


def study_of(document: Document) -> Study:
    file = read_table(GrillageFile, document)
    for rule in (_judge_options, _judge_form, _judge_sections, _judge_nodes, _judge_grid):
        judge(rule, file)
    document.stop_if_faulty()
    layout = _layout(file)
    loads = _loads(file, layout)
    document.stop_if_faulty()
    return Study(
        heading_of(file, "grillage", file.method),
        layout,
        _strengths(file),
        loads,
        int(file.options.sides or 0) if file.method == "polygon" else None,
        file.options.tolerance,
    )


def _judge_options(file: GrillageFile) -> None:
    options = file.options
    mend = f"Give a multiple of 4, from 4 to {MOST_SIDES:,}"
    if file.method == "cutting-plane":
        if options.tolerance <= 0:
            options.refuse("tolerance", f"{options.tolerance:g} can never be met", "Try 1e-6")
    elif options.sides is None:
        options.refuse("sides", 'missing, and the method "polygon" needs it', mend)
    elif options.sides % 4 or not 4 <= options.sides <= MOST_SIDES:
        options.refuse("sides", f"the polygon cannot have {options.sides:g} sides", mend)


def _judge_form(file: GrillageFile) -> None:
    if file.gives("grid"):
        for key in filter(file.gives, _LISTS):
            file.refuse(key, "[grid] gives the layout too", "Keep [grid] or the lists, not both")
    elif not any(map(file.gives, _LISTS)):
        file.refuse("grid", "there is no layout", "Add [grid], or nodes, members and supports")
    else:
        for key in (*_LISTS, "loads"):
            if getattr(file, key) is None:
                file.refuse(key, "missing", "Add it: a layout without [grid] needs it")


def _strengths(file: GrillageFile) -> dict[str, tuple[float, float]]:
    return {valid_name(k): (s.plastic_moment, s.plastic_torque) for k, s in file.sections.items()}


def _judge_sections(file: GrillageFile) -> None:
    known = dict.fromkeys(map(valid_name, file.sections))
    if len(known) < len(file.sections):
        file.refuse("sections", "two names differ only in spaces or accents", "Rename one")
    for member in file.members or ():
        is_known(member, "section", known, "section")
    if file.grid:
        is_known(file.grid, "x_section", known, "section")
        is_known(file.grid, "y_section", known, "section")


def _judge_nodes(file: GrillageFile) -> None:
    if file.nodes and not file.gives("grid"):
        numbers = numbered(file.nodes, "node")
        judge_members(file.members or (), file.nodes, numbers)
        for item in (*(file.supports or ()), *(file.loads or ())):
            is_known(item, "node", numbers, "node")


def _judge_grid(file: GrillageFile) -> None:
    if not (grid := file.grid):
        return
    if 2 * grid.bays_x * grid.bays_y > MOST_ITEMS:
        cause = f"{grid.bays_x} × {grid.bays_y} bays are too many"
        grid.refuse("bays_x", cause, f"Give at most {MOST_ITEMS // 2:,} in all")
    if grid.bays_x == grid.bays_y == 1 and not grid.edge_beams:
        grid.refuse("edge_beams", "one bay without edge beams has no member", "Add bays or beams")
    size = max(grid.bays_x * grid.spacing_x, grid.bays_y * grid.spacing_y)
    for key in ("spacing_x", "spacing_y"):
        if getattr(grid, key) <= 1e-9 * size:
            cause = f"these members have zero length beside a grid that is {size:g} across"
            grid.refuse(key, cause, "Give both spacings in one unit")


def _layout(file: GrillageFile) -> Layout:
    if file.grid:
        return grid_layout(file.grid)
    nodes = file.nodes or []
    return listed_layout(nodes, file.members or (), file.supports or (), numbered(nodes, "node"))


def _loads(file: GrillageFile, layout: Layout) -> tuple[float, ...]:
    parts = {node.id: [file.grid.node_load if file.grid else 0.0] for node in layout.nodes}
    for load in file.loads or ():
        if load.node in parts:
            parts[load.node].append(load.p)
        elif file.grid and _is_corner(load.node, file.grid):
            cause = f'node "{load.node}" is left out, as no member reaches it'
            load.refuse("node", cause, "Add an edge beam there, or move the load")
        else:
            is_known(load, "node", parts, "node")
    file.origin.document.stop_if_faulty()
    # Loads that cancel leave a trace of rounding, which is no load.
    loads = tuple(
        fsum(p) if abs(fsum(p)) > 1e-14 * max(map(abs, p)) else 0.0 for p in parts.values()
    )
    if not any(p and "w" not in node.held for p, node in zip(loads, layout.nodes, strict=True)):
        cause = "there is no load on any node that can deflect, so nothing can collapse"
        file.refuse("loads", cause, 'Load a node whose "w" is not held')
    return loads


def _is_corner(name: str, grid: GridTable) -> bool:
    return name in {f"{i},{j}" for i in (0, grid.bays_x) for j in (0, grid.bays_y)}
