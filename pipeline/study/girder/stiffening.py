"""A block's stiffeners: as given, or the choices that are left to the search."""

from collections.abc import Iterable, Sequence
from math import ceil

import numpy as np

from pipeline.girder.study import Range
from pipeline.study.girder.tables import BlockTable, GirderFile
from pipeline.study.keys import Unreadable
from pipeline.study.units import System

CLOSEST = 500.0
# Panel length over web depth: the closest worth trying, and the longest that every code counts.
CLOSE_ASPECT, SOUND_ASPECT, WIDE_ASPECT = 0.5, 1.5, 3.0
MOST_DIVISIONS = 4  # tried beside the undivided bay
# The other codes count one longitudinal stiffener on a side.
MOST_LONGITUDINAL = {"jshb-2017": 2, "jshb-1996": 2}
_ROUND_UP = {"SI": 1.0, "US": 3.048}


def stiffening_of(block: BlockTable, file: GirderFile, system: System) -> dict[str, object]:
    """The fields of a `Block`. The search starts from the plain ones."""
    assert block.stiffener_spacing is not None and block.longitudinal_stiffeners is not None
    spacing, spacings = spacings_of(block.stiffener_spacing, file, system)
    ribs = block.longitudinal_stiffeners
    if isinstance(ribs, str):
        ribs = tuple(range(MOST_LONGITUDINAL.get(file.code, 1) + 1))
    counts = tuple(sorted(set(ribs))) if isinstance(ribs, tuple) else (ribs,)
    return {
        "stiffener_spacing": spacing,
        "stiffener_choices": spacings,
        "longitudinal_stiffeners": counts[0],
        "longitudinal_choices": counts if len(counts) > 1 else (),
    }


def spacings_of(
    given: float | tuple[float, ...] | str, file: GirderFile, system: System
) -> tuple[float, tuple[float, ...]]:
    """The spacing to start from, and the choices, widest first, if there are several."""
    if not isinstance(given, tuple | str):
        return given, ()
    bridge, depths = file.bridge, depth_range(file)
    if depths is None:
        raise Unreadable("web_depths")
    bays = [span / _parts(span, bridge.cross_beam_spacing) for span in bridge.spans]
    offered = _even_divisions(max(bays), depths, system) if isinstance(given, str) else given
    choices = _distinct(offered, bays)
    sound = [spacing for spacing in choices if spacing <= SOUND_ASPECT * depths.low]
    return sound[0] if sound else choices[-1], choices if len(choices) > 1 else ()


def depth_range(file: GirderFile) -> Range | None:
    depths = file.bridge.web_depths
    return Range(min(depths), max(depths)) if isinstance(depths, tuple) else depths


def _parts(length: float, limit: float) -> int:
    return max(1, ceil(length / limit - 1e-6))


def _even_divisions(bay: float, depths: Range, system: System) -> list[float]:
    most = max(1, int(bay // max(CLOSE_ASPECT * depths.low, CLOSEST)))
    fewest = min(max(2, _parts(bay, WIDE_ASPECT * depths.high)), most)
    counts = list(range(fewest, most + 1))
    if len(counts) > MOST_DIVISIONS:
        counts = np.rint(np.geomspace(fewest, most, MOST_DIVISIONS)).astype(int).tolist()
    step = _ROUND_UP[system]
    return [round(step * ceil(bay / count / step - 1e-9), 6) for count in (1, *counts)]


def _distinct(spacings: Iterable[float], bays: Sequence[float]) -> tuple[float, ...]:
    """Of limits that divide every bay alike, the least."""
    widest_first = sorted(spacings, reverse=True)
    return tuple({tuple(_parts(bay, s) for bay in bays): s for s in widest_first}.values())
