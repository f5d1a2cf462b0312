"""A table as a spreadsheet saves it: its header found, its units and its numbers understood."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from pipeline.study.csv_out import unguarded
from pipeline.study.faults import Fault, Place, Refusal, clipped, closest
from pipeline.study.grids import Cell, Grid, read_grids
from pipeline.study.keys import Key
from pipeline.study.text import plain
from pipeline.study.units import UNITS, Unit

_SIGNS = "$¥\\€£円"  # Shift-JIS saves the yen sign as a backslash
_SPELT = {
    ".": re.compile(r"[-+]?(?:[1-9]\d{0,2}(?:[, ']\d{3})+|\d*)(?:\.\d*)?(?:e[-+]?\d{1,3})?"),
    ",": re.compile(r"[-+]?(?:[1-9]\d{0,2}(?:[. ']\d{3})+|\d*)(?:,\d*)?(?:e[-+]?\d{1,3})?"),
}


@dataclass(frozen=True)
class Column:
    names: tuple[str, ...]  # the usual one first
    key: Key | None = None  # a number's usual unit and its limits; None for text
    second: bool = False  # the key's second limits apply


@dataclass(frozen=True)
class Heading:
    column: Column
    unit: Unit | None  # None: it needs one and has none
    text: str
    currency: str = ""


@dataclass(frozen=True)
class Sheet:
    line: int  # of the header
    headings: Mapping[str, Heading]  # by the column's usual name
    rows: list[tuple[int, dict[str, Cell]]]  # line numbers and the cells that are filled
    ignored: list[str]  # the other columns


def read_sheet(path: Path, columns: Sequence[Column]) -> Sheet:
    """The table under the first row that names two of the columns."""
    grid, at = _find_header(path, columns)
    line, titles = grid.rows[at][0], [str(cell).strip() for cell in grid.rows[at][1]]
    body = [row for row in grid.rows[at + 1 :] if row[1] != grid.rows[at][1]]
    if body and all(_words(str(cell)) in UNITS for cell in body[0][1]):
        units = body.pop(0)[1] + [""] * len(titles)
        titles = [_with_unit(t, str(unit)) for t, unit in zip(titles, units, strict=False)]
    found = {i: h for i, title in enumerate(titles) if (h := _heading(title, columns))}
    ignored = [title for i, title in enumerate(titles) if title and i not in found]
    if faults := list(_header_faults(found, ignored, columns, Place(str(path), line))):
        raise Refusal(*faults)

    body = [(number, row) for number, row in body if not _is_remark(row, len(found))]
    numeric = [
        c for _, row in body for i, c in enumerate(row) if i in found and found[i].column.key
    ]
    marks = _decimal_marks(numeric)
    rows = []
    for number, row in body:
        if grid.delimiter and any(str(cell).strip() for cell in row[len(titles) :]):
            cause = "the row has more cells than the header"
            faults.append(Fault(Place(str(path), number), cause, "Quote a number that has a comma"))
        cells = {}
        for index, cell in enumerate(row):
            if (heading := found.get(index)) and str(cell).strip():
                try:
                    cells[heading.column.names[0]] = _value(cell, heading, marks, grid.delimiter)
                except ValueError as error:
                    place = Place(str(path), number, heading.text)
                    mend = "Write a plain number, with one decimal mark throughout the file"
                    faults.append(Fault(place, str(error), mend + " and no thousands separator"))
        rows.append((number, cells))
    if not rows:
        faults.append(Fault(Place(str(path), line), "no row follows the header", "Add the rows"))
    if faults:
        raise Refusal(*faults)
    return Sheet(line, {h.column.names[0]: h for h in found.values()}, rows, ignored)


def _find_header(path: Path, columns: Sequence[Column]) -> tuple[Grid, int]:
    best: tuple[int, Grid | None, int] = (1, None, 0)
    for grid in read_grids(path):
        for at, (_, row) in enumerate(grid.rows[:50]):
            count = len({h.column for cell in row if (h := _heading(str(cell), columns))})
            if count > best[0]:
                best = (count, grid, at)
    if best[1] is None:
        names = ", ".join(_usual(column) for column in columns)
        raise Refusal(
            Fault(Place(str(path)), "no header row was found", f"Name columns from: {names}")
        )
    return best[1], best[2]


def _with_unit(title: str, unit: str) -> str:
    return title if _words(title).endswith(f"_{_words(unit)}") else f"{title} {unit}".strip()


def _usual(column: Column) -> str:
    return f"{column.names[0]}_{column.key.unit if column.key else ''}".rstrip("_")


def _words(title: str) -> str:
    return re.sub(r"[\W_]+", "_", plain(title[:200]).casefold().replace("/", " per ")).strip("_")


def _heading(title: str, columns: Sequence[Column]) -> Heading | None:
    """Reads `web_mm`, `Web (mm)`, `Price [JPY/t]` and their like."""
    words, text = _words(title), clipped(title)
    for column in columns:
        usual = UNITS[column.key.unit if column.key else ""]
        for name in filter(words.startswith, column.names):
            if words == name:
                return Heading(column, None if usual.suffix else usual, text)
            suffixes = "|".join(unit.suffix for unit in usual.alternatives)
            money = "(?:([a-z]{3})_|円_)?" if usual.dimension == "price" else "()"
            if match := re.fullmatch(f"{name}_{money}({suffixes})(?:_([a-z]{{3}}))?", words):
                return Heading(column, UNITS[match[2]], text, (match[1] or match[3] or "").upper())
    return None


def _header_faults(
    found: Mapping[int, Heading], ignored: list[str], columns: Sequence[Column], header: Place
) -> Iterator[Fault]:
    seen: set[Column] = set()
    for heading in found.values():
        place = Place(header.file, header.line, heading.text)
        if heading.unit is None:
            yield Fault(place, "the column has no unit", f"Name it as in {_usual(heading.column)}")
        elif heading.column in seen:
            yield Fault(place, "another column gives this too", "Keep one")
        seen.add(heading.column)
    for title in ignored:
        if guess := closest(_words(title), [_usual(c) for c in columns if c not in seen], 0.8):
            place = Place(header.file, header.line, clipped(title))
            yield Fault(place, "unknown column", f"Did you mean {guess}? Correct or remove it")


def _is_remark(row: list[Cell], columns: int) -> bool:
    """A note or a total below the table."""
    filled = [cell for cell in row if str(cell).strip()]
    first = _words(str(filled[0]))
    is_total = first in ("total", "sum", "合計") and len(filled) < columns
    return is_total or (len(filled) == 1 and not first[:1].isdigit())


def _readings(text: str) -> dict[str, Decimal]:
    """The number that the text spells, by the decimal mark under which it spells one."""
    bare = plain(text[:100]).strip().strip(_SIGNS + " ").lower()
    return {
        mark: Decimal(re.sub(rf"[^\de+{mark}-]", "", bare).replace(mark, "."))
        for mark, pattern in _SPELT.items()
        if re.match(r"[-+]?[.,]?\d", bare) and pattern.fullmatch(bare)
    }


def _decimal_marks(cells: list[Cell]) -> set[str]:
    """The marks that some cell proves: 1,5 proves the comma, while 1,500 proves neither."""
    readings = (_readings(cell) for cell in cells if isinstance(cell, str))
    return {mark for reading in readings if len(reading) == 1 for mark in reading}


def _value(cell: Cell, heading: Heading, marks: set[str], delimiter: str) -> Cell:
    key, unit = heading.column.key, heading.unit
    if key is None or unit is None:
        return unguarded(str(cell).strip())
    if isinstance(cell, Decimal):
        return cell
    readings = _readings(cell)
    values = set(readings.values())
    if not values:
        raise ValueError(f'"{clipped(cell)}" is not a number')
    if len(values) == 1:
        return values.pop()
    low, high = key.limits(heading.column.second)
    plausible = [value for value in values if low <= unit.inward(value) <= high]
    if len(plausible) == 1:
        return plausible[0]
    if len(marks) == 1 or (not marks and delimiter == ","):
        return readings[next(iter(marks), ".")]
    raise ValueError(f'"{cell.strip()}" may mean {min(values)} or {max(values)}')
