"""A trained model, and whether it covers a given bridge."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from itertools import chain
from pathlib import Path

import numpy as np

from checks.check import Notice
from pipeline.errors import InputError
from pipeline.girder.search.combinations import as_offered
from pipeline.girder.search.reference import depth_range
from pipeline.girder.solutions import analysis_version
from pipeline.girder.study import Study
from pipeline.prototype.correction import Correction, marks_of
from pipeline.prototype.family import Family
from pipeline.study.units import UNITS

# Only the checks read these, so they may differ from what was trained on.
_NOT_IN_EFFECTS = {"adtt", "load_modifier", "wind_speed", "finishing_machine", "strength"}
_NOT_IN_EFFECTS |= {"bar_yield", "pours"}  # the pours are compared as places
_SAME_PLACE = 0.02  # of the shortest span


@dataclass(frozen=True)
class Errors:
    """As fractions of each effect's peak."""

    mean: float
    worst: float


@dataclass(frozen=True)
class Accuracy:
    """On bridges that were left out of the fit."""

    bridges: int
    moments: Errors
    by_effect: Mapping[str, Errors]
    band: float  # of an estimate's objective, either way, as a fraction


@dataclass(frozen=True, eq=False)
class Model:
    family: Family
    correction: Correction
    accuracy: Accuracy
    samples: int
    analysis_version: str

    @property
    def name(self) -> str:
        return self.family.longest.name

    @property
    def notices(self) -> tuple[Notice, ...]:
        if self.analysis_version == analysis_version():
            return ()
        text = (
            "The model was trained by another version of twingirder, so an estimate's band may "
            "not hold. A verified design is analysed by this version, and is not affected."
        )
        return (Notice("note", "prototype", text),)

    def require_covers(self, study: Study, source: Path | str) -> None:
        """Raises InputError unless the study is a member of the family, but for its steels."""
        family, bridge = self.family, study.bridge
        try:
            family.require_within(bridge.spans, bridge.girder_spacing, bridge.deck.width)
            depths = depth_range(study)
            for depth in (depths.low, depths.high):
                family.extents["web depth"].require(depth)
        except InputError as error:
            raise InputError(f"{source}: {error}") from None
        spacing = bridge.girder_spacing if family.girder_spacings else None
        trained = family.member(bridge.spans, spacing, bridge.deck.width)
        if keys := list(_differences(study, trained)):
            named = "; ".join(_as_trained(key, trained) for key in keys)
            raise InputError(
                f"{source}: the model was trained with other values, which change the forces: "
                f"{named}. Use those of {family.document.file}, or train again."
            )


def _differences(study: Study, trained: Study) -> Iterator[str]:
    given, known = study.bridge, trained.bridge
    pairs = {
        "code": (study.code, trained.code),
        "bridge.symmetric": (study.symmetric, trained.symmetric),
        "bridge.girder_spacing": (given.girder_spacing, known.girder_spacing),
        "bridge.cross_beam_spacing": (study.cross_beam_spacing, trained.cross_beam_spacing),
        "checks.erection_wind": (given.rules.erection_wind, known.rules.erection_wind),
        "mesh.refinement": (study.mesh_refinement, trained.mesh_refinement),
    }
    for table, one, other in (
        ("deck", given.deck, known.deck),
        ("loads", given.loads, known.loads),
        ("cross_beam", study.cross_beam, trained.cross_beam),
    ):
        for name in (field.name for field in fields(one) if field.name not in _NOT_IN_EFFECTS):
            pairs[f"{table}.{name}"] = getattr(one, name), getattr(other, name)
    yield from (key for key, pair in pairs.items() if not _same(*pair))

    near = _SAME_PLACE * min(known.spans)
    if not _same_places(_pour_ends(study), _pour_ends(trained), near):
        yield "loads.pours"
    same_marks = _same_places(_marks(study), _marks(trained), near)
    if len(study.blocks) != len(trained.blocks) or not same_marks:
        yield "blocks"
    elif any(
        not {a.longitudinal_stiffeners, *a.longitudinal_choices}
        <= {b.longitudinal_stiffeners, *b.longitudinal_choices}
        for a, b in zip(study.blocks, trained.blocks, strict=True)
    ):
        yield "bridge.longitudinal_stiffeners"


def _pour_ends(study: Study) -> list[float]:
    """Each pour starts with a mark, so that two ways to group the same stretches differ."""
    pours = study.bridge.loads.pours
    return [end for pour in pours for end in (-1e9, *chain.from_iterable(pour))]


def _marks(study: Study) -> list[float]:
    return list(marks_of(as_offered(study, depth_range(study)).pieces(study).layout))


def _same(one: object, other: object) -> bool:
    """But for the rounding of another system of units."""
    if isinstance(one, float) and isinstance(other, float):
        return bool(np.isclose(one, other, rtol=1e-4, atol=0))
    return one == other


def _same_places(one: list[float], other: list[float], near: float) -> bool:
    return len(one) == len(other) and np.allclose(one, other, rtol=0, atol=near)


def _as_trained(key: str, trained: Study) -> str:
    if key == "blocks":
        unit = UNITS["m"].in_system(trained.units)
        return f"blocks that end at {', '.join(unit.show(block.end) for block in trained.blocks)}"
    found = (line for line in trained.inputs if f"{line.key}_".startswith(f"{key}_"))
    return next((f"{line.key} = {line.value}" for line in found), key)
