"""Matplotlib figures as inline SVG, with their text kept as text.

Axes are placed by hand and legends are left to the page: matplotlib's own layout would measure
every label, and take longer than the rest of the report.
"""

import io
import re
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from pipeline.report.text import one_line

WIDTH = 720.0  # points, as are all sizes on a figure
FONT = 9.0
LEFT, BOTTOM, GAP = 56.0, 33.0, 24.0  # room for the ticks and titles of panels
PANEL_WIDTH = WIDTH - LEFT - 16
INK, SOFT, RULE, BAD = "#1c2430", "#566170", "#d5dae1", "#b3261e"
# After Okabe and Ito, so that readers with any colour vision can tell them apart.
COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#8c8c8c", "#b5a800")

_STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",
    "svg.hashsalt": "twingirder",
    "text.parse_math": False,
    "font.size": FONT,
    "font.sans-serif": ["DejaVu Sans"],
    "text.color": INK,
    "axes.edgecolor": SOFT,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.xmargin": 0.04,
    "axes.ymargin": 0.08,
    "grid.color": RULE,
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.3,
    "xtick.bottom": False,
    "ytick.left": False,
    "xtick.major.pad": 1,
    "ytick.major.pad": 1,
}
_SETTINGS = threading.RLock()  # matplotlib's are global


@dataclass(frozen=True)
class Plot:
    svg: str
    keys: Sequence[tuple[str, str]] = ()  # the legend: label and colour


def colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


@contextmanager
def plotting() -> Iterator[None]:
    """Make every figure inside this, so that no user's matplotlibrc changes it."""
    defaults = {k: v for k, v in matplotlib.rcParamsDefault.items() if k != "backend"}
    with _SETTINGS, matplotlib.rc_context(defaults | _STYLE), warnings.catch_warnings():
        # The browser draws the text, in whichever of its fonts has the characters.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def new_figure(height: float) -> Figure:
    return Figure((WIDTH / 72, height / 72), dpi=72, frameon=False)


def write(figure: Figure, x: float, y: float, text: str, align: str = "left", **style: Any) -> None:
    """At points from the lower left corner."""
    at = x / WIDTH, y / figure.bbox.height
    figure.text(*at, one_line(text), ha=align, **style)


def panel(
    figure: Figure, box: tuple[float, float, float, float], title: str, below: str = ""
) -> Axes:
    """`box` is left, bottom, width and height. The title says what the y axis shows.

    Only a panel that says what its x axis shows, in `below`, has numbers along it.
    """
    left, bottom, width, height = box
    tall = figure.bbox.height
    axes = figure.add_axes((left / WIDTH, bottom / tall, width / WIDTH, height / tall))
    axes.patch.set_visible(False)
    axes.set_axisbelow(True)
    axes.grid(axis="y")
    # Fixed places spare matplotlib from measuring the ticks to find them.
    axes.set_title("", y=1)
    for axis, most in ((axes.xaxis, width / 70), (axes.yaxis, height / 20)):
        axis.set_label_coords(0, 0)
        axis.set_major_locator(MaxNLocator(max(2, int(most)), steps=[1, 2, 5, 10]))
        axis.set_major_formatter(FuncFormatter(_tick))
    if title:
        write(figure, left, bottom + height + 5, title, weight="bold")
    if below:
        write(figure, left + width / 2, bottom - 27, below, "center")
    else:
        axes.set_xticks([])
    return axes


def stacked(titles: Sequence[str], height: float, below: str) -> tuple[Figure, list[Axes]]:
    """Panels of one height, one above another, over one x axis."""
    pitch = height + GAP
    figure = new_figure(pitch * len(titles) + BOTTOM - 5)
    panels = [
        panel(
            figure, (LEFT, BOTTOM + pitch * row, PANEL_WIDTH, height), title, "" if row else below
        )
        for row, title in zip(reversed(range(len(titles))), titles, strict=True)
    ]
    return figure, panels


def finished(figure: Figure, keys: Sequence[tuple[str, str]] = ()) -> Plot:
    buffer = io.StringIO()
    FigureCanvasSVG(figure).print_svg(buffer, metadata=dict.fromkeys(("Creator", "Date")))  # type: ignore[no-untyped-call]
    body = buffer.getvalue().partition("</defs>")[2]
    # The figures share a page, where their groups' ids would clash. Text cannot hold a "<".
    body = re.sub(r'<g id="[^"]*"', "<g", body)
    return Plot(f'<svg viewBox="0 0 {WIDTH:g} {figure.bbox.height:g}">{body}', keys)


def _tick(value: float, _: int) -> str:
    return f"{value:z,.9g}" if abs(value) > 1e-12 else "0"
