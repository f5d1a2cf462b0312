"""Every key of a truss study."""

from typing import Annotated

from pydantic import Field

from checks.truss.grades import GRADES
from pipeline.study.keys import Key, Name, Table, one_of, or_one
from pipeline.study.network import MOST_ITEMS, MemberTable, NodeTable
from pipeline.study.plain import NotNegative, PlainFile, Positive, Real

METHODS = ("fully-stressed", "modified-fully-stressed", "nlp")
MOST_CASES = 2000
MOST_WIDTHS = 30

Axis = Annotated[str, one_of("x", "y")]
Grade = Annotated[str, one_of(*GRADES)]


class SupportTable(Table):
    node: Annotated[Name, Key("The node that is held.")]
    fix: Annotated[
        Annotated[tuple[Axis, ...], or_one(Axis)], Key('The directions held, from "x" and "y".')
    ]


class BarTable(MemberTable):
    group: Annotated[Name | None, Key("Members of a group share one area and grade.")] = None


class LoadTable(Table):
    node: Annotated[Name, Key("The node that is loaded.")]
    fx: Annotated[Real, Key("To the right.")] = 0.0
    fy: Annotated[Real, Key("Upward.")] = 0.0


class CaseTable(Table):
    name: Annotated[Name, Key("Its name.")]
    loads: Annotated[list[LoadTable], Key("Each has a node, fx and fy.", "", 0, MOST_ITEMS)]


class LimitTable(Table):
    node: Annotated[Name, Key("The node that moves.")]
    direction: Annotated[Axis, Key('"x" or "y".')]
    limit: Annotated[Positive, Key("The most that it may move either way, in any load case.")]


class FitTable(Table):
    a: Annotated[Real, Key("The radius of gyration is √(a A² + b A + c).")]
    b: Annotated[Real, Key("The radius of gyration is √(a A² + b A + c).")]
    c: Annotated[Real, Key("The radius of gyration is √(a A² + b A + c).")]
    cap: Annotated[Positive, Key("The most that the radius of gyration can be.")]


class SectionTable(Table):
    shape: Annotated[
        Annotated[str, one_of("plain", "square-box", "box", "h")],
        Key("plain, square-box, box or h."),
    ]
    grades: Annotated[
        Annotated[tuple[Grade, ...], Field(min_length=1, max_length=20), or_one(Grade)] | None,
        Key(f"One or more of {', '.join(GRADES)}."),
    ] = None
    prices: Annotated[
        Annotated[tuple[Positive, ...], or_one(Positive)] | None,
        Key("Of a unit of volume, one for each grade.", unset="1"),
    ] = None
    width: Annotated[Positive | None, Key("The clear width inside the box.")] = None
    depth: Annotated[Positive | None, Key("The overall depth of the H.")] = None
    radius_fit: Annotated[FitTable | None, Key("In place of the plates' own radius.")] = None
    allowable_tension: Annotated[Positive | None, Key("A stress, above 0.")] = None
    allowable_compression: Annotated[Positive | None, Key("A stress, above 0.")] = None
    min_area: Annotated[Positive | None, Key("The least area of a member.")] = None


class OptionsTable(Table):
    tolerance: Annotated[Positive, Key("The relative change of area that ends a resizing.")] = 1e-8
    area_step: Annotated[Positive | None, Key("What a negative d-value adds to an area.")] = None
    max_area_step: Annotated[
        Positive | None, Key("The most that one repair of a displacement adds.", unset="no cap")
    ] = None


class SweepTable(Table):
    width: Annotated[
        Annotated[
            tuple[Positive, ...], Field(min_length=1, max_length=MOST_WIDTHS), or_one(Positive)
        ],
        Key("Each in turn is the width of every box and the depth of every H."),
    ]


class TrussFile(PlainFile):
    method: Annotated[Annotated[str, one_of(*METHODS)], Key(f"One of {', '.join(METHODS)}.")]
    E: Annotated[Positive, Key("Young's modulus.")]
    unit_weight: Annotated[NotNegative, Key("The weight of a unit of the members' volume.")] = 0.0
    nodes: Annotated[list[NodeTable], Key("Each has an id, x and y.", "", 2, MOST_ITEMS)]
    supports: Annotated[list[SupportTable], Key("Each has a node and fix.", "", 0, MOST_ITEMS)]
    members: Annotated[
        list[BarTable], Key("Each has an id, from, to and section.", "", 1, MOST_ITEMS)
    ]
    load_cases: Annotated[list[CaseTable], Key("Each has a name and loads.", "", 1, MOST_CASES)]
    permanent_loads: Annotated[
        list[LoadTable], Key("Added to every load case.", "", 0, MOST_ITEMS)
    ] = Field(default_factory=list)
    displacement_limits: Annotated[
        list[LimitTable], Key("Each has a node, direction and limit.", "", 0, MOST_ITEMS)
    ] = Field(default_factory=list)
    sections: Annotated[dict[str, SectionTable], Key("Each has a shape.", "", 1, MOST_ITEMS)]
    options: Annotated[OptionsTable, Key("Of the search.")] = Field(default_factory=OptionsTable)
    sweep: Annotated[SweepTable | None, Key("The same study at other chord widths.")] = None
