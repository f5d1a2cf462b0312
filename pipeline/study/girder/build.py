"""A girder study's document as a `Study`, or as a `Design`."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from checks import code as codes
from checks.bridge import STEEL_MODULUS, Bridge, Deck, Loads, PermitVehicle, Rules
from checks.check import Notice
from checks.steels import Steel
from pipeline.girder.rates import Rates
from pipeline.girder.shop import Shop
from pipeline.girder.study import (
    Block,
    CrossBeam,
    Design,
    Grade,
    Input,
    SizeBounds,
    SizedBlock,
    Study,
)
from pipeline.study.document import Document
from pipeline.study.girder import blocks, family, proposals, shop
from pipeline.study.girder.rules import RULES
from pipeline.study.girder.schedules import attach_sheets
from pipeline.study.girder.stiffening import stiffening_of
from pipeline.study.girder.tables import DeckTable, GirderFile
from pipeline.study.keys import Unreadable
from pipeline.study.reading import inputs_of, judge, read_table, record, system_of
from pipeline.study.units import UNITS


def girder_study(
    document: Document, *, sized: bool = False, geometry: family.Geometry | None = None
) -> Study:
    """With `sized`, it must leave nothing to search. With `geometry`, it is a family's member."""
    file = read_table(GirderFile, document)
    unread = attach_sheets(file)
    system = system_of(file)
    if geometry:
        document.stop_if_faulty()
        judge(family.reshape, file, system, geometry)
        document.stop_if_faulty()
    else:
        for proposal in proposals.PROPOSALS:
            judge(proposal, file, system, sized)
    for rule in (*RULES, blocks.grades_are_given, blocks.name_blocks):
        judge(rule, file)
    judge(shop.least_sizes_bound_the_search, file)
    judge(shop.stock_lies_within_bounds, file, system)
    steels = _steels(file)
    judge(_judge_blocks, file, steels, sized)
    judge(blocks.prices_suit_objective, file)
    judge(blocks.trade_off_has_two_sides, file)
    places: list[tuple[float, float]] = []
    with suppress(Unreadable):
        places = blocks.place_blocks(file)
    judge(shop.pieces_ship, file, places)
    document.stop_if_faulty()

    code = codes.design_code(file.code)
    _fill_defaults(file, code)
    bridge = _bridge(file)
    notices = [*proposals.notices(file), *_unpriced_stiffeners(file)]
    notices += _notices(file, code, bridge, steels)
    document.stop_if_faulty()
    return record(
        Study,
        file,
        file.bridge,
        file.mesh,
        bridge=bridge,
        grades={n: record(Grade, grade, steel=steels[n]) for n, grade in file.grades.items()},
        blocks=tuple(
            record(
                Block,
                block,
                start=start,
                end=end,
                field_piece=block.field_piece or "",
                **stiffening_of(block, file, system),
            )
            for block, (start, end) in zip(file.blocks, places, strict=True)
        ),
        bounds=record(SizeBounds, file.bounds),
        cross_beam=record(CrossBeam, file.cross_beam),
        catalogue=shop.catalogue_of(file, system),
        shop=record(Shop, file.shop),
        rates=record(Rates, file.rates),
        units=system,
        inputs=tuple(Input(*line) for line in inputs_of(file, system)),
        notices=(*unread, *family.notices(file, geometry), *notices),
    )


def girder_design(document: Document) -> tuple[Study, Design]:
    study = girder_study(document, sized=True)
    return study, design_of(study)


def design_of(study: Study) -> Design:
    """The one design that a sized study allows."""
    assert isinstance(study.web_depths, tuple)
    return Design(study.web_depths[0], tuple(map(_sized_block, study.blocks)))


def _sized_block(block: Block) -> SizedBlock:
    assert block.top_flange and block.web and block.bottom_flange
    return SizedBlock(
        block.name,
        block.start,
        block.end,
        block.grades[0],
        (block.web_grades or block.grades)[0],
        *block.top_flange,
        block.web,
        *block.bottom_flange,
        block.stiffener_spacing,
        block.longitudinal_stiffeners,
    )


def _steels(file: GirderFile) -> dict[str, Steel]:
    steels = {}
    with suppress(Unreadable):
        for name, grade in file.grades.items():
            with suppress(Unreadable):
                steels[name] = blocks.steel_of(grade)
    return steels


def _judge_blocks(file: GirderFile, steels: Mapping[str, Steel], sized: bool) -> None:
    for block in file.blocks:
        judge(blocks.resolve_grades, block, file)
        judge(blocks.plates_are_made, block, file, steels)
        if sized:
            judge(blocks.is_sized, block)
            judge(blocks.has_one_stiffening, block)
    if sized:
        judge(blocks.has_one_depth, file)
        judge(blocks.has_one_stiffening, file.bridge)


def _fill_defaults(file: GirderFile, code: codes.Code) -> None:
    """The defaults that follow from other keys."""
    bridge, deck = file.bridge, file.deck
    if file.name is None:
        file.name = Path(file.origin.document.file).stem
    if deck.modular_ratio is None:
        deck.modular_ratio = STEEL_MODULUS / (deck.modulus or _concrete_modulus(deck))
    if deck.cracked_fraction is None:
        deck.cracked_fraction = code.cracked_fraction
    bridge.stiffener_spacing = bridge.stiffener_spacing or bridge.cross_beam_spacing
    for block in file.blocks:
        block.stiffener_spacing = block.stiffener_spacing or bridge.stiffener_spacing
        if block.longitudinal_stiffeners is None:
            block.longitudinal_stiffeners = bridge.longitudinal_stiffeners


def _unpriced_stiffeners(file: GirderFile) -> list[Notice]:
    given = [s for b in file.blocks for s in (b.stiffener_spacing, b.longitudinal_stiffeners)]
    counted = {"total-cost", "co2"} & set(file.objective or ())
    if counted or not any(isinstance(value, tuple | str) for value in given):
        return []
    text = (
        "The search chooses the stiffeners, but the objective counts only webs and flanges, so "
        'it takes them as free. objective = "total-cost" prices them.'
    )
    return [Notice("warning", "objective", text)]


def _concrete_modulus(deck: DeckTable) -> float:
    """AASHTO LRFD Eq. 5.4.2.4-1, in ksi and kcf. The bars are taken as 0.005 kcf of the weight."""
    ksi, kcf = float(UNITS["ksi"].size), float(UNITS["kcf"].size)
    weight = min(0.145, deck.unit_weight / kcf - 0.005)
    return float(120_000 * weight**2 * (deck.strength / ksi) ** 0.33 * ksi)


def _bridge(file: GirderFile) -> Bridge:
    loads = file.loads
    return record(
        Bridge,
        file.bridge,
        deck=record(Deck, file.deck, file.bridge),
        loads=record(
            Loads,
            loads,
            pours=tuple(pour.stretches for pour in loads.pours),
            permit=record(PermitVehicle, loads.permit) if loads.permit else None,
        ),
        rules=record(Rules, file.checks),
    )


def _notices(
    file: GirderFile, code: codes.Code, bridge: Bridge, steels: Mapping[str, Steel]
) -> tuple[Notice, ...]:
    """What the code says of the bridge. Its refusals join the file's faults."""
    used = blocks.grades_in_use(file)
    yields = {name: max(strength for _, strength in steels[name].steps) for name in used}
    notices = tuple(code.scope(bridge, yields))
    for notice in notices:
        if notice.level == "refusal":
            cause = f"{notice.text.rstrip('.')} ({file.code}, {notice.clause})"
            file.refuse("code", cause, "Change that input, or use a code that covers it")
    return notices
