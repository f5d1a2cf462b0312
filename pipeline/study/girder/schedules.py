"""A girder's plate schedule and price list, as tables in files of their own."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from pathlib import Path

from checks.check import Notice
from pipeline.girder.study import Design, Study
from pipeline.study.csv_out import csv_text
from pipeline.study.document import Document
from pipeline.study.faults import Fault, Place, Refusal
from pipeline.study.girder.tables import (
    MOST_BLOCKS,
    MOST_GRADES,
    BlockTable,
    BridgeTable,
    GirderFile,
    GradeTable,
)
from pipeline.study.grids import Cell
from pipeline.study.keys import Given, Unreadable, Wrong, declared, valid_name
from pipeline.study.reading import read_table
from pipeline.study.sheets import Column, Sheet, read_sheet
from pipeline.study.text import folded
from pipeline.study.units import UNITS

_BLOCK, _GRADE = declared(BlockTable), declared(GradeTable)
_DEPTH = declared(BridgeTable)["web_depths"].key


def _flange_columns(side: str) -> Iterator[Column]:
    for size in ("width", "thickness"):
        names = (f"{side}_{size}", f"{side}_flange_{size}")
        yield Column(names, _BLOCK[f"{side}_flange"].key, second=size == "thickness")


PLATE_COLUMNS = (
    Column(("name", "block", "block_name")),
    Column(("start",), _BLOCK["start"].key),
    Column(("end",), _BLOCK["end"].key),
    Column(("length",), _BLOCK["length"].key),
    Column(("grade", "grades")),
    Column(("web_grade", "web_grades")),
    *_flange_columns("top"),
    Column(("web_depth",), _DEPTH),
    Column(("web_thickness", "web"), _BLOCK["web"].key),
    *_flange_columns("bottom"),
    Column(("stiffener_spacing",), _BLOCK["stiffener_spacing"].key),
    Column(("longitudinal_stiffeners",), _BLOCK["longitudinal_stiffeners"].key),
    Column(("field_piece",)),
)
PRICE_COLUMNS = (
    Column(("grade", "name")),
    Column(("price", "unit_price"), _GRADE["price"].key),
    Column(("steel",)),
    Column(("yield", "yield_strength"), _GRADE["strength"].key),
)


def plates_csv(study: Study, design: Design) -> str:
    """One row a block, in the study's units, as `plates_file` reads it. See `csv_text`."""
    shipped = {block.name: block.field_piece for block in study.blocks if block.field_piece}
    left_out = ("length",) if shipped else ("length", "field_piece")
    columns = [column for column in PLATE_COLUMNS if column.names[0] not in left_out]
    units = [UNITS[c.key.unit if c.key else ""].in_system(study.units) for c in columns]
    header = [f"{c.names[0]}_{u.suffix}".rstrip("_") for c, u in zip(columns, units, strict=True)]
    rows = []
    for block in design.blocks:
        fields = dict(vars(block), web_depth=design.web_depth)
        fields["field_piece"] = shipped.get(block.name, "")
        values = [fields[column.names[0]] for column in columns]
        pairs = zip(values, units, strict=True)
        rows.append([unit.outward(value) if unit.suffix else value for value, unit in pairs])
    return csv_text(["block", *header[1:]], rows)


def attach_sheets(file: GirderFile) -> list[Notice]:
    """Fill the study's grades and blocks from the files that it names."""
    notices = []
    for key, target, columns, attach in (
        ("prices_file", "grades", PRICE_COLUMNS, _attach_prices),
        ("plates_file", "blocks", PLATE_COLUMNS, _attach_plates),
    ):
        try:
            if name := getattr(file, key):
                path = _beside(file, name)
                sheet = read_sheet(path, columns)
                attach(file, sheet, str(path))
                if sheet.ignored:
                    text = (
                        f"These columns of {path.name} were not read: {', '.join(sheet.ignored)}."
                    )
                    notices.append(Notice("note", key, text))
        except (Refusal, Unreadable) as error:
            file.origin.document.faults.extend(getattr(error, "faults", ()))
            file.__dict__.pop(target, None)  # so that no rule judges what was not read
    return notices


def sheet_paths(file: GirderFile) -> dict[str, Path]:
    named = {key: getattr(file, key) for key in ("prices_file", "plates_file")}
    return {key: _beside(file, name) for key, name in named.items() if name}


def _beside(file: GirderFile, name: str) -> Path:
    return Path(file.origin.document.file).parent / name.replace("\\", "/")


def _keyed(sheet: Sheet, cells: Mapping[str, Cell]) -> dict[str, object]:
    """A row's cells under the keys of a study file."""
    units = {name: heading.unit or UNITS[""] for name, heading in sheet.headings.items()}
    stems = {"web_thickness": "web"}
    return {f"{stems.get(n, n)}_{units[n].suffix}".rstrip("_"): v for n, v in cells.items()}


def _row(file: GirderFile, source: str, line: int, data: Mapping[str, object]) -> Document:
    return Document(source, data, {(): line}, faults=file.origin.document.faults)


def _attach_plates(file: GirderFile, sheet: Sheet, source: str) -> None:
    if file.gives("blocks"):
        file.refuse("plates_file", "[[blocks]] gives the blocks too", "Keep one of the two")
        return
    if len(sheet.rows) > MOST_BLOCKS:
        cause = f"there are {len(sheet.rows)} blocks"
        raise Refusal(Fault(Place(source), cause, f"Give at most {MOST_BLOCKS}"))
    file.blocks = []
    for line, cells in sheet.rows:
        single = {
            n: v for n, v in cells.items() if not n.startswith(("top", "bottom", "web_depth"))
        }
        data = _keyed(sheet, single)
        row = _row(file, source, line, data)
        for side in ("top", "bottom"):
            data |= _flange(sheet, cells, side, row)
        file.blocks.append(read_table(BlockTable, row))
    _attach_depth(file, sheet, source)


def _flange(sheet: Sheet, cells: Mapping[str, Cell], side: str, row: Document) -> dict[str, object]:
    names = [name for name in (f"{side}_width", f"{side}_thickness") if name in cells]
    if len(names) == 1:
        row.refuse(
            (names[0],), "a flange needs its width and its thickness", "Fill both, or neither"
        )
    if len(names) < 2:
        return {}
    wide, thick = (sheet.headings[name].unit or UNITS["mm"] for name in names)
    width = Decimal(cells[names[0]])
    if wide != thick:
        width = thick.outward(wide.inward(width))
    return {f"{side}_flange_{thick.suffix}": [width, cells[names[1]]]}


def _attach_depth(file: GirderFile, sheet: Sheet, source: str) -> None:
    bridge = file.bridge
    for line, cells in sheet.rows:
        if "web_depth" not in cells:
            continue
        heading = sheet.headings["web_depth"]
        unit, place = heading.unit or UNITS["mm"], Place(source, line, heading.text)
        depth, (low, high) = unit.inward(Decimal(cells["web_depth"])), _DEPTH.limits()
        if not low <= depth <= high:
            mend = f"Give {unit.number(low)} to {unit.show(high)}"
            raise Refusal(Fault(place, f"a depth of {unit.show(depth)} is implausible", mend))
        depths = bridge.web_depths = bridge.web_depths or (depth,)
        bridge.origin.given.setdefault("web_depths", Given(heading.text, unit, depth))
        if not isinstance(depths, tuple) or any(abs(depth - other) > 0.01 for other in depths):
            cause = f"{unit.show(depth)} is not the one depth of [bridge] and of the other rows"
            raise Refusal(Fault(place, cause, "Give the same depth everywhere, or in one place"))
    if bridge.web_depths is None:
        bridge.refuse("web_depths", "missing", "Give it here or in the plate schedule")


def _attach_prices(file: GirderFile, sheet: Sheet, source: str) -> None:
    """With [grades], the list only prices them. Without, its rows are the grades."""
    header, price = Place(source, sheet.line), sheet.headings.get("price")
    if price is None:
        raise Refusal(Fault(header, "there is no price column", "Add one, such as price_per_t"))
    if price.currency and len(file.currency) == 3 and price.currency != file.currency.upper():
        cause = f"the prices are in {price.currency} and the study is in {file.currency}"
        raise Refusal(Fault(header, cause, "Use one currency"))
    rows = [(str(c.get("grade") or c.get("steel") or ""), n, c) for n, c in sheet.rows]

    def grade_of(line: int, cells: Mapping[str, Cell]) -> GradeTable:
        data = _keyed(sheet, {name: cell for name, cell in cells.items() if name != "grade"})
        return read_table(GradeTable, _row(file, source, line, data))

    def only(found: list[tuple[str, int, dict[str, Cell]]]) -> GradeTable:
        if len(found) > 1:
            cause = f'"{found[0][0]}" is on line {found[0][1]} too'
            raise Refusal(Fault(Place(source, found[1][1]), cause, "Keep one row"))
        return grade_of(*found[0][1:])

    if not file.gives("grades"):
        if len(rows) > MOST_GRADES:
            cause = f"the list has over {MOST_GRADES} grades"
            raise Refusal(Fault(header, cause, "Name those to study in [grades]"))
        file.grades = {}
        for name, line, _ in rows:
            try:
                grade = file.grades[valid_name(name)] = only([r for r in rows if r[0] == name])
            except Wrong as wrong:
                raise Refusal(
                    Fault(Place(source, line, "grade"), wrong.cause, wrong.mend)
                ) from None
            if not grade.gives("strength") and not grade.gives("steel"):
                grade.steel = name
        return
    for name, grade in file.grades.items():
        steel = folded(grade.steel or name)
        found = [row for row in rows if row[0] == name]
        found = found or [row for row in rows if folded(row[0]) == folded(name)]
        found = found or [
            r for r in rows if steel in (folded(r[0]), folded(str(r[2].get("steel"))))
        ]
        if found and (listed := only(found)).price is not None:
            if grade.price not in (None, listed.price):
                grade.refuse("price", f"{Path(source).name} gives another price", "Keep one")
            grade.price = listed.price
            grade.origin.given["price"] = listed.origin.given["price"]
