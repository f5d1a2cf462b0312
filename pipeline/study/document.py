"""TOML as people type it: mended where the meaning is sure, refused by line where it is not."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from math import isfinite
from pathlib import Path
from typing import Any

from pipeline.study.faults import Fault, Place, Refusal, clipped
from pipeline.study.text import decode, plain, read_bytes

MOST_NESTING = 16
LONGEST_LINE = 20_000

KeyPath = tuple[str | int, ...]

_CLOSES = r"(?=[^\S\n]*(?:[,，、\]］}｝#＃=＝.]|$))"
_TOKEN = re.compile(
    rf"""(?P<comment>[#＃].*)
    |(?P<string>"{{3}}(?:\\[\s\S]|[^\\])*?(?:"{{3,5}}|\Z) | '{{3}}[\s\S]*?(?:'{{3,5}}|\Z)
        | "(?:\\.|[^"\\\n])*+"{_CLOSES} | '[^'\n]*+'{_CLOSES})
    |["“”„＂«](?P<double>.*?)["“”＂»]{_CLOSES}
    |['‘’‚＇](?P<single>.*?)['‘’＇]{_CLOSES}
    |(?P<unclosed>["“”„＂«'‘’‚＇].*)
    |(?P<code>[^#＃"“”„＂«'‘’‚＇]+)""",
    re.VERBOSE | re.MULTILINE,
)
_BOOLEAN = re.compile(r"(?<![\w.-])(true|false|nan|inf)(?=[ \t]*(?:[,}\n]|\Z))", re.IGNORECASE)
_HEADER = re.compile(r"^[ \t]*\[\[?[ \t]*[A-Za-z_]+(?=[ \t]*[\].])", re.MULTILINE)
_FOREIGN_KEY = re.compile(r"(?<![\w-])(?=[\w-]*?[^\W\x00-\x7f])[\w-]++(?=[ \t]*[=\]])")
_SPLIT_SCALAR = re.compile(r"=\s*([-+]?\d[\d.]*+(?:[,' ]\d[\d.]*+)++)(?![\w-]*\s*=)")
_SPLIT_ITEM = re.compile(r"(?<![\d.])(?<!\d,)\d++,\d++(?![.\d]|,\d)")
COMMA_MEND = "Write decimals with a point, with no thousands separator"


@dataclass(frozen=True)
class Document:
    """Parsed values, where each was written, and the faults found in them so far."""

    file: str
    data: Mapping[str, Any]  # floats are Decimal, as they were written
    lines: Mapping[KeyPath, int]
    tight_commas: Mapping[int, str] = field(default_factory=dict)  # by line, as "52,5"
    faults: list[Fault] = field(default_factory=list)
    text: str = ""  # as it was typed

    def line(self, path: KeyPath) -> int | None:
        prefixes = (path[:length] for length in range(len(path), -1, -1))
        return next((self.lines[prefix] for prefix in prefixes if prefix in self.lines), None)

    def refuse(self, path: KeyPath, cause: str, mend: str) -> None:
        key = "".join(f"[{p + 1}]" if isinstance(p, int) else f".{clipped(p)}" for p in path)
        self.faults.append(Fault(Place(self.file, self.line(path), key[1:]), cause, mend))

    def comma_hint(self, path: KeyPath) -> str:
        pair = self.tight_commas.get(self.line(path) or 0)
        return f' ("{pair}" is read as two numbers, not with a decimal comma)' if pair else ""

    def stop_if_faulty(self) -> None:
        if self.faults:
            raise Refusal(*self.faults)


def read_document(path: Path) -> Document:
    file = str(path)
    typed = decode(read_bytes(path), file)
    _refuse_long_lines(typed, file)
    text, skeleton = _mended(typed)
    statements = list(_statements(text, skeleton, file))
    faults = [fault for s in statements for fault in _split_numbers(s, file)]
    try:
        data = tomllib.loads(text, parse_float=_decimal)
    except ValueError as error:
        raise Refusal(*faults, *_syntax_faults(error, statements, faults, file)) from None
    if faults:
        raise Refusal(*faults)
    if not data:
        mend = "Start from a study that `twingirder example` prints"
        raise Refusal(Fault(Place(file), "the file is empty", mend))
    pairs = {s.line: _SPLIT_ITEM.search(s.skeleton) for s in statements}
    tight = {line: pair[0] for line, pair in pairs.items() if pair}
    return Document(file, data, _lines(statements), tight, text=typed)


def _refuse_long_lines(typed: str, file: str) -> None:
    """Mending one would take minutes. A program's long list needs no mending, and so may pass."""
    long = [(n, line) for n, line in enumerate(typed.split("\n"), 1) if len(line) > LONGEST_LINE]
    if not long:
        return
    if all(len(item) <= LONGEST_LINE for _, line in long for item in line.split(",")):
        with suppress(ValueError, RecursionError):
            tomllib.loads(typed)
            return
    cause = f"the line is over the limit of {LONGEST_LINE:,} characters"
    raise Refusal(Fault(Place(file, long[0][0]), cause, "Break it into several"))


def _decimal(text: str) -> Decimal:
    value = float(text)  # Decimal itself would choke on an absurd exponent
    return Decimal(text) if isfinite(value) and value else Decimal(value)


def _mended(typed: str) -> tuple[str, str]:
    """Strict TOML on the same lines, and a copy of equal length with its strings blanked out."""
    text, skeleton = [], []
    for token in _TOKEN.finditer(typed):
        kind = token.lastgroup or ""
        piece = token[kind]
        if kind == "comment":
            continue
        if kind == "code":
            piece = _BOOLEAN.sub(lambda word: word[0].lower(), plain(piece))
            # Lower case here, so that [[Blocks]] and [[blocks]] stay one list, in order.
            piece = _HEADER.sub(lambda header: header[0].lower(), piece)
            piece = _FOREIGN_KEY.sub(r'"\g<0>"', piece)
        elif kind in ("double", "single"):
            escaped = piece if kind == "double" else piece.replace("\\", "\\\\")
            piece = '"' + re.sub(r'(?<!\\)"', r'\\"', escaped) + '"'
        text.append(piece)
        skeleton.append(piece if kind in ("code", "unclosed") else re.sub(".", "s", piece))
    return "".join(text), "".join(skeleton)


@dataclass(frozen=True)
class _Statement:
    """A table's header, or a key with its value."""

    line: int
    text: str
    skeleton: str


def _statements(text: str, skeleton: str, file: str) -> Iterator[_Statement]:
    start = depth = 0
    line = first_line = 1
    for mark in re.finditer(r"[\[\]{}\n]|\Z", skeleton):
        depth = max(0, depth + (mark[0] in ("[", "{")) - (mark[0] in ("]", "}")))
        if depth > MOST_NESTING:
            cause = f"brackets are nested over {MOST_NESTING} deep"
            raise Refusal(Fault(Place(file, line), cause, "Close each bracket that is opened"))
        line += mark[0] == "\n"
        in_string = skeleton[mark.start() - 1 : mark.end() + 1] == "s\ns"
        if not mark[0] or (mark[0] == "\n" and depth == 0 and not in_string):
            part = slice(start, mark.start())
            if re.search(rf"(?:\.[\w \t-]*+){{{MOST_NESTING}}}", skeleton[part]):
                cause = f"a key is nested over {MOST_NESTING} deep"
                raise Refusal(Fault(Place(file, first_line), cause, "Check the key's name"))
            if text[part].strip():
                yield _Statement(first_line, text[part], skeleton[part])
            start, first_line = mark.end(), line


def _split_numbers(statement: _Statement, file: str) -> Iterator[Fault]:
    """Numbers that a comma or a space may have cut in two."""
    key, _, value = statement.skeleton.partition("=")
    found = [match[1] for match in _SPLIT_SCALAR.finditer(statement.skeleton)]
    for items in re.findall(r"\[([^\[\]]*)\]", value):
        # [60,60] is plainly a list. [52,5, 60] spaces its commas in two ways, and 3,000 is no pair.
        mixed = re.search(r"\d\s*(?:,\s+|;\s*)\d", items)
        found += [n for n in _SPLIT_ITEM.findall(items) if mixed or re.search(r",0\d", n)]
    if found:
        place = Place(file, statement.line, clipped(statement.text[: len(key)].strip()))
        cause = f'"{clipped(found[0])}" seems to have a decimal comma or a thousands separator'
        yield Fault(place, cause, f"{COMMA_MEND}, and put a space after each comma of a list")


def _syntax_faults(
    error: ValueError, statements: list[_Statement], known: list[Fault], file: str
) -> list[Fault]:
    """The parser stops at its first fault, so each statement is also tried alone."""
    explained = {fault.place.line for fault in known}
    faults = []
    for statement in statements[:5000]:
        try:
            tomllib.loads(statement.text)
        except ValueError as own:
            if statement.line not in explained:
                faults.append(_syntax_fault(own, statement, file))
    if faults or known:
        return faults
    at = re.search(r"at line (\d+)", str(error))
    earlier = [s for s in statements if not at or s.line <= int(at[1])]
    return [_syntax_fault(error, earlier[-1] if earlier else _Statement(1, "", ""), file)]


def _syntax_fault(error: ValueError, statement: _Statement, file: str) -> Fault:
    reason = clipped(re.sub(r" \(at .*", "", str(error)), 80)
    value = statement.skeleton.partition("=")[2].strip()
    mend = 'Write key = value, with text in "quotes", and close every quote and bracket'
    if re.search("overwrite|twice|Duplicate", reason):
        reason, mend = "it is given twice", "Keep one"
    elif re.fullmatch(r"[-+]?[\d.]+ *[A-Za-z%'\"][\w/]*", value):
        mend = "Give the number alone: the key's suffix is its unit"
    elif re.search(r"(?<!\d)\.\d|\d\.(?!\d)|(?<![\d.])0\d", value):
        mend = "Write numbers as 0.5 or 5.0, with a digit each side of the point and no extra zero"
    elif "\\" in statement.text:
        mend = "Write a path with / or in 'single quotes'"
    shown = clipped(statement.text.strip().split("\n")[0])
    return Fault(Place(file, statement.line), f"`{shown}` is not valid TOML ({reason})", mend)


def _lines(statements: list[_Statement]) -> dict[KeyPath, int]:
    lines: dict[KeyPath, int] = {}
    counts: dict[KeyPath, int] = {}
    table: KeyPath = ()
    for statement in statements:
        head = statement.text[: len(statement.skeleton.partition("=")[0])].strip()
        names = [a or b or c for a, b, c in re.findall(r"\"([^\"]*)\"|'([^']*)'|([\w-]+)", head)]
        if not head.startswith("["):
            lines.setdefault((*table, *names), statement.line)
            continue
        table = ()
        for position, name in enumerate(names, 1):
            table += (name,)
            lines.setdefault(table, statement.line)
            if head.startswith("[[") and position == len(names):
                counts[table] = counts.get(table, -1) + 1
            if table in counts:
                table += (counts[table],)
        lines.setdefault(table, statement.line)
    return lines
