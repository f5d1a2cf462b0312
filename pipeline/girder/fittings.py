"""Where one girder's studs and stiffeners go. Its schedules and its price both count these."""

from dataclasses import dataclass
from itertools import groupby
from math import ceil

import numpy as np

from checks.arrays import Array, Index
from checks.girder import Stiffeners, Studs
from checks.layout import SNAP, Layout


@dataclass(frozen=True)
class StudZone:
    start: float
    end: float
    per_row: int
    pitch: float

    @property
    def rows(self) -> int:
        return ceil((self.end - self.start) / self.pitch - 1e-6)


def stud_zones(layout: Layout, studs: Studs) -> list[StudZone]:
    """Between two check points the closer of their two pitches holds."""
    x = layout.x
    if not studs.per_row.any():
        return []
    density = studs.per_row / studs.pitch
    gaps = [(i, max(i, i + 1, key=lambda at: density[at])) for i in np.flatnonzero(np.diff(x))]
    zones = []
    for (per_row, pitch), group in groupby(
        gaps, lambda g: (studs.per_row[g[1]], studs.pitch[g[1]])
    ):
        starts = [start for start, _ in group]
        if per_row:
            zones.append(StudZone(x[starts[0]], x[starts[-1] + 1], int(per_row), float(pitch)))
    return zones


def transverse_stiffeners(layout: Layout, sizes: Stiffeners) -> tuple[Array, Index]:
    """Their places and pieces. One that stands at a splice is the larger of the two pieces'."""
    x = np.setdiff1d(layout.stiffeners, layout.supports)
    left, right = (np.searchsorted(layout.splices, x + shift) - 1 for shift in (-SNAP, SNAP))
    area = sizes.transverse_width * sizes.transverse_thickness
    inner = np.where(x < layout.supports[-1] / 2, right, left)  # so that mirror images agree
    larger = np.where(area[right] > area[left], right, left)
    return x, np.where(area[right] == area[left], inner, larger)
