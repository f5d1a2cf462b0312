"""The keys of a grillage study."""

from typing import Annotated

from pydantic import Field

from pipeline.study.keys import Count, Key, Name, Table, one_of
from pipeline.study.network import MOST_ITEMS, MemberTable, NodeTable
from pipeline.study.plain import NotNegative, PlainFile, Positive, Real

EDGES = ("left", "right", "bottom", "top")
FREEDOMS = ("w", "rx", "ry")

Restraint = Annotated[str, one_of("fixed", "fork", "pinned", "free")]
_RESTRAINT = Key('How it is held: "fixed", "fork", "pinned" or "free".')


class SectionTable(Table):
    plastic_moment: Annotated[Positive, Key("The full plastic moment, sagging or hogging.")]
    plastic_torque: Annotated[NotNegative, Key("The full plastic torque.")]


class SupportTable(Table):
    node: Annotated[Name, Key("The node that is held.")]
    fix: Annotated[
        tuple[Annotated[str, one_of(*FREEDOMS)], ...], Key('A list from "w", "rx" and "ry".')
    ]


class LoadTable(Table):
    node: Annotated[Name, Key("The node that is loaded.")]
    p: Annotated[Real, Key("The force, downward positive.")]


class EdgesTable(Table):
    left: Annotated[Restraint, _RESTRAINT]
    right: Annotated[Restraint, _RESTRAINT]
    bottom: Annotated[Restraint, _RESTRAINT]
    top: Annotated[Restraint, _RESTRAINT]


class GridTable(Table):
    bays_x: Annotated[Count, Key("The number of bays along x.", "", 1, MOST_ITEMS)]
    bays_y: Annotated[Count, Key("The number of bays along y.", "", 1, MOST_ITEMS)]
    spacing_x: Annotated[Positive, Key("The length of a bay along x.")]
    spacing_y: Annotated[Positive, Key("The length of a bay along y.")]
    x_section: Annotated[Name, Key("The section of the members parallel to x.")]
    y_section: Annotated[Name, Key("The section of the members parallel to y.")]
    edges: Annotated[EdgesTable, Key("How left, right, bottom and top are held.")]
    edge_beams: Annotated[
        tuple[Annotated[str, one_of(*EDGES)], ...], Key("A list of the edges that have members.")
    ] = ()
    node_load: Annotated[Real, Key("The load on every node, downward positive.")] = 0.0


class OptionsTable(Table):
    """Each is judged only for the method that uses it."""

    sides: Annotated[Real | None, Key("Of the polygon: a multiple of 4.")] = None
    tolerance: Annotated[Real, Key("The largest δ that ends the cutting planes.")] = 1e-6


class GrillageFile(PlainFile):
    method: Annotated[str, one_of("polygon", "cutting-plane"), Key('"polygon" or "cutting-plane".')]
    sections: Annotated[dict[str, SectionTable], Key("The strengths, by name.", "", 1, MOST_ITEMS)]
    grid: Annotated[GridTable | None, Key("A regular layout.")] = None
    nodes: Annotated[list[NodeTable] | None, Key("Each is {id, x, y}.", "", 2, MOST_ITEMS)] = None
    members: Annotated[
        list[MemberTable] | None, Key("Each is {id, from, to, section}.", "", 1, MOST_ITEMS)
    ] = None
    supports: Annotated[
        list[SupportTable] | None, Key("Each is {node, fix}.", "", 0, MOST_ITEMS)
    ] = None
    loads: Annotated[list[LoadTable] | None, Key("Each is {node, p}.", "", 0, MOST_ITEMS)] = None
    options: Annotated[OptionsTable, Key("The method's settings.")] = Field(
        default_factory=lambda: OptionsTable()
    )
