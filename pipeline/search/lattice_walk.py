"""Fujii's gradient walk: the gradient method, cut down to two moves on a lattice.

From an acceptable point, both sizes shrink by a step. From one that is too narrow or too weak,
the width grows by a step. The walk ends at the first point that is too wide.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

Status = Literal["ok", "too-narrow", "too-weak", "too-wide"]


@dataclass(frozen=True)
class Visit:
    b: float
    h: float
    status: Status


def walk(
    start: tuple[float, float], step: float, judge: Callable[[float, float], Status], most: int
) -> list[Visit]:
    """The points visited. If the last is not too wide, the walk was stopped at `most` points."""
    path: list[Visit] = []
    across = up = 0  # whole steps, so that rounding does not build up
    while len(path) < most:
        b, h = tidy(start[0] + across * step), tidy(start[1] + up * step)
        path.append(Visit(b, h, status := judge(b, h)))
        if status == "too-wide":
            break
        across, up = (across - 1, up - 1) if status == "ok" else (across + 1, up)
    return path


def tidy(size: float) -> float:
    """Three steps of 0.1 make 0.3."""
    return float(f"{size:.14g}")
