"""What must hold between the keys of a girder study. Each rule adds its faults to the file's."""

import re

from pipeline.girder.study import Range
from pipeline.study.document import COMMA_MEND
from pipeline.study.girder.proposals import spans_mirror
from pipeline.study.girder.stiffening import CLOSEST, depth_range
from pipeline.study.girder.tables import GirderFile
from pipeline.study.keys import Table

MOST_ELEMENTS = 400_000
MOST_CROSS_BEAM_DEPTH = 0.55  # of the web's
MOST_OVERHANG = 6000.0
SPAN_OVER_DEPTH = (2.0, 100.0)
ROUNDING = 10.0  # mm by which two positions that were rounded may differ


def spans_have_no_decimal_comma(file: GirderFile) -> None:
    """[52,8] is valid TOML for two spans, but is more likely one of 52.8 m."""
    bridge, document = file.bridge, file.origin.document
    pair = document.tight_commas.get(document.line(bridge.path("spans")) or 0, "")
    if len(bridge.spans) == 2 and re.fullmatch(r"\d\d+,\d", pair):
        mend = f"{COMMA_MEND}, or put a space after the comma if these are two spans"
        bridge.refuse("spans", f'"{pair}" seems to have a decimal comma', mend)


def symmetric_spans_mirror(file: GirderFile) -> None:
    bridge = file.bridge
    if bridge.symmetric and not spans_mirror(bridge.spans):
        cause = "the spans are not the same from both ends"
        cause += file.origin.document.comma_hint(bridge.path("spans"))
        mend = "Correct the spans, or set symmetric = false and give blocks for the whole length"
        bridge.refuse("symmetric", cause, mend)


def roadway_fits_deck(file: GirderFile) -> None:
    deck = file.deck
    if deck.roadway > deck.width + 1e-6:
        cause = f"the roadway, {deck.show('roadway')}, is wider than the deck, {deck.show('width')}"
        deck.refuse("roadway", cause, "Narrow the roadway or widen the deck")


def girders_stand_under_deck(file: GirderFile) -> None:
    bridge, deck = file.bridge, file.deck
    assert bridge.girder_spacing
    overhang = (deck.width - bridge.girder_spacing) / 2
    apart = f"girders {bridge.show('girder_spacing')} apart"
    if overhang < 100:
        cause = f"{apart} stand outside the deck, or at its edges: it is {deck.show('width')} wide"
        bridge.refuse("girder_spacing", cause, "Bring the girders closer or widen the deck")
    elif overhang > min(MOST_OVERHANG, 1.25 * bridge.girder_spacing):
        cause = f"{apart} leave the deck an implausible overhang of {deck.show('width', overhang)}"
        bridge.refuse("girder_spacing", cause, "Move the girders apart or narrow the deck")


def one_modulus(file: GirderFile) -> None:
    if file.deck.gives("modulus") and file.deck.gives("modular_ratio"):
        file.deck.refuse("modulus", "modular_ratio gives this too", "Keep one")


def depth_suits_spans(file: GirderFile) -> None:
    bridge, depths = file.bridge, depth_range(file)
    if depths is None:
        return
    span = max(bridge.spans)
    for depth in (depths.low, depths.high):
        if not SPAN_OVER_DEPTH[0] <= span / depth <= SPAN_OVER_DEPTH[1]:
            web, longest = bridge.show("web_depths", depth), bridge.show("spans", span)
            cause = f"a web {web} deep is implausible for a span of {longest}"
            bridge.refuse("web_depths", cause, "Check both: most are 1/15 to 1/35 of the span")


def cross_beam_fits_web(file: GirderFile) -> None:
    beam, depths = file.cross_beam, depth_range(file)
    if depths is None:
        return
    most = MOST_CROSS_BEAM_DEPTH * depths.low
    if beam.depth is not None and beam.depth > most + 1e-6:
        cause = f"{beam.show('depth')} is over {MOST_CROSS_BEAM_DEPTH} of the least web depth"
        beam.refuse("depth", cause, f"Make it at most {beam.show('depth', most)}")
    if 2 * beam.flange_thickness >= (beam.depth or 0.3 * depths.low):
        beam.refuse(
            "flange_thickness", "the flanges fill the cross beam's depth", "Make them thinner"
        )


def flanges_fit(file: GirderFile) -> None:
    """The two girders' flanges must not meet, nor a top flange stand out from under the deck."""
    spacing = file.bridge.girder_spacing
    assert spacing
    between, under_deck = 0.9 * spacing, file.deck.width - spacing
    if under_deck < 200:
        return  # the girders themselves are refused
    widest = min(between, under_deck)

    def check(table: Table, name: str, width: float, most: float) -> None:
        if width > most + 1e-6:
            room = "the girder spacing" if most == between else "the deck's overhang"
            cause = f"a flange {table.show(name, width)} wide is more than {room} allows"
            table.refuse(name, cause, f"Make it at most {table.show(name, most)}")

    bounds = file.bounds
    if not bounds.gives("flange_width"):
        bounds.flange_width = Range(bounds.flange_width.low, min(bounds.flange_width.high, widest))
    if any(not (block.top_flange and block.bottom_flange) for block in file.blocks):
        check(bounds, "flange_width", bounds.flange_width.high, widest)
    for block in file.blocks:
        if block.top_flange:
            check(block, "top_flange", block.top_flange[0], widest)
        if block.bottom_flange:
            check(block, "bottom_flange", block.bottom_flange[0], between)


def permit_has_its_spacings(file: GirderFile) -> None:
    permit = file.loads.permit
    if permit and len(permit.spacings) != len(permit.axles) - 1:
        cause = f"{len(permit.axles)} axles have {len(permit.spacings)} spacings"
        permit.refuse("spacings", cause, f"Give {len(permit.axles) - 1}")


def pours_cover_deck(file: GirderFile) -> None:
    """Each stretch starts where another ends. Ends within rounding are made to meet exactly."""
    pours, length = file.loads.pours, sum(file.bridge.spans)
    order = sorted((s, p, i) for p, pour in enumerate(pours) for i, s in enumerate(pour.stretches))
    reached = 0.0
    for (start, end), number, index in order:
        pour = pours[number]
        at, to, last = (pour.show("stretches", x) for x in (start, end, reached))
        if end - start < 10 * ROUNDING:
            pour.refuse("stretches", f"{at} to {to} covers no deck", "Write [start, end]")
            return
        if start > reached + ROUNDING:
            pour.refuse("stretches", f"no pour covers {last} to {at}", "Close the gap")
        elif start < reached - ROUNDING:
            cause = f"{at} to {to} overlaps a pour that runs to {last}"
            pour.refuse("stretches", cause, "Pour each part of the deck once")
        end = length if abs(end - length) <= ROUNDING else end
        pour.stretches = (*pour.stretches[:index], (reached, end), *pour.stretches[index + 1 :])
        reached = max(reached, end)
    if order and reached != length:
        pour = pours[order[-1][1]]
        ends = [pour.show("stretches", x) for x in (reached, length)]
        cause = f"the pours end at {ends[0]} and the bridge at {ends[1]}"
        pour.refuse("stretches", cause, "Cover the whole length, even in a symmetric study")


def model_is_not_too_large(file: GirderFile) -> None:
    """About 90 elements a metre, and more where stiffeners or splices cut the mesh finer."""
    bridge, length = file.bridge, sum(file.bridge.spans)
    given = [bridge.stiffener_spacing, *(block.stiffener_spacing for block in file.blocks)]
    spacings = [
        CLOSEST if isinstance(s, str) else min(s) if isinstance(s, tuple) else s for s in given if s
    ]
    closest = min([bridge.cross_beam_spacing, *spacings])
    slices = length / min(closest, 625.0) + len(file.blocks) * (2 if bridge.symmetric else 1)
    elements = round(56 * slices * file.mesh.mesh_refinement**2, -3)
    if elements > MOST_ELEMENTS:
        cause = (
            f"the model would have about {elements:,.0f} elements; the limit is {MOST_ELEMENTS:,}"
        )
        file.mesh.refuse("mesh_refinement", cause, "Refine less, or space the stiffeners wider")


RULES = (
    spans_have_no_decimal_comma,
    symmetric_spans_mirror,
    roadway_fits_deck,
    girders_stand_under_deck,
    one_modulus,
    depth_suits_spans,
    cross_beam_fits_web,
    flanges_fit,
    permit_has_its_spacings,
    pours_cover_deck,
    model_is_not_too_large,
)
