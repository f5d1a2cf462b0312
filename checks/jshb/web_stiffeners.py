"""Transverse and longitudinal stiffeners: flat plates on one face of the web."""

from collections.abc import Iterator

import numpy as np

from checks.arrays import Array, Real
from checks.check import Check
from checks.girder import Girder, Stiffeners
from checks.jshb.analysis import Analysis
from checks.jshb.figures import Figure, figure
from checks.jshb.proportions import LEAST_THICKNESS
from checks.stations import stations

_TRANSVERSE_RATIO = 13.0


def stocky_outstand(fy: Real) -> Array:
    """The b/t up to which an outstand reaches yield: R = 0.7 in II eq. 5.4.7."""
    return np.asarray(195 / np.sqrt(fy))


def transverse_inertia(depth: Real, thickness: Real, spacing: Real) -> Figure:
    return figure(
        depth * thickness**3 / 11 * 8 * (depth / spacing) ** 2,
        "b * t_w^3 / 11 * 8 * (b / a)^2",
        b=depth,
        t_w=thickness,
        a=spacing,
    )


def transverse_width(depth: Real) -> Figure:
    return figure(depth / 30 + 50, "b / 30 + 50", b=depth)


def longitudinal_inertia(depth: Real, thickness: Real, spacing: Real) -> Figure:
    return figure(
        depth * thickness**3 / 11 * 30 * spacing / depth,
        "b * t_w^3 / 11 * 30 * a / b",
        b=depth,
        t_w=thickness,
        a=spacing,
    )


def _plate(inertia: Array, ratio: Real, least_width: Real) -> tuple[Array, Array]:
    """The width and thickness of a plate with this inertia about the face of the web."""
    width = np.minimum((3 * ratio * inertia) ** 0.25, (3 * inertia / LEAST_THICKNESS) ** (1 / 3))
    width = np.ceil(np.maximum(width, least_width) + 1e-6)
    return width, np.ceil(np.maximum(width / ratio, LEAST_THICKNESS))


def size_web_stiffeners(girder: Girder) -> tuple[tuple[Array, Array], tuple[Array, Array]]:
    """By piece: the transverse plate, then the longitudinal one."""
    points, plates = stations(girder.layout), girder.pieces
    web = (plates.web_depth, plates.web_thickness)
    shortest = points.pieces.least(points.panel_length)
    longest = points.pieces.greatest(points.panel_length)
    inertia = transverse_inertia(*web, shortest).value
    transverse = _plate(inertia, _TRANSVERSE_RATIO, transverse_width(plates.web_depth).value)
    inertia = longitudinal_inertia(*web, longest).value
    width, thickness = _plate(inertia, stocky_outstand(plates.web_yield), 0.0)
    present = girder.longitudinal_stiffeners > 0
    return transverse, (width * present, thickness * present)


def web_stiffener_checks(analysis: Analysis, sizes: Stiffeners) -> Iterator[Check]:
    section, piece, clauses = analysis.section, analysis.layout.piece, analysis.basis.clauses
    panel = (section.web_depth, section.web_thickness, analysis.stations.panel_length)

    def inertia(width: Array, thickness: Array) -> Figure:
        width, thickness = width[..., piece], thickness[..., piece]
        return figure(thickness * width**3 / 3, "t_s * b_s^3 / 3", b_s=width, t_s=thickness)

    yield clauses["transverse"].check(
        "transverse stiffener, stiffness",
        "details",
        "inertia",
        transverse_inertia(*panel),
        inertia(sizes.transverse_width, sizes.transverse_thickness),
        sized=True,
    )
    width, thickness = sizes.transverse_width[..., piece], sizes.transverse_thickness[..., piece]
    yield clauses["transverse"].check(
        "transverse stiffener, width",
        "details",
        "length",
        transverse_width(section.web_depth),
        figure(np.minimum(width, 13 * thickness), "min(b_s, 13 * t_s)", b_s=width, t_s=thickness),
        sized=True,
    )
    yield clauses["longitudinal"].check(
        "longitudinal stiffener, stiffness",
        "details",
        "inertia",
        longitudinal_inertia(*panel),
        inertia(sizes.longitudinal_width, sizes.longitudinal_thickness),
        applies=analysis.longitudinal > 0,
        sized=True,
    )
