"""Nodes, members and supports, whether a study lists them or describes a regular grid."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from pipeline.grillage.tables import EDGES, FREEDOMS, GridTable, SupportTable
from pipeline.study.network import MemberTable, NodeTable

_TWIST = {"left": "rx", "right": "rx", "bottom": "ry", "top": "ry"}  # of the beams that arrive


@dataclass(frozen=True)
class Node:
    id: str
    x: float
    y: float
    held: frozenset[str]


@dataclass(frozen=True)
class Member:
    id: str
    ends: tuple[int, int]  # among the nodes
    section: str


@dataclass(frozen=True)
class Layout:
    nodes: tuple[Node, ...]
    members: tuple[Member, ...]


def listed_layout(
    nodes: Sequence[NodeTable],
    members: Sequence[MemberTable],
    supports: Sequence[SupportTable],
    numbers: Mapping[str, int],
) -> Layout:
    held = dict.fromkeys(numbers, frozenset[str]())
    for support in supports:
        held[support.node] |= set(support.fix)
    return Layout(
        tuple(Node(node.id, node.x, node.y, held[node.id]) for node in nodes),
        tuple(Member(m.id, (numbers[m.start], numbers[m.end]), m.section) for m in members),
    )


def grid_layout(grid: GridTable) -> Layout:
    bays_x, bays_y = grid.bays_x, grid.bays_y
    lines = {"left": (0, 0), "right": (0, bays_x), "bottom": (1, 0), "top": (1, bays_y)}

    def edges_at(place: tuple[int, int]) -> set[str]:
        return {edge for edge in EDGES if place[lines[edge][0]] == lines[edge][1]}

    def node_at(i: int, j: int) -> Node:
        held = [_held(edge, getattr(grid.edges, edge)) for edge in edges_at((i, j))]
        return Node(f"{i},{j}", i * grid.spacing_x, j * grid.spacing_y, frozenset().union(*held))

    along_x = [((i, j), (i + 1, j)) for j in range(bays_y + 1) for i in range(bays_x)]
    along_y = [((i, j), (i, j + 1)) for i in range(bays_x + 1) for j in range(bays_y)]
    links = [
        (start, end, section)
        for pairs, section in ((along_x, grid.x_section), (along_y, grid.y_section))
        for start, end in pairs
        if edges_at(start) & edges_at(end) <= set(grid.edge_beams)
    ]
    nodes = {at: node_at(*at) for at in sorted({at for link in links for at in link[:2]})}
    numbers = {at: number for number, at in enumerate(nodes)}
    members = (
        Member(f"{nodes[start].id}-{nodes[end].id}", (numbers[start], numbers[end]), section)
        for start, end, section in links
    )
    return Layout(tuple(nodes.values()), tuple(members))


def _held(edge: str, restraint: str) -> tuple[str, ...]:
    return {"fixed": FREEDOMS, "fork": ("w", _TWIST[edge]), "pinned": ("w",), "free": ()}[restraint]
