"""Faults in a user's files, gathered so that one error lists them all."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import get_close_matches

from pipeline.errors import InputError

MOST_LISTED = 40


@dataclass(frozen=True)
class Place:
    file: str
    line: int | None = None
    key: str = ""

    def __str__(self) -> str:
        where = self.file if self.line is None else f"{self.file}, line {self.line}"
        return f"{where}: {self.key}" if self.key else where


@dataclass(frozen=True)
class Fault:
    place: Place
    cause: str
    mend: str

    def __str__(self) -> str:
        return f"{self.place}: {self.cause.rstrip('.')}. {self.mend.rstrip('.')}."


class Refusal(InputError):
    """Bad input, with its faults in the order of their lines."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = sorted(dict.fromkeys(faults), key=lambda f: (f.place.file, f.place.line or 0))

    def __str__(self) -> str:
        lines = [printable(str(fault)) for fault in self.faults[:MOST_LISTED]]
        if len(self.faults) == 1:
            return lines[0]
        if len(self.faults) > MOST_LISTED:
            lines.append(f"and {len(self.faults) - MOST_LISTED} more.")
        return "\n  ".join([f"{len(self.faults)} faults:", *lines])


def printable(text: str) -> str:
    return "".join(c if c.isprintable() or c == "\u3000" else repr(c)[1:-1] for c in text)


def clipped(text: str, length: int = 60) -> str:
    return text if len(text) <= length else text[: length - 3] + "..."


def closest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    by_case = {name.casefold(): name for name in known}
    matches = get_close_matches(clipped(word).casefold(), by_case, n=1, cutoff=cutoff)
    return by_case[matches[0]] if matches else None


def choose_from(word: str, known: Sequence[str]) -> str:
    """The mend for a word that is not among the known ones."""
    guess = closest(word, known)
    return (f'Did you mean "{guess}"? ' if guess else "") + f"Use one of: {', '.join(known)}"
