"""Every key of an arch study."""

from typing import Annotated

from pydantic import Field

from checks.arch.sections import SHAPES
from pipeline.study.keys import Count, Flag, Key, Table, one_of, or_one
from pipeline.study.plain import NotNegative, PlainFile, Positive, Real

MOST_SEGMENTS = 400
MOST_RISES = 30


class GeometryTable(Table):
    axis: Annotated[
        str, one_of("circular", "parabolic", "points"), Key("circular, parabolic or points.")
    ]
    span: Annotated[Positive | None, Key("Between the hinges.")] = None
    rise: Annotated[Positive | None, Key("Of the crown above the hinges.")] = None
    segments: Annotated[Count | None, Key("Of equal horizontal length.", "", 2, MOST_SEGMENTS)] = (
        None
    )
    points: Annotated[
        Annotated[tuple[tuple[Real, Real], ...], Field(min_length=3, max_length=MOST_SEGMENTS + 1)]
        | None,
        Key("The nodes as [[x, y], ...], from left to right."),
    ] = None
    symmetric: Annotated[Flag, Key("Segments i and n-1-i have the same sizes.")] = False


class LoadsTable(Table):
    dead: Annotated[NotNegative, Key("Per horizontal length, downward.")]
    live_uniform: Annotated[NotNegative, Key("Per horizontal length, wherever it harms.")]
    live_point: Annotated[NotNegative, Key("One moving force.")]


class LimitsTable(Table):
    stress: Annotated[Positive, Key("Allowable, in tension and compression.")]
    deflection_ratio: Annotated[
        Positive | None, Key("Live load moves no node by more than span / this.", unset="no limit")
    ] = None
    slenderness: Annotated[
        Positive | None, Key("Segment length / radius of gyration.", unset="no limit")
    ] = None
    plate_slenderness: Annotated[
        Positive | None, Key("A pipe's D / t, or a plate's clear width / t.", unset="no limit")
    ] = None


class SizeTable(Table):
    start: Annotated[Positive, Key("Where the search starts.")]
    min: Annotated[Positive, Key("The least size.")]
    max: Annotated[Positive, Key("The greatest size.")]


class SectionTable(Table):
    shape: Annotated[str, one_of(*SHAPES), Key("pipe or box.")]
    diameter: Annotated[SizeTable | None, Key("A pipe's outer diameter.")] = None
    thickness: Annotated[SizeTable | None, Key("A pipe's wall.")] = None
    width: Annotated[SizeTable | None, Key("A box's outer width.")] = None
    height: Annotated[SizeTable | None, Key("A box's outer height.")] = None
    flange: Annotated[SizeTable | None, Key("The thickness of a box's flanges.")] = None
    web: Annotated[SizeTable | None, Key("The thickness of a box's webs.")] = None


class SweepTable(Table):
    rise: Annotated[
        Annotated[
            tuple[Positive, ...], Field(min_length=1, max_length=MOST_RISES), or_one(Positive)
        ],
        Key("Other rises at which to solve the study."),
    ]


class ArchFile(PlainFile):
    method: Annotated[str, one_of("slp", "nlp", "analysis"), Key("slp, nlp or analysis.")]
    modulus: Annotated[Positive, Key("Young's modulus.", stem="E")]
    geometry: Annotated[GeometryTable, Key("The rib's axis.")]
    loads: Annotated[LoadsTable, Key("Dead and live loads.")]
    limits: Annotated[LimitsTable, Key("What the rib must meet.")]
    section: Annotated[SectionTable, Key("The shape, and each size as { start, min, max }.")]
    sweep: Annotated[SweepTable | None, Key("Studies to set beside this one.")] = None
