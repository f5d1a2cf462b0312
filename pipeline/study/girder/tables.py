"""Every key of a girder study.

A field with the name of a field of its record (`Deck`, `Loads`, `Rules`, `Study` and so on) is
read into that record and written from it with no further code.
"""

from typing import Annotated, Literal

from pydantic import Field

from checks.bridge import Deck, Loads, PermitVehicle, Rules
from checks.code import CODES
from pipeline.girder.study import CrossBeam, SizeBounds, Study
from pipeline.study.girder.shop_tables import (
    CO2_FACTORS,
    THICKNESSES_MM,
    WEBS_MM,
    WIDTHS_MM,
    CatalogueTable,
    RatesTable,
    ShopTable,
)
from pipeline.study.girder.values import (
    Category,
    Counts,
    Depths,
    Flange,
    Interval,
    Limits,
    Names,
    Objective,
    Spacings,
)
from pipeline.study.keys import FORMAT, Count, Flag, Key, Name, Number, Table, Text, one_of, or_one

MOST_SPANS = 8
MOST_BLOCKS = 200
MOST_GRADES = 30
LONGEST_SPAN_M = 150
LONGEST_BRIDGE_M = MOST_SPANS * LONGEST_SPAN_M
SHORTEST_BLOCK_M = 0.5
DEPTHS_MM = (300, 8000)
BY_CODE = "follows the code"


class BridgeTable(Table):
    spans: Annotated[
        Annotated[tuple[Number, ...], Field(min_length=1, max_length=MOST_SPANS), or_one(Number)],
        Key(f"One to {MOST_SPANS} spans, from the left.", "m", 5, LONGEST_SPAN_M),
    ]
    symmetric: Annotated[
        Flag | None,
        Key(
            "The blocks cover the left half and are mirrored.",
            unset="false, unless the spans mirror and no blocks are given",
        ),
    ] = None
    composite: Annotated[Flag, Key("If false, the steel alone carries every load.")] = True
    girder_spacing: Annotated[
        Number | None, Key("Between the two webs.", "m", 1, 20, unset="0.55 of the deck's width")
    ] = None
    cross_beam_spacing: Annotated[
        Number, Key("An upper limit: each span is divided evenly.", "m", 1, 25)
    ] = 5000.0
    stiffener_spacing: Annotated[
        Spacings | None,
        Key(
            'An upper limit: each bay is divided evenly. Or a list to choose from, or "search".',
            "m",
            0.25,
            25,
            unset="at cross beams only; with no blocks, within 1.5 web depths",
        ),
    ] = None
    longitudinal_stiffeners: Annotated[
        Counts,
        Key('On each part of the web that bending compresses. Or a list, or "search".', "", 0, 2),
    ] = 0
    web_depths: Annotated[
        Depths | None,
        Key(
            "A number, a list of candidates, or { min = ..., max = ... } to search between.",
            "mm",
            *DEPTHS_MM,
            stem="web_depth",
            unset="the plate schedule's, or a range that suits the spans",
        ),
    ] = None


class DeckTable(Table):
    width: Annotated[Number, Key("Edge to edge, centred on the girders.", "m", 2.5, 35)]
    roadway: Annotated[Number, Key("Between the barriers, centred.", "m", 2.4, 35)]
    thickness: Annotated[Number, Key("Of the slab.", "mm", 100, 800)]
    haunch: Annotated[
        Number,
        Key("From the top of the web to the underside of the deck.", "mm", 10, 600, or_zero=True),
    ] = 100.0
    strength: Annotated[Number, Key("Of the concrete, in compression.", "mpa", 15, 150)]
    modular_ratio: Annotated[
        Number | None,
        Key(
            "Steel's modulus over the concrete's, short-term.", "", 3, 25, unset="from the strength"
        ),
    ] = None
    modulus: Annotated[
        Number | None, Key("Of the concrete, in place of modular_ratio.", "mpa", 8000, 66000)
    ] = None
    unit_weight: Annotated[Number, Key("Of the reinforced concrete.", "kn_per_m3", 14, 32)] = (
        Deck.unit_weight
    )
    reinforcement_ratio: Annotated[
        Number, Key("Longitudinal bars over the slab's area: 0.015 is 1.5%.", "", 0, 0.08)
    ] = Deck.reinforcement_ratio
    bar_yield: Annotated[Number, Key("Of the bars.", "mpa", 200, 850)] = Deck.bar_yield
    cracked_fraction: Annotated[
        Number | None,
        Key("Of each span beside a pier, analysed as cracked.", "", 0, 0.5, unset=BY_CODE),
    ] = None


class PermitTable(Table):
    axles: Annotated[
        Annotated[tuple[Number, ...], Field(min_length=1, max_length=40)],
        Key("Up to 40 axle loads, front first.", "kn", 2, 1500),
    ]
    spacings: Annotated[
        Annotated[tuple[Number, ...], Field(max_length=39), or_one(Number)],
        Key("From each axle to the next.", "m", 0.3, 50),
    ] = ()
    gauge: Annotated[Number, Key("Between the two lines of wheels.", "m", 1, 6)] = (
        PermitVehicle.gauge
    )
    load_factor: Annotated[Number, Key("On the vehicle.", "", 1, 2.5)] = PermitVehicle.load_factor


class PourTable(Table):
    stretches: Annotated[
        Annotated[tuple[tuple[Number, Number], ...], Field(min_length=1, max_length=20)],
        Key("[[start, end], ...] from the left end of the bridge.", "m", 0, LONGEST_BRIDGE_M),
    ]


class LoadsTable(Table):
    barrier: Annotated[Number, Key("Along each edge of the deck.", "kn_per_m", 0, 60)] = (
        Loads.barrier
    )
    surfacing: Annotated[Number, Key("Over the roadway.", "kpa", 0.05, 15, or_zero=True)] = (
        Loads.surfacing
    )
    extra_dc1: Annotated[
        Number, Key("On each bare girder, for what the model does not hold.", "kn_per_m", 0, 60)
    ] = Loads.extra_dc1
    adtt: Annotated[
        Number, Key("Trucks a day in one direction.", "", 0, 50_000, thousands=True)
    ] = Loads.adtt
    load_modifier: Annotated[
        Number, Key("For ductility, redundancy and importance.", "", 0.85, 1.5)
    ] = Loads.load_modifier
    forms: Annotated[
        Number | None,
        Key("Over the deck during the pour.", "kpa", 0.02, 10, or_zero=True, unset=BY_CODE),
    ] = Loads.forms
    construction_live: Annotated[
        Number, Key("Workers and equipment during the pour.", "kpa", 0.02, 10, or_zero=True)
    ] = Loads.construction_live
    bracket_line: Annotated[
        Number, Key("At the tips of the overhang brackets.", "kn_per_m", 0, 40)
    ] = Loads.bracket_line
    finishing_machine: Annotated[Number, Key("On each side.", "kn", 0, 200)] = (
        Loads.finishing_machine
    )
    wind_speed: Annotated[
        Number, Key("The design gust for the finished bridge.", "m_per_s", 0, 100)
    ] = Loads.wind_speed
    pours: Annotated[
        list[PourTable],
        Key("The deck's pours, in order.", "", 0, 40, unset="the code tries patterns"),
    ] = Field(default_factory=list)
    permit: Annotated[PermitTable | None, Key("An owner's vehicle.", unset="none")] = None


class ChecksTable(Table):
    fatigue: Annotated[Flag, Key("If false, fatigue is left out, for comparison only.")] = (
        Rules.fatigue
    )
    erection_wind: Annotated[
        str,
        one_of("brace", "size"),
        Key("Where the bare frame cannot carry the wind: call for bracing, or size the plates."),
    ] = Rules.erection_wind
    deflection_limit: Annotated[
        Number | None, Key("Span over live-load deflection.", "", 100, 5000, unset=BY_CODE)
    ] = None
    stiffener_category: Annotated[
        Category | None, Key("Fatigue detail at stiffener welds.", unset=BY_CODE)
    ] = None
    stud_category: Annotated[Category | None, Key("Fatigue detail at studs.", unset=BY_CODE)] = None
    splice_category: Annotated[
        Category | None, Key("Fatigue detail at splices.", unset=BY_CODE)
    ] = None
    stud_diameter: Annotated[Number, Key("Of the shear studs.", "mm", 12, 32)] = Rules.stud_diameter
    tie_downs: Annotated[Flag, Key("The bearings can resist uplift.")] = Rules.tie_downs


class CrossBeamTable(Table):
    depth: Annotated[
        Number | None,
        Key("At most 0.55 of the least web depth.", "mm", 80, 4400, unset="0.3 of the web's depth"),
    ] = CrossBeam.depth
    web_thickness: Annotated[Number, Key("Of its web.", "mm", 4, 60)] = CrossBeam.web_thickness
    flange_width: Annotated[Number, Key("Of its flanges.", "mm", 50, 1200)] = CrossBeam.flange_width
    flange_thickness: Annotated[Number, Key("Of its flanges.", "mm", 4, 100)] = (
        CrossBeam.flange_thickness
    )


class BoundsTable(Table):
    flange_width: Annotated[
        Interval, Key("{ min = ..., max = ... }, or either alone.", "mm", *WIDTHS_MM)
    ] = SizeBounds.flange_width
    flange_thickness: Annotated[
        Interval, Key("{ min = ..., max = ... }, or either alone.", "mm", *THICKNESSES_MM)
    ] = SizeBounds.flange_thickness
    web_thickness: Annotated[
        Interval, Key("{ min = ..., max = ... }, or either alone.", "mm", *WEBS_MM)
    ] = SizeBounds.web_thickness


class MeshTable(Table):
    mesh_refinement: Annotated[
        Count, Key("2 halves the sides of every element.", "", 1, 4, stem="refinement")
    ] = Study.mesh_refinement


class GradeTable(Table):
    strength: Annotated[
        Number | None, Key("The same at every thickness.", "mpa", 150, 1000, stem="yield")
    ] = None
    steel: Annotated[
        Name | None, Key('In place of a yield: a standard\'s steel, such as "SM490Y".')
    ] = None
    price: Annotated[
        Number | None, Key("Needed for a cost objective.", "per_t", 0.001, 1e10, thousands=True)
    ] = None
    co2_factor: Annotated[
        Number | None,
        Key("Tonnes of CO2e for each tonne of it.", "", *CO2_FACTORS, unset="that of [rates]"),
    ] = None


class BlockTable(Table):
    name: Annotated[Name | None, Key("Shown in the results.", unset="its number")] = None
    length: Annotated[
        Number | None, Key("Along the girder.", "m", SHORTEST_BLOCK_M, LONGEST_BRIDGE_M)
    ] = None
    start: Annotated[
        Number | None, Key("If given, where the block before ends.", "m", 0, LONGEST_BRIDGE_M)
    ] = None
    end: Annotated[
        Number | None,
        Key("In place of the length: from the left end.", "m", SHORTEST_BLOCK_M, LONGEST_BRIDGE_M),
    ] = None
    grades: Annotated[
        Names | None, Key("The choices for its plates.", also="grade", unset="every grade")
    ] = None
    web_grades: Annotated[
        Names | None,
        Key("The choices for a hybrid web.", also="web_grade", unset="the flanges' grade"),
    ] = None
    top_flange: Annotated[
        Flange | None,
        Key("[width, thickness], held fixed.", "mm", *WIDTHS_MM, THICKNESSES_MM, unset="searched"),
    ] = None
    web: Annotated[
        Number | None, Key("Its thickness, held fixed.", "mm", *WEBS_MM, unset="searched")
    ] = None
    bottom_flange: Annotated[
        Flange | None,
        Key("[width, thickness], held fixed.", "mm", *WIDTHS_MM, THICKNESSES_MM, unset="searched"),
    ] = None
    stiffener_spacing: Annotated[
        Spacings | None,
        Key("For this block, in the same forms.", "m", 0.25, 25, unset="the bridge's"),
    ] = None
    longitudinal_stiffeners: Annotated[
        Counts | None, Key("For this block, in the same forms.", "", 0, 2, unset="the bridge's")
    ] = None
    field_piece: Annotated[
        Name | None, Key("Neighbours that share this name are welded in the shop, and ship as one.")
    ] = None


class FamilyTable(Table):
    span_range: Annotated[
        Limits, Key("[least, greatest]: every span may lie anywhere in it.", "m", 5, LONGEST_SPAN_M)
    ]
    girder_spacing_range: Annotated[
        Limits | None, Key("[least, greatest].", "m", 1, 20, unset="only that of [bridge]")
    ] = None
    deck_width_range: Annotated[
        Limits | None,
        Key("The roadway keeps its margins.", "m", 2.5, 35, unset="only that of [deck]"),
    ] = None


class GirderFile(Table):
    format: Annotated[Count, Key("The version of this file format.", "", 1, FORMAT)] = FORMAT
    kind: Annotated[str, one_of("girder"), Key("The kind of study.")] = "girder"
    name: Annotated[Text | None, Key("The report's title.", unset="the file's name")] = None
    code: Annotated[str, one_of(*CODES), Key('The design code, such as "aashto-2024".')]
    objective: Annotated[
        Objective | None,
        Key(
            "What to make least, or a table of weights over these.",
            "",
            0,
            1e12,
            unset="material-cost if any grade has a price, else weight",
        ),
    ] = None
    currency: Annotated[Text, Key("A label for the prices.")] = Study.currency
    plates: Annotated[
        Literal["catalogue", "continuous"],
        one_of("catalogue", "continuous"),
        Key("Sizes that a mill supplies, or any."),
    ] = Study.plates
    free_block_ends: Annotated[
        Flag | None,
        Key(
            "The search may move the ends between blocks.", unset="true only if no blocks are given"
        ),
    ] = None
    trade_off: Annotated[
        Annotated[Literal["weight", "co2", "depth"], one_of("weight", "co2", "depth")] | None,
        Key("Also find the curve of the objective against this."),
    ] = None
    plates_file: Annotated[
        Name | None, Key("A plate schedule, CSV or xlsx, in place of [[blocks]].")
    ] = None
    prices_file: Annotated[Name | None, Key("A price list, CSV or xlsx.")] = None
    family: Annotated[
        FamilyTable | None, Key("The ranges that `twingirder prototype train` covers.")
    ] = None
    bridge: Annotated[BridgeTable, Key("It holds the spans and the spacings.")]
    deck: Annotated[DeckTable, Key("It holds the slab's sizes and its concrete.")]
    loads: Annotated[LoadsTable, Key("Loads beside those of the code.")] = Field(
        default_factory=LoadsTable
    )
    checks: Annotated[ChecksTable, Key("Choices that the code leaves open.")] = Field(
        default_factory=ChecksTable
    )
    cross_beam: Annotated[CrossBeamTable, Key("A welded I-section at mid-depth of the web.")] = (
        Field(default_factory=CrossBeamTable)
    )
    bounds: Annotated[BoundsTable, Key("The sizes that the search may try.")] = Field(
        default_factory=BoundsTable
    )
    catalogue: Annotated[CatalogueTable, Key("The plates that can be ordered.")] = Field(
        default_factory=CatalogueTable
    )
    shop: Annotated[ShopTable, Key("The shop's rules.")] = Field(default_factory=ShopTable)
    rates: Annotated[RatesTable, Key("What the shop charges.")] = Field(default_factory=RatesTable)
    mesh: Annotated[MeshTable, Key("The shell model.")] = Field(default_factory=MeshTable)
    grades: Annotated[
        dict[str, GradeTable],
        Key("The steels, each as NAME = { yield_mpa = 355 }.", "", 1, MOST_GRADES),
    ] = Field(default_factory=dict)
    blocks: Annotated[
        list[BlockTable], Key("Lengths of constant section, from the left.", "", 1, MOST_BLOCKS)
    ] = Field(default_factory=list)
