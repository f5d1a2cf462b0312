"""Plates, an I-beam and a pair of girders whose critical loads are known from theory.

The plates' coefficients are thin-plate Ritz solutions, which agree with Timoshenko and Gere's.
"""

from functools import partial

import numpy as np

from fem import SparseSolver
from fem.buckling import buckling_modes
from tests.fem.meshes import (
    RX,
    RY,
    Benchmark,
    Structure,
    U,
    V,
    W,
    grid,
    joined,
    rate,
    rectangle,
    within,
)

E, POISSON = 200_000.0, 0.3
G = E / 2 / (1 + POISSON)
# The stress at y = 0 and at y = b, in compression.
PROFILES = {"compression": (1, 1), "triangular": (1, 0), "bending": (1, -1)}


def modes_of(structure, count=1):
    return buckling_modes(SparseSolver(structure.model), structure.loads, count)


def loaded_plate(stress, aspect, edges="SSSS", n=32):
    """Of width 1, under the stress that makes the factor its coefficient k.

    `edges` are simple, clamped or free: the two loaded ones, then y = 0 and y = 1.
    """
    thickness = 1 / 500
    along = n if aspect <= 1 else round(n * min(aspect, 2))
    plate = Structure(rectangle(aspect, 1, along, n), thickness, E, POISSON)
    sides = [plate.at(x=0), plate.at(x=aspect), plate.at(y=0), plate.at(y=1)]
    for nodes, edge, slope in zip(sides, edges, (RX, RX, RY, RY), strict=True):
        plate.hold(nodes, {"S": [W, slope], "C": [W, RX, RY], "F": []}[edge])
    plate.hold(plate.at(x=0, y=0), [U, V])
    plate.hold(plate.at(x=aspect, y=0), [V])
    unit = np.pi**2 * E / 12 / (1 - POISSON**2) * thickness**3
    if stress == "shear":
        for nodes, freedom, sign in zip(sides, (V, V, U, U), (-1, 1, -1, 1), strict=True):
            plate.load_edge(nodes, freedom, sign * unit)
    else:
        for nodes, sign in zip(sides[:2], (1, -1), strict=True):
            plate.load_edge(nodes, U, sign * unit * np.linspace(*PROFILES[stress], n + 1))
    return plate


def plate_coefficient(*arguments, **options):
    return modes_of(loaded_plate(*arguments, **options)).factors[0]


def _i_section(y, width, depth, length, along):
    """The web's elements, then the flanges'."""
    yield grid(lambda s, t: (length * s, y, depth * (t - 0.5)), along, 8)
    for z in (-depth / 2, depth / 2):
        yield grid(lambda s, t, z=z: (length * s, y + width * (t - 0.5), z), along, 4)


def _bend(beam, y, flange, web, depth, length, moment):
    """Fork supports, and the stresses of a sagging moment on both end sections."""
    (width, thickness), nodes = flange, beam.model.nodes
    stress = moment / (width * thickness * depth + web * depth**2 / 6)
    for x, sign in ((0, 1), (length, -1)):
        end = beam.at(x=x)
        beam.hold(end, [V, W, RX])
        upright = beam.at(x=x, y=y)
        beam.load_edge(upright, U, sign * stress * web * nodes[upright, 2] / (depth / 2))
        for side in (-1, 1):
            level = beam.at(x=x, z=side * depth / 2)
            level = level[np.abs(nodes[level, 1] - y) < width]
            beam.load_edge(level, U, sign * side * stress * thickness)


def i_beam():
    """Under 1 kN·m."""
    mesh = joined(*_i_section(0, 300, 600, 10_000, 80))
    beam = Structure(mesh, np.repeat([12.0, 20.0], 8 * 80), E, POISSON)
    _bend(beam, 0, (300, 20), 12, 600, 10_000, 1e6)
    beam.hold(beam.at(x=5000, y=0, z=0), [U])
    return beam


def twin_girders(braced=True):
    """Under 1 kN·m in all. There are no bars to make cross-frames of, so each is a diaphragm.

    Its 4 mm match the shear stiffness of two diagonals of 5,000 mm², and it is too thin to
    restrain warping or turning in plan.
    """
    girders = [mesh for y in (-1250, 1250) for mesh in _i_section(y, 500, 1800, 48_000, 96)]
    frames = [
        grid(lambda s, t, x=x: (x, 1250 * (2 * s - 1), 1800 * (t - 0.5)), 2, 8)
        for x in range(6000, 48_000 * braced, 6000)
    ]
    thickness = np.repeat([18.0, 30.0, 18.0, 30.0, 4.0], [8 * 96] * 4 + [16 * len(frames)])
    pair = Structure(joined(*girders, *frames), thickness, E, POISSON)
    for y in (-1250, 1250):
        _bend(pair, y, (500, 30), 18, 1800, 48_000, 0.5e6)
        pair.hold(pair.at(x=24_000, y=y, z=0), [U])
    return pair


def critical_moment(structure, *arguments):
    return modes_of(structure(*arguments)).factors[0]


# Stress, a/b, edges, k.
COEFFICIENTS = [
    ("compression", 1, "SSSS", 4.000),
    ("compression", 1.5, "SSSS", 4.340),
    ("compression", 2 / 3, "SSCC", 6.972),
    ("compression", 1, "CCCC", 10.074),
    ("compression", 5, "SSSF", 0.464),
    ("compression", 1.64, "SSCF", 1.280),
    ("triangular", 1, "SSSS", 7.812),
    ("bending", 2 / 3, "SSSS", 23.88),
    ("bending", 1, "SSSS", 25.53),
    ("bending", 0.47, "SSCC", 39.56),
    ("shear", 1, "SSSS", 9.325),
    ("shear", 1.5, "SSSS", 7.070),
    ("shear", 2, "SSSS", 6.546),
    ("shear", 3, "SSSS", 5.840),
    ("shear", 1, "CCCC", 14.64),
]

BUCKLING = [
    *(
        Benchmark(
            f"Plate, {stress}, a/b = {aspect:.3g}, {edges}",
            partial(plate_coefficient, stress, aspect, edges),
            k,
            within(0.015),
        )
        for stress, aspect, edges, k in COEFFICIENTS
    ),
    # (π/L) √(E Iy G J + (π E/L)² Iy Cw), with Iy = 9.0e7, J = 1.9456e6 and Cw = 8.1e12.
    Benchmark("I-beam, kN·m", partial(critical_moment, i_beam), 741.6, (0.97, 1.01)),
    # Yura's (2π/L) √(E Iy G J + π² E² Iy (Iy h² + Ix S²) / 4L²), with Ix = 3.3048e10,
    # Iy = 6.25e8 and J = 1.2499e7. Without cross-frames the term in S drops out.
    Benchmark("Twin girders, kN·m", partial(critical_moment, twin_girders), 9886, within(0.03)),
    Benchmark(
        "The same, unbraced", partial(critical_moment, twin_girders, False), 1729, within(0.03)
    ),
]


def plate_order(stress, k):
    return rate([plate_coefficient(stress, 1, n=n) / k - 1 for n in (8, 16, 32)])


BUCKLING_ORDERS = [
    Benchmark(
        f"Plate buckling, {stress}, N = 8 to 32", partial(plate_order, stress, k), 2, within(0.1)
    )
    for stress, k in (("compression", 4.000), ("bending", 25.53), ("shear", 9.325))
]
