"""A family of bridges, and the ranges that its members lie in."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from pipeline.errors import InputError
from pipeline.girder.search.reference import depth_range
from pipeline.girder.study import Range, Study
from pipeline.study.document import Document
from pipeline.study.girder.build import girder_study
from pipeline.study.girder.family import Geometry, block_ends_are_fixed
from pipeline.study.girder.proposals import spans_mirror
from pipeline.study.girder.schedules import sheet_paths
from pipeline.study.girder.tables import GirderFile
from pipeline.study.reading import judge, read_table
from pipeline.study.units import Unit

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Extent:
    """A range, with the name and the unit by which the user knows it."""

    name: str
    range: Range
    unit: Unit

    @property
    def text(self) -> str:
        low, high = self.range.low, self.range.high
        if low == high:
            return self.unit.show(low)
        return f"{self.unit.number(low)} to {self.unit.show(high)}"

    def require(self, value: float) -> None:
        if not self.range.low * (1 - _ROUNDING) <= value <= self.range.high * (1 + _ROUNDING):
            raise InputError(
                f"A {self.name} of {self.unit.show(value)} is outside the trained range, "
                f"{self.text}. Stay within it, or train a family with a wider range."
            )


@dataclass(frozen=True)
class Family:
    document: Document
    given_spans: tuple[float, ...]
    spans: Extent
    girder_spacings: Range | None  # None: as in the file
    deck_widths: Range | None
    units: dict[str, Unit]  # of "girder spacing", "deck width" and "web depth"
    sheets: dict[str, Path]  # by the key that names each

    def member(
        self,
        spans: tuple[float, ...],
        girder_spacing: float | None = None,
        deck_width: float | None = None,
        document: Document | None = None,
    ) -> Study:
        """Validated as any study is. `document` stands in for the family's own."""
        geometry = Geometry(spans, self.spans.range, girder_spacing, deck_width)
        return girder_study(replace(document or self.document, faults=[]), geometry=geometry)

    def spans_text(self, spans: tuple[float, ...]) -> str:
        unit = self.spans.unit
        return f"{' + '.join(map(unit.number, spans))} {unit.label}"

    @cached_property
    def longest(self) -> Study:
        return self.member((self.spans.range.high,) * len(self.given_spans))

    @property
    def free_spans(self) -> int:
        count = len(self.given_spans)
        return (count + 1) // 2 if self.longest.symmetric else count

    @cached_property
    def extents(self) -> dict[str, Extent]:
        """A girder spacing that was only proposed follows the deck's width, and so has none."""
        return {extent.name: extent for extent in (self.spans, *self._other_extents())}

    def _other_extents(self) -> Iterator[Extent]:
        bridge = self.longest.bridge
        follows = any(i.default and "girder_spacing" in i.key for i in self.longest.inputs)
        ranges = {"web depth": depth_range(self.longest)}
        ranges["deck width"] = self.deck_widths or Range(bridge.deck.width, bridge.deck.width)
        if self.girder_spacings or not (follows and self.deck_widths):
            spacing = bridge.girder_spacing
            ranges["girder spacing"] = self.girder_spacings or Range(spacing, spacing)
        yield from (Extent(name, limits, self.units[name]) for name, limits in ranges.items())

    def require_within(
        self, spans: tuple[float, ...], girder_spacing: float | None, deck_width: float | None
    ) -> None:
        count = len(self.given_spans)
        if len(spans) != count:
            raise InputError(
                f"The family has {count} span{'s' * (count > 1)}, each {self.spans.text}, and "
                f"{len(spans)} {'was' if len(spans) == 1 else 'were'} given. Give each span."
            )
        for span in spans:
            self.spans.require(span)
        if self.longest.symmetric and not spans_mirror(spans):
            raise InputError(
                f"The family is symmetric, so its spans, each {self.spans.text}, must be the same "
                "from both ends. Mirror them, or train a family with symmetric = false."
            )
        for name, value in (("girder spacing", girder_spacing), ("deck width", deck_width)):
            if value is not None and name in self.extents:
                self.extents[name].require(value)
        if girder_spacing is not None and girder_spacing <= 0:
            raise InputError("The girder spacing must be above 0.")


def family_of(document: Document) -> Family:
    """Raises InputError unless its shortest and longest members are both sound."""
    file = read_table(GirderFile, document)
    if not file.gives("family"):
        mend = "Add [family] with span_range_m = [least, greatest]"
        document.refuse(("family",), "missing, so this is a study of one bridge", mend)
    judge(block_ends_are_fixed, file)
    document.stop_if_faulty()
    ranges = file.family
    assert ranges is not None
    units = {
        "girder spacing": file.bridge.unit("girder_spacing", ranges.unit("girder_spacing_range")),
        "deck width": file.deck.unit("width"),
        "web depth": file.bridge.unit("web_depths"),
    }
    family = Family(
        document,
        file.bridge.spans,
        Extent("span", ranges.span_range, ranges.unit("span_range")),
        ranges.girder_spacing_range,
        ranges.deck_width_range,
        units,
        {key: path.absolute() for key, path in sheet_paths(file).items()},
    )
    for span in (ranges.span_range.high, ranges.span_range.low):
        try:
            family.member((span,) * len(family.given_spans))
        except InputError as error:
            raise InputError(f"With spans of {family.spans.unit.show(span)}: {error}") from None
    # Members are also made in the flow's process, which has another working folder.
    document = replace(document, file=str(Path(document.file).absolute()))
    return replace(family, document=document)
