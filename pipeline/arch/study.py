"""An arch study, and the rules that span several of its keys."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from checks.arch.placing import Loads
from checks.arch.sections import SHAPES, Shape
from checks.arrays import Array
from pipeline.arch.axis import curve, heights, span_of, stretched
from pipeline.arch.tables import ArchFile, GeometryTable, SectionTable, SizeTable
from pipeline.study.document import Document
from pipeline.study.keys import Table, declared
from pipeline.study.plain import Heading, heading_of
from pipeline.study.reading import judge, read_table, record

_SHORTEST = 1e-4  # of the span; a shorter segment's stiffness would swamp the buckling analysis
_CURVE_KEYS = ("span", "rise", "segments")
_WALLS = {"thickness": "diameter", "flange": "height", "web": "width"}  # two lie across each


@dataclass(frozen=True)
class Limits:
    stress: float
    deflection_ratio: float | None = None
    slenderness: float | None = None
    plate_slenderness: float | None = None


@dataclass(frozen=True)
class Size:
    start: float
    min: float
    max: float


@dataclass(frozen=True, eq=False)
class Study:
    heading: Heading
    modulus: float
    axis: str
    points: Array
    symmetric: bool
    loads: Loads
    limits: Limits
    shape: Shape
    sizes: tuple[Size, ...]  # in the shape's order
    rises: tuple[float, ...]  # of the sweep

    @property
    def segments(self) -> int:
        return len(self.points) - 1

    @property
    def span(self) -> float:
        return span_of(self.points)

    def points_at(self, rise: float) -> Array:
        if self.axis == "points":
            return stretched(self.points, rise)
        return curve(self.axis, self.span, rise, self.segments)


def study_of(document: Document) -> Study:
    file = read_table(ArchFile, document)
    for rule in (_axis_keys, _points, _circle, _sweep, _section):
        judge(rule, file)
    document.stop_if_faulty()
    shape = SHAPES[file.section.shape]
    return Study(
        heading=heading_of(file, "arch", file.method),
        modulus=file.modulus,
        axis=file.geometry.axis,
        points=_nodes(file.geometry),
        symmetric=file.geometry.symmetric,
        loads=record(Loads, file.loads),
        limits=record(Limits, file.limits),
        shape=shape,
        sizes=tuple(record(Size, getattr(file.section, name)) for name in shape.sizes),
        rises=tuple(sorted(set(file.sweep.rise))) if file.sweep else (),
    )


def _nodes(geometry: GeometryTable) -> Array:
    if geometry.points:
        return np.array(geometry.points)
    assert geometry.span and geometry.rise and geometry.segments
    return curve(geometry.axis, geometry.span, geometry.rise, geometry.segments)


def _only(table: Table, needed: Sequence[str], among: Sequence[str], owner: str) -> None:
    for name in among:
        if name in needed and not table.gives(name) and hasattr(table, name):
            meaning = declared(type(table))[name].key.meaning
            table.refuse(name, f"missing, and {owner} needs it", f"Add it. {meaning}")
        elif name not in needed and table.gives(name):
            table.refuse(name, f"{owner} takes only {', '.join(needed)}", "Remove it")


def _axis_keys(file: ArchFile) -> None:
    axis = file.geometry.axis
    needed = ("points",) if axis == "points" else _CURVE_KEYS
    _only(file.geometry, needed, (*_CURVE_KEYS, "points"), f'axis = "{axis}"')


def _points(file: ArchFile) -> None:
    geometry = file.geometry
    if not geometry.points:
        return
    points = np.array(geometry.points)
    steps, shortest = np.diff(points, axis=0), _SHORTEST * np.ptp(points, axis=0).max()
    for i, (dx, dy) in enumerate(steps):
        ends = f"nodes {i} and {i + 1}, counted from 0,"
        (x, y), length = points[i], np.hypot(dx, dy)
        if length <= shortest:
            size = f"almost zero length, {length:.3g}" if length else "zero length"
            cause = f"segment {i} has {size}: {ends} are both at ({x:g}, {y:g})"
            geometry.refuse("points", cause, "Move or remove one of them")
        elif dx <= 0:
            cause = f"x does not increase: {ends} have x = {x:g} and {x + dx:g}"
            geometry.refuse("points", cause, "List the points from left to right")


def _circle(file: ArchFile) -> None:
    if file.geometry.axis != "circular" or not (span := file.geometry.span):
        return
    for table, rises in (
        (file.geometry, [file.geometry.rise or 0.0]),
        (file.sweep, file.sweep.rise if file.sweep else ()),
    ):
        if table and max(rises) > span / 2:
            cause = f"{max(rises):g} is more than half the span of a circular arch"
            table.refuse("rise", cause, f"Give at most {span / 2:g}, or use another axis")


def _sweep(file: ArchFile) -> None:
    if file.sweep and file.geometry.points:
        points = np.array(file.geometry.points)
        if heights(points).max() <= 1e-9 * abs(span_of(points)):
            cause = "no point lies above the line between the hinges, so there is no rise to vary"
            file.sweep.refuse("rise", cause, "Raise the points, or remove the sweep")


def _section(file: ArchFile) -> None:
    section = file.section
    every = [name for shape in SHAPES.values() for name in shape.sizes]
    for name in every:
        if size := getattr(section, name, None):
            judge(_in_order, size)
    _only(section, SHAPES[section.shape].sizes, every, f"a {section.shape}")
    for wall, across in _WALLS.items():
        judge(_walls_fit, section, wall, across)


def _in_order(size: SizeTable) -> None:
    if size.min > size.max:
        size.refuse("min", f"{size.min:g} is above max, {size.max:g}", "Swap or correct them")
    elif not size.min <= size.start <= size.max:
        cause = f"{size.start:g} is outside min to max, {size.min:g} to {size.max:g}"
        size.refuse("start", cause, "Start between them")


def _walls_fit(section: SectionTable, wall: str, across: str) -> None:
    thin, wide = getattr(section, wall), getattr(section, across)
    if thin and wide and 2 * thin.start > wide.start:
        cause = f"two walls of {thin.start:g} do not fit in the starting {across}, {wide.start:g}"
        thin.refuse("start", cause, f"Start at {wide.start / 2:g} or less")
