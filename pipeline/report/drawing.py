"""A line drawing at full size, in mm, which goes on the page to scale or into a DXF file."""

import io
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import ezdxf
import numpy as np
from ezdxf.enums import TextEntityAlignment
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.transforms import Affine2D

from pipeline.report import plots
from pipeline.report.text import one_line
from pipeline.report.units import Measure

Point = tuple[float, float]

_LETTER = 0.58  # a letter's width over the size of its font
_CAPITAL = 0.6  # the height that a DXF gives to text, likewise: CAD's letters run wider
_DXF_UNITS = {"mm": 4, "in": 1}


@dataclass(frozen=True)
class Layer:
    name: str
    colour: str
    cad_colour: int
    line_width: float = 0.6  # points


NOTES = Layer("NOTES", plots.SOFT, 8, 0.4)


@dataclass(frozen=True)
class Shape:
    layer: Layer
    points: Sequence[Point]
    fill: str | None = None  # None: an open line


@dataclass(frozen=True)
class Label:
    at: Point  # on its baseline
    text: str
    align: Literal["left", "center"] = "center"
    room: float = np.inf  # the width that it may take
    brief: str = ""  # stands in on the page, where the text would not fit

    def share_of_room(self, text: str, size: float) -> float:
        letters = sum(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in text)
        return (letters + 0.5) * _LETTER * size / self.room


@dataclass
class Drawing:
    text_size: float
    shapes: list[Shape] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    origin: Point = (0.0, 0.0)  # of what is drawn next

    def line(self, layer: Layer, *points: Point, fill: str | None = None) -> None:
        self.shapes.append(Shape(layer, [self._placed(point) for point in points], fill))

    def box(self, layer: Layer, x: Point, y: Point, fill: str) -> None:
        self.line(layer, (x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1]), fill=fill)

    def write(self, at: Point, text: str) -> None:
        self.labels.append(Label(self._placed(at), one_line(text), "left"))

    def write_between(self, x: Point, y: float, text: str, brief: str = "") -> None:
        at = self._placed((sum(x) / 2, y))
        self.labels.append(Label(at, one_line(text), "center", x[1] - x[0], brief))

    def dimension(self, x: Point, y: float, text: str) -> None:
        tick = 0.4 * self.text_size
        self.line(NOTES, (x[0], y), (x[1], y))
        for end in x:
            self.line(NOTES, (end, y - tick), (end, y + tick))
        self.write_between(x, y + tick * 0.8, text)

    def _placed(self, point: Point) -> Point:
        return float(point[0] + self.origin[0]), float(point[1] + self.origin[1])


def to_plot(drawing: Drawing, keys: Sequence[tuple[str, str]] = ()) -> plots.Plot:
    """At the scale that gives its text the page's size. What lies left of x = 0 is cut off."""
    scale = plots.FONT / drawing.text_size
    heights = [y for shape in drawing.shapes for _, y in shape.points]
    heights += [label.at[1] for label in drawing.labels]
    low, high = min(heights) - drawing.text_size, max(heights) + 1.5 * drawing.text_size
    figure = plots.new_figure(round((high - low) * scale))
    to_points = Affine2D().translate(0, -low).scale(scale)
    for layer in dict.fromkeys(shape.layer for shape in drawing.shapes):
        shapes = [shape for shape in drawing.shapes if shape.layer == layer]
        areas = [shape for shape in shapes if shape.fill]
        for collection in (
            PolyCollection([s.points for s in areas], facecolors=[s.fill for s in areas]),
            LineCollection([shape.points for shape in shapes if not shape.fill], zorder=1),
        ):
            collection.set(edgecolor=layer.colour, linewidth=layer.line_width, transform=to_points)
            figure.add_artist(collection)
    for label in drawing.labels:
        fitting = (
            t for t in (label.text, label.brief) if label.share_of_room(t, drawing.text_size) <= 1
        )
        if text := next(fitting, ""):
            x, y = to_points.transform(label.at)
            plots.write(figure, x, y, text, label.align)
    return plots.finished(figure, keys)


def to_dxf(drawing: Drawing, unit: Measure) -> str:
    """AutoCAD 2010, which is UTF-8. Text that would not fit is made smaller."""
    document = ezdxf.new("R2010", units=_DXF_UNITS[unit.label])  # type: ignore[attr-defined]
    document.styles.get("Standard").dxf.font = "arial.ttf"
    space = document.modelspace()
    for layer in dict.fromkeys([*(shape.layer for shape in drawing.shapes), NOTES]):
        document.layers.add(layer.name, color=layer.cad_colour)
    for shape in drawing.shapes:
        points = [(x / unit.size, y / unit.size) for x, y in shape.points]
        space.add_lwpolyline(points, close=bool(shape.fill), dxfattribs={"layer": shape.layer.name})
    for label in drawing.labels:
        size = drawing.text_size / max(1, label.share_of_room(label.text, drawing.text_size))
        text = space.add_text(
            _literal(label.text),
            height=_CAPITAL * size / unit.size,
            dxfattribs={"layer": NOTES.name},
        )
        at = (label.at[0] / unit.size, label.at[1] / unit.size)
        text.set_placement(at, align=TextEntityAlignment[label.align.upper()])
    corners = np.array([point for shape in drawing.shapes for point in shape.points]) / unit.size
    middle = (corners.min(axis=0) + corners.max(axis=0)) / 2
    document.set_modelspace_vport(0.7 * float(np.ptp(corners, axis=0).max()), middle.tolist())
    buffer = io.StringIO()
    document.write(buffer)
    return buffer.getvalue()


def _literal(text: str) -> str:
    """CAD reads %%d as a degree sign, %< as a field, ^J as a new line and \\U+ as a character."""
    if re.search("%[%<]", text):
        text = text.replace("%", "%%%")
    return re.sub(r"\\(?=[UuMm]\+)", r"\\U+005C", text).replace("^", "^ ")
