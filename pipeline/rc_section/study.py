"""The keys of a reinforced-concrete study, read and judged."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from checks.rc_section import SectionRules
from pipeline.rc_section.beam import Beam, Rates
from pipeline.study.document import Document
from pipeline.study.keys import Key, Table, one_of
from pipeline.study.plain import Heading, NotNegative, PlainFile, Positive, Real, heading_of
from pipeline.study.reading import judge, read_table, record

FINEST = 1e-6  # a grid or a step, over the section's height


class MaterialTable(Table):
    allowable_concrete: Annotated[Positive, Key("The allowable stress in compression.")]
    allowable_steel: Annotated[Positive, Key("The allowable stress.")]
    modular_ratio: Annotated[Positive, Key("The steel's modulus over the concrete's.")]


class SectionTable(Table):
    cover_tension: Annotated[Positive, Key("From the face to the tension steel's centroid.")]
    cover_compression: Annotated[NotNegative, Key("From the face to the other steel's centroid.")]
    compression_share: Annotated[NotNegative, Key("Compression steel over tension steel.")]
    min_aspect: Annotated[Positive, Key("The least height over width.")]
    max_aspect: Annotated[Positive, Key("The greatest height over width.")]


class CostTable(Table):
    steel: Annotated[NotNegative, Key("Per length of beam and area of steel.")]
    concrete: Annotated[NotNegative, Key("Per length of beam and area of section.")]
    formwork: Annotated[NotNegative, Key("Per length of beam and of formed perimeter.")]


class OptionsTable(Table):
    """A value that cannot be used is refused only if the study's method needs it."""

    grid: Annotated[Real | None, Key("Sizes are multiples of this.")] = None
    step: Annotated[Real | None, Key("Of the walk.")] = None
    start: Annotated[
        tuple[Real, ...] | None, Key("Of the walk: [b, h].", unset="from the moment")
    ] = None


class SectionFile(PlainFile):
    method: Annotated[
        str, one_of("walk", "grid", "continuous"), Key('"walk", "grid" or "continuous".')
    ]
    moment: Annotated[Positive, Key("The design bending moment.")]
    material: Annotated[MaterialTable, Key("The allowable stresses and the modular ratio.")]
    section: Annotated[SectionTable, Key("The covers, the steel's share and the aspects.")]
    cost: Annotated[CostTable, Key("The rates for steel, concrete and formwork.")]
    options: Annotated[OptionsTable, Key("The methods' settings.")] = Field(
        default_factory=lambda: OptionsTable()
    )


@dataclass(frozen=True)
class Study:
    heading: Heading
    beam: Beam
    grid: float | None
    step: float | None
    start: tuple[float, float] | None
    ignored: tuple[str, ...]  # why options for the other methods could not be used


def study_of(document: Document) -> Study:
    file = read_table(SectionFile, document)
    for rule in (_judge_share, _judge_cover, _judge_aspects, _judge_cost, _judge_missing):
        judge(rule, file)
    document.stop_if_faulty()
    rules = record(SectionRules, file.material, file.section)
    beam = record(Beam, file, file.section, rules=rules, rates=record(Rates, file.cost))
    if beam.rules.depth(beam.heights()[0]) < FINEST * rules.cover_tension:
        cause = f"{beam.moment:g} needs next to no depth beyond the cover"
        file.refuse("moment", cause, "Give the moment, the stresses and the covers in one system")
    options, ignored = file.options, {}
    for key, cause, mend in _unusable(options, beam.heights()[0]):
        if key in _used(file):
            options.refuse(key, cause, mend)
        ignored[key] = f"options.{key} is ignored: {cause}."
    document.stop_if_faulty()
    start = None if "start" in ignored else options.start
    return Study(
        heading_of(file, "rc-section", file.method),
        beam,
        None if "grid" in ignored else options.grid,
        None if "step" in ignored else options.step,
        (start[0], start[1]) if start else None,
        tuple(ignored.values()),
    )


def _judge_cover(file: SectionFile) -> None:
    if file.section.compression_share and not file.section.cover_compression:
        cause = "0 puts the compression steel's centroid on the face"
        file.section.refuse("cover_compression", cause, "Give a number above 0")


def _judge_share(file: SectionFile) -> None:
    if (share := file.section.compression_share) >= 1:
        mend = "Give a fraction, such as 0.25"
        file.section.refuse("compression_share", f"{share:g} is not below 1", mend)


def _judge_aspects(file: SectionFile) -> None:
    least, most = file.section.min_aspect, file.section.max_aspect
    if least > most:
        cause = f"{least:g} is above max_aspect, {most:g}, so no section can meet both"
        file.section.refuse("min_aspect", cause, "Lower it, or raise max_aspect")


def _judge_cost(file: SectionFile) -> None:
    if not (file.cost.steel or file.cost.concrete or file.cost.formwork):
        file.refuse("cost", "every rate is zero, so no section is cheapest", "Give a rate above 0")


def _used(file: SectionFile) -> tuple[str, ...]:
    if file.method == "walk":
        return "step", "start" if file.options.gives("start") else "grid"
    return ("grid",) if file.method == "grid" else ()


def _judge_missing(file: SectionFile) -> None:
    for key in _used(file):
        if getattr(file.options, key) is None:
            cause = f'missing, and the method "{file.method}" needs it'
            file.options.refuse(key, cause, "Add it under [options], as a length")


def _unusable(options: OptionsTable, height: float) -> Iterator[tuple[str, str, str]]:
    for key in ("grid", "step"):
        size = getattr(options, key)
        if size is not None and size <= 0:
            yield key, f"{size:g} is not above zero", "Give a length above 0"
        elif size is not None and size < FINEST * height:
            cause = f"{size:g} is under a millionth of the section's height, about {height:.3g}"
            yield key, cause, 'Give a larger one, or use the method "continuous"'
    if options.start is not None and (len(options.start) != 2 or min(options.start) <= 0):
        yield "start", "it is not a width and a height, both above zero", "Write it as [b, h]"
