"""Nodes in a plane and the members between them, for the kinds of study that have them."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from math import dist
from typing import Annotated

from pipeline.study.faults import clipped, closest
from pipeline.study.keys import Key, Name, Table, Unreadable
from pipeline.study.plain import Real

MOST_ITEMS = 20_000  # of any one list
_NO_LENGTH = 1e-9  # of the structure's size
_MOST_GUESSED = 5  # a guess reads every known name


class NodeTable(Table):
    id: Annotated[Name, Key("Its name.")]
    x: Annotated[Real, Key("Its place.")]
    y: Annotated[Real, Key("Its place.")]


class MemberTable(Table):
    id: Annotated[Name, Key("Its name.")]
    start: Annotated[Name, Key("The node at one end.", stem="from")]
    end: Annotated[Name, Key("The node at the other end.", stem="to")]
    section: Annotated[Name, Key("The name of its section.")]


def numbered(items: Sequence[Table], noun: str, key: str = "id") -> dict[str, int]:
    """Each item's position by its id. An id that repeats is refused."""
    numbers: dict[str, int] = {}
    for number, item in enumerate(items):
        with suppress(Unreadable):
            name = getattr(item, key)
            if numbers.setdefault(name, number) != number:
                cause = f'{noun} "{clipped(name)}" is given twice'
                item.refuse(key, cause, f"Give each {noun} its own {key}")
    return numbers


def is_known(table: Table, key: str, known: Mapping[str, object], noun: str) -> bool:
    """Whether the key names one of the known things. If not, that is refused."""
    name = getattr(table, key, None)
    if name is None or name in known:
        return name is not None
    guess = closest(name, known) if len(table.origin.document.faults) < _MOST_GUESSED else None
    owner = f' of member "{clipped(getattr(table, "id", ""))}"' * isinstance(table, MemberTable)
    mend = (f'Did you mean "{guess}"? ' if guess else "") + f"Correct it, or add the {noun}"
    table.refuse(key, f'{noun} "{clipped(name)}"{owner} is unknown', mend)
    return False


def judge_members(
    members: Sequence[MemberTable], nodes: Sequence[NodeTable], numbers: Mapping[str, int]
) -> None:
    """Refuse repeated ids, unknown nodes and members of no length."""
    numbered(members, "member")
    places = {}
    for name, number in numbers.items():
        with suppress(Unreadable):
            places[name] = nodes[number].x, nodes[number].y
    size = max((max(axis) - min(axis) for axis in zip(*places.values(), strict=True)), default=0)
    for member in members:
        if not all([is_known(member, end, numbers, "node") for end in ("start", "end")]):  # noqa: C419
            continue
        start, end = places.get(member.start), places.get(member.end)
        if start and end and dist(start, end) <= _NO_LENGTH * size:
            ends = f'"{clipped(member.start)}" and "{clipped(member.end)}"'
            cause = (
                f'member "{clipped(getattr(member, "id", ""))}" has zero length: its ends, '
                f"nodes {ends}, are both at ({start[0]:g}, {start[1]:g})"
            )
            member.refuse("end", cause, "Move a node, or remove the member")
