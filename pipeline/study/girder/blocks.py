"""The blocks and grades of a girder study: their names, their places, and what they may be."""

from collections.abc import Iterable, Mapping

from checks import steels
from checks.steels import Steel
from pipeline.study.faults import choose_from
from pipeline.study.girder.rules import ROUNDING
from pipeline.study.girder.tables import (
    SHORTEST_BLOCK_M,
    BlockTable,
    BridgeTable,
    GirderFile,
    GradeTable,
)
from pipeline.study.keys import Unreadable
from pipeline.study.text import folded, plain


def same_name(name: str, known: Iterable[str]) -> str | None:
    """The known name that is spelt so, or else the only one that differs just in case or width."""
    names = list(known)
    alike = [other for other in names if folded(other) == folded(name)]
    return name if name in names else alike[0] if len(alike) == 1 else None


def end_after(start: float, length: float) -> float:
    return round(start + length, 6)  # so that a sum of decimal lengths is a decimal


def steel_of(grade: GradeTable) -> Steel:
    if grade.strength is not None and grade.steel is None:
        return steels.fixed_yield(grade.strength)
    if grade.steel is None:
        grade.refuse("strength", "missing", 'Give a yield, or a steel such as steel = "SM490Y"')
    elif grade.strength is not None:
        grade.refuse("steel", "the grade has a yield too", "Keep one")
    else:
        try:
            return steels.named_steel(plain(grade.steel))
        except ValueError as error:
            grade.refuse("steel", str(error), "Name a known steel, or give yield_mpa instead")
    raise Unreadable("steel")


def grades_are_given(file: GirderFile) -> None:
    if not file.gives("grades") and not file.gives("prices_file") and not file.grades:
        file.refuse("grades", "missing", "Add [grades], with lines like A = { yield_mpa = 355 }")


def name_blocks(file: GirderFile) -> None:
    seen = set()
    for number, block in enumerate(file.blocks, 1):
        block.name = block.name or str(number)
        if block.name in seen:
            block.refuse("name", f'another block is named "{block.name}"', "Give each its own name")
        seen.add(block.name)


def place_blocks(file: GirderFile) -> list[tuple[float, float]]:
    """Each block's start and end. The last ends exactly where the blocks must."""
    ends = [0.0]
    for block in file.blocks:
        ends.append(_end(block, ends[-1]))
    if not file.blocks:
        raise Unreadable("blocks")
    bridge, last = file.bridge, file.blocks[-1]
    length = sum(bridge.spans) / (2 if bridge.symmetric else 1)
    slack = ROUNDING + len(file.blocks)
    if abs(ends[-1] - length) > slack:
        total, due = bridge.show("spans", ends[-1]), bridge.show("spans", length)
        whole = "half of the symmetric bridge" if bridge.symmetric else "the bridge"
        cause = f"the blocks add up to {total}, but {whole} is {due} long"
        mend = "Correct the blocks' lengths or the spans"
        if abs(ends[-1] - length * (2 if bridge.symmetric else 0.5)) <= slack:
            mend += f", or set symmetric = {str(not bridge.symmetric).lower()}"
        hint = file.origin.document.comma_hint(bridge.path("spans"))
        last.refuse("end" if last.gives("end") else "length", cause + hint, mend)
    return list(zip(ends[:-1], [*ends[1:-1], length], strict=True))


def _end(block: BlockTable, start: float) -> float:
    if block.start is not None and abs(block.start - start) > ROUNDING:
        cause = f"the blocks before it end at {block.show('start', start)}"
        block.refuse("start", cause, "List the blocks from the left, with no gap or overlap")
    if block.end is None:
        if block.length is None:
            block.refuse("length", "missing", "Give the block's length, or its end_m")
            raise Unreadable("length")
        return end_after(start, block.length)
    if block.length is not None and abs(start + block.length - block.end) > ROUNDING:
        cause = f"the length puts the end at {block.show('end', start + block.length)}"
        block.refuse("end", cause, "Make the two agree, or keep one")
    elif block.end - start < 1000 * SHORTEST_BLOCK_M - 1e-6:
        cause = (
            f"the block starts at {block.show('end', start)}, so is under {SHORTEST_BLOCK_M} m long"
        )
        block.refuse("end", cause, "Lengthen it, or join it to its neighbour")
    return block.end


def resolve_grades(block: BlockTable, file: GirderFile) -> None:
    """Spell a block's grades as [grades] does."""
    known = list(file.grades)
    if not known:
        return
    block.grades = block.grades or tuple(known)
    for key in ("grades", "web_grades"):
        names = getattr(block, key) or ()
        found = [same_name(name, known) for name in names]
        for name, match in zip(names, found, strict=True):
            if match is None:
                block.refuse(key, f'"{name}" is not in [grades]', choose_from(name, known))
        if names and None not in found:
            setattr(block, key, tuple(dict.fromkeys(found)))
    if len(block.grades) == 1 and block.web_grades == block.grades:
        block.web_grades = None  # not a hybrid


def plates_are_made(block: BlockTable, file: GirderFile, known: Mapping[str, Steel]) -> None:
    """Every grade on offer comes in the thickness that is given, or in the least that is tried."""
    flanges, webs = block.grades or (), block.web_grades or block.grades or ()
    for key, bound, names in (
        ("top_flange", "flange_thickness", flanges),
        ("bottom_flange", "flange_thickness", flanges),
        ("web", "web_thickness", webs),
    ):
        size = getattr(block, key)
        table, name = (block, key) if size else (file.bounds, bound)
        thickness = size[1] if isinstance(size, tuple) else size or getattr(file.bounds, bound).low
        for grade in names:
            if grade in known and thickness > (most := known[grade].greatest_thickness):
                cause = (
                    f"{table.show(name, thickness)} is thicker than grade {grade} "
                    f"({known[grade].name}) comes, {table.show(name, most)}"
                )
                table.refuse(name, cause, "Use a thinner plate or another steel")


def grades_in_use(file: GirderFile) -> list[str]:
    used = {name for b in file.blocks for name in (*(b.grades or ()), *(b.web_grades or ()))}
    return [name for name in file.grades if name in used]


def prices_suit_objective(file: GirderFile) -> None:
    priced = any(grade.price is not None for grade in file.grades.values())
    file.objective = file.objective or {"material-cost" if priced else "weight": 1.0}
    for name in grades_in_use(file) if {"material-cost", "total-cost"} & {*file.objective} else ():
        if file.grades[name].price is None:
            mend = 'Give its price, or set objective = "weight"'
            file.grades[name].refuse("price", "missing, and the objective is a cost", mend)


def trade_off_has_two_sides(file: GirderFile) -> None:
    if list(file.objective or ()) == [file.trade_off]:
        mend = "Give the grades prices and make the objective a cost, or remove trade_off"
        file.refuse("trade_off", f"the objective is {file.trade_off} too", mend)
    depths = file.bridge.web_depths
    if file.trade_off == "depth" and isinstance(depths, tuple) and len(depths) == 1:
        mend = "Give a list or a range of web depths, or remove trade_off"
        file.refuse("trade_off", "the study has only one web depth", mend)


def is_sized(block: BlockTable) -> None:
    mend = "or use `twingirder run` to search for it"
    for key in ("top_flange", "web", "bottom_flange"):
        if getattr(block, key) is None:
            block.refuse(key, "missing, and a design gives every size", f"Give it, {mend}")
    for key in ("grades", "web_grades"):
        if len(getattr(block, key) or ()) > 1:
            block.refuse(key, "a design has one grade here", f'Write {key[:-1]} = "NAME", {mend}')


def has_one_stiffening(table: BlockTable | BridgeTable) -> None:
    for key in ("stiffener_spacing", "longitudinal_stiffeners"):
        if isinstance(getattr(table, key), tuple | str):
            mend = "Give one number, or use `twingirder run` to search for it"
            table.refuse(key, "a design leaves no choice here", mend)


def has_one_depth(file: GirderFile) -> None:
    depths = file.bridge.web_depths
    if depths is not None and not (isinstance(depths, tuple) and len(depths) == 1):
        mend = "Give one number, or use `twingirder run` to search for it"
        file.bridge.refuse("web_depths", "a design has one web depth", mend)
