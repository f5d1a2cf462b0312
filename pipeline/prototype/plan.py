"""Which of a family's bridges to solve: spread evenly at first, then where the error is."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

import surrogate
from checks.arrays import Array, Index
from checks.steels import fixed_yield
from pipeline.errors import InputError
from pipeline.girder.search.reference import depth_range, reference_design, size_limits
from pipeline.girder.search.surfaces import NOMINAL, SCATTER
from pipeline.girder.sizes import Pieces, sizes_of
from pipeline.girder.study import Design, Grade, Range, Study
from pipeline.prototype.family import Family
from surrogate.surface import squared_distances

# Users ask for the ends of a range, so this share of the samples lies on each of them.
_ON_EACH_END = 0.06
_STOUTNESS = 0.25  # a logarithm, on every size at once: other steels than the family's are covered
_TOP_FLANGES = -0.45, 0.2  # the same, on every top flange: codes differ in what the pour asks
_YIELD = 355.0  # only stiffeners feel it
_MOST_REFUSED = 0.8


@dataclass(frozen=True, eq=False)
class Sample:
    study: Study  # a member, in one steel
    design: Design


def samples(family: Family, count: int, seed: int) -> list[Sample]:
    """Fewer than `count` where ranges hold bridges that can't be, such as girders off the deck."""
    size = family.free_spans + 5 + 7 * len(family.longest.blocks)
    found = list(_sound(family, surrogate.sample(np.zeros(size), np.ones(size), count, seed)))
    if len(found) <= (1 - _MOST_REFUSED) * count:
        raise InputError(
            f"{family.document.file}: only {len(found)} of {count} bridges drawn from the ranges "
            "in [family] could be built. Make the girder spacings suit the deck widths."
        )
    return found


def where_error_is(pool: Array, solved: Array, errors: Array, count: int) -> Index:
    """Rows of `pool`: those far from any sample, and nearest to ones that are badly predicted.

    After the CV-Voronoi rule of Xu, Liu, Wang and Jiang, J. Mech. Des. 136 (2014).
    """
    spread = np.ptp(np.vstack([pool, solved]), axis=0)
    pool, solved = (rows / np.where(spread > 1e-9, spread, np.inf) for rows in (pool, solved))
    gaps = np.maximum(squared_distances(pool, solved), 0)
    nearest = np.argsort(gaps, axis=1)[:, :3]
    expected, room = errors[nearest].mean(axis=1), gaps.min(axis=1)
    chosen: list[int] = []
    for _ in range(min(count, len(pool))):
        chosen.append(int(np.argmax(expected**2 * room)))
        room = np.minimum(room, ((pool - pool[chosen[-1]]) ** 2).sum(axis=1))
    return np.unique(chosen)


def _sound(family: Family, points: Array) -> Iterator[Sample]:
    for point in points:
        with suppress(InputError):
            yield _sample(family, point)


def _sample(family: Family, point: Array) -> Sample:
    """From a point of the unit cube."""
    spans, (spacing, width, depth, stoutness, top), by_block = np.split(
        point, [family.free_spans, family.free_spans + 5]
    )
    left = [_within(family.spans.range, share) for share in spans]
    mirrored = left[: len(family.given_spans) - len(left)][::-1]
    study = family.member(
        (*left, *mirrored),
        _within(family.girder_spacings, spacing) if family.girder_spacings else None,
        _within(family.deck_widths, width) if family.deck_widths else None,
    )
    by_block = by_block.reshape(len(study.blocks), -1)
    blocks = tuple(
        replace(
            block,
            stiffener_spacing=_one_of(block.stiffener_choices, shares[0], block.stiffener_spacing),
            longitudinal_stiffeners=int(
                _one_of(block.longitudinal_choices, shares[1], block.longitudinal_stiffeners)
            ),
        )
        for block, shares in zip(study.blocks, by_block, strict=True)
    )
    study = replace(study, blocks=blocks, grades={NOMINAL: Grade(fixed_yield(_YIELD))})
    web_depth = _within(depth_range(study), depth)
    reference = reference_design(study, web_depth, NOMINAL)
    scatter = SCATTER * (2 * by_block[:, 2:] - 1) + _STOUTNESS * (2 * stoutness - 1)
    scatter[:, :2] += np.interp(top, (0, 1), _TOP_FLANGES)
    sizes = np.clip(np.round(sizes_of(reference) * np.exp(scatter), 1), *size_limits(study))
    return Sample(study, Pieces(study, reference.blocks).design(web_depth, sizes))


def _within(limits: Range, share: float) -> float:
    along = (share - _ON_EACH_END) / (1 - 2 * _ON_EACH_END)
    value = round(limits.low + along * (limits.high - limits.low))
    return float(np.clip(value, limits.low, limits.high))


def _one_of(choices: tuple[float, ...], share: float, otherwise: float) -> float:
    return choices[int(share * len(choices)) % len(choices)] if choices else otherwise
