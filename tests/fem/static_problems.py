"""The standard problems for shell elements, with their published answers.

Cantilevers, roof, hemisphere and plates are from MacNeal and Harder's set (1985); LE2, LE3 and
LE5 are NAFEMS's. docs/verification.md says where each figure was read.
"""

from functools import partial

import numpy as np

from fem import stresses
from tests.fem.meshes import (
    ALL,
    RX,
    RY,
    RZ,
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

RIGHT = np.pi / 2


def straight_cantilever(freedom, shape="rectangles"):
    nodes, quads = rectangle(6, 0.2, 6, 1)
    lean = {"rectangles": [0] * 5, "parallelograms": [1] * 5, "trapezoids": [1, -1, 1, -1, 1]}
    nodes[2:-2, 0] += np.repeat(lean[shape], 2) * (nodes[2:-2, 1] - 0.1)
    beam = Structure((nodes, quads), 0.1, 1e7, 0.3)
    beam.hold(beam.at(x=0), ALL)
    tip = beam.at(x=6)
    if freedom == RX:
        beam.loads[tip, W] = -5, 5
    else:
        beam.loads[tip, freedom] = 0.5
    return np.vdot(beam.loads, beam.solve())


def curved_cantilever(freedom):
    def place(s, t):
        return (4.12 + 0.2 * t) * np.cos(RIGHT * s), (4.12 + 0.2 * t) * np.sin(RIGHT * s), 0

    beam = Structure(grid(place, 6, 1), 0.1, 1e7, 0.25)
    beam.hold(beam.at(y=0), ALL)
    beam.loads[beam.at(x=0), freedom] = 0.5
    return np.vdot(beam.loads, beam.solve())


def twisted_cantilever(freedom, thickness=0.32, force=1.0):
    def place(s, t):
        return 12 * s, 1.1 * (t - 0.5) * np.cos(RIGHT * s), 1.1 * (t - 0.5) * np.sin(RIGHT * s)

    beam = Structure(grid(place, 12, 2), thickness, 29e6, 0.22)
    beam.hold(beam.at(x=0), ALL)
    beam.load_edge(beam.at(x=12), freedom, force / 1.1)
    return beam.solve()[beam.at(x=12, z=0), freedom].item()


def cook_membrane(n):
    panel = Structure(grid(lambda s, t: (48 * s, 44 * s + t * (44 - 28 * s), 0), n, n), 1, 1, 1 / 3)
    panel.hold(panel.at(x=0), [U, V, W, RX, RY])
    panel.load_edge(panel.at(x=48), V, 1 / 16)
    return panel.solve()[panel.at(x=48, y=52), V].item()


def _cylinder(radius, length, angle, n):
    """About y, from the crown."""
    return grid(
        lambda s, t: (radius * np.sin(angle * s), length * t, radius * np.cos(angle * s)), n, n
    )


def scordelis_lo(n):
    roof = Structure(_cylinder(25, 25, np.radians(40), n), 0.25, 4.32e8, 0.0)
    roof.mirror("x")
    roof.mirror("y")
    roof.hold(roof.at(y=25), [U, W])
    roof.load_area([0, 0, -90])
    return -roof.solve()[roof.at(y=0)[-1], W]


def pinched_cylinder(n):
    shell = Structure(_cylinder(300, 300, RIGHT, n), 3, 3e6, 0.3)
    for axis in "xyz":
        shell.mirror(axis)
    shell.hold(shell.at(y=300), [U, W, RY])
    shell.loads[shell.at(x=0, y=0), W] = -0.25
    return -shell.solve()[shell.at(x=0, y=0), W].item()


def _pinched_sphere(mesh, modulus, force):
    shell = Structure(mesh, 0.04, modulus, 0.3)
    shell.mirror("x")
    shell.mirror("y")
    shell.hold([shell.model.nodes[:, 2].argmax()], [W])
    shell.loads[shell.at(x=10), U] = force
    shell.loads[shell.at(y=10), V] = -force
    return shell.solve()[shell.at(x=10), U].item()


def open_hemisphere(n):
    def place(s, t):
        up = np.radians(72) * t
        ring = 10 * np.cos(up)
        return ring * np.cos(RIGHT * s), ring * np.sin(RIGHT * s), 10 * np.sin(up)

    return _pinched_sphere(grid(place, n, n), 6.825e7, 1.0)


def closed_hemisphere(n):
    """Three faces of a cube, blown out onto the sphere."""
    face, quads = grid(lambda s, t: (np.tan(RIGHT * s / 2), np.tan(RIGHT * t / 2), 1), n, n)
    face *= 10 / np.linalg.norm(face, axis=1, keepdims=True)
    mesh = joined(*((np.roll(face, turn, axis=1), quads) for turn in range(3)))
    return _pinched_sphere(mesh, 68.25e9, 2e3)


def cylindrical_patch(load):
    """The outer face's hoop stress in MPa, over the four elements at the centre."""
    angle = np.radians(30)
    shell = Structure(_cylinder(1, 0.5, angle, 4), 0.01, 210e9, 0.3)
    shell.hold(shell.at(x=0), ALL)
    shell.hold([*shell.at(y=0), *shell.at(y=0.5)], [V, RX, RZ])
    edge = shell.at(x=np.sin(angle))
    if load == "moment":
        shell.load_edge(edge, RY, 1e3)
    else:
        outwards = shell.model.nodes[shell.model.quads].mean(axis=1) * [1, 0, 1]
        shell.load_area(0.6e6 * outwards / np.linalg.norm(outwards, axis=1, keepdims=True))
        shell.load_edge(edge, U, 0.6e6 * np.cos(angle))
        shell.load_edge(edge, W, -0.6e6 * np.sin(angle))
    return stresses(shell.model, shell.solve(), height=1)[[5, 6, 9, 10], 0].mean() / 1e6


def z_section(along, across):
    """The axial stress in MPa at a flange's tip, from the strain along that free edge."""
    mesh = joined(
        grid(lambda s, t: (10 * s, -1, t - 1), along, across),
        grid(lambda s, t: (10 * s, 2 * t - 1, 0), along, across),
        grid(lambda s, t: (10 * s, 1, t), along, across),
    )
    beam = Structure(mesh, 0.1, 210e9, 0.3)
    beam.hold(beam.at(x=0), [U, V, W])
    for side in (-1, 1):
        beam.load_edge(beam.at(x=10, y=side), W, side * 0.6e6)
    tip = beam.solve()[beam.at(y=1, z=1), U]
    return 210e3 * np.gradient(tip, 10 / along)[along // 4]


def raasch_hook(across, along):
    def first(s, t):
        turn = np.radians(60 * s)
        return 14 * np.sin(turn), 14 - 14 * np.cos(turn), 20 * t

    def second(s, t):
        turn = np.radians(30 + 150 * s)
        return 30 * np.sqrt(3) - 46 * np.cos(turn), 46 * np.sin(turn) - 16, 20 * t

    mesh = joined(grid(first, along // 9, across), grid(second, along - along // 9, across))
    hook = Structure(mesh, 2, 3300, 0.35)
    hook.hold(hook.at(x=0), ALL)
    hook.load_edge(hook.at(x=30 * np.sqrt(3) + 46), W, 0.05)
    return np.vdot(hook.loads, hook.solve())


def _quarter_plate(edges, aspect, n, slenderness):
    """Its short side and its rigidity are 1. Its centre is node 0."""
    thickness = 1 / slenderness
    modulus = 12 * (1 - 0.3**2) / thickness**3
    plate = Structure(rectangle(0.5, aspect / 2, n, aspect * n), thickness, modulus, 0.3)
    plate.mirror("x")
    plate.mirror("y")
    plate.hold(plate.at(x=0.5), ALL if edges == "clamped" else [W, RX])
    plate.hold(plate.at(y=aspect / 2), ALL if edges == "clamped" else [W, RY])
    return plate


def plate_deflection(edges, aspect, load, n=8, slenderness=2000):
    plate = _quarter_plate(edges, aspect, n, slenderness)
    if load == "pressure":
        plate.load_area([0, 0, 1])
    else:
        plate.loads[0, W] = 0.25
    return plate.solve()[0, W]


def plate_moment(edges, aspect, where, n=16):
    """Across the short span under pressure: a parabola through the nearest elements' centres."""
    plate = _quarter_plate(edges, aspect, n, 2000)
    plate.load_area([0, 0, 1])
    row = stresses(plate.model, plate.solve(), height=1)[:: aspect * n, 0] / 6 / 2000**2
    nearest = row[:3] if where == "centre" else row[:-4:-1]
    return nearest @ [15 / 8, -10 / 8, 3 / 8]


# Edges, aspect: Timoshenko's coefficients of deflection under pressure and under a central force,
# and of the moments at the centre and at the middle of a long edge.
PLATES = {
    ("simple", 1): (0.004062, 0.01160, 0.0479, 0),
    ("simple", 5): (0.012971, 0.01696, 0.1246, 0),
    ("clamped", 1): (0.001265, 0.00561, 0.0229, -0.0513),
    ("clamped", 5): (0.002604, 0.00723, 0.0417, -0.0833),
}


def _straight_cantilevers():
    for load, freedom, reference, gate in (
        ("axial", U, 3.0e-5, 0.01),
        ("in plane", V, 0.1081, 0.01),
        ("out of plane", W, 0.4321, 0.03),
        ("torque", RX, 0.03208, 0.07),
    ):
        for shape in ("rectangles", "parallelograms", "trapezoids"):
            compute = partial(straight_cantilever, freedom, shape)
            held = within(gate) if shape == "rectangles" else None
            yield Benchmark(f"Straight cantilever, {load}, 6 {shape}", compute, reference, held)


def _plates():
    for (edges, aspect), (alpha, beta, centre, edge) in PLATES.items():
        name = f"Plate 1:{aspect}, {edges}"
        for load, reference, gate in (("pressure", alpha, 0.01), ("point load", beta, 0.02)):
            compute = partial(plate_deflection, edges, aspect, load)
            # A clamped strip of these elements is too stiff by 1/N², which is 1.6% at N = 8.
            is_strip = (edges, aspect, load) == ("clamped", 5, "pressure")
            held = None if is_strip else within(gate)
            yield Benchmark(f"{name}, {load}, N = 8", compute, reference, held)
            if is_strip:
                finer = partial(compute, n=16)
                yield Benchmark(f"{name}, {load}, N = 16", finer, reference, within(gate))
        for where, reference in (("centre", centre), ("edge", edge)):
            if reference:
                compute = partial(plate_moment, edges, aspect, where)
                yield Benchmark(f"{name}, {where} moment, N = 16", compute, reference, within(0.01))


def _case(name, reference, gate, function, *arguments):
    gate = within(gate) if isinstance(gate, float) else gate
    return Benchmark(name, partial(function, *arguments), reference, gate)


STATIC = [
    *_straight_cantilevers(),
    _case("Curved cantilever, in plane, 6 × 1", 0.08734, (0.85, 1.02), curved_cantilever, V),
    _case("Curved cantilever, out of plane, 6 × 1", 0.5022, (0.92, 1.02), curved_cantilever, W),
    _case("Twisted cantilever, z, 12 × 2", 0.005424, 0.02, twisted_cantilever, W),
    _case("Twisted cantilever, y, 12 × 2", 0.001754, 0.02, twisted_cantilever, V),
    _case("Thin twisted cantilever, z", 0.005256, 0.02, twisted_cantilever, W, 0.0032, 1e-6),
    _case("Thin twisted cantilever, y", 0.001294, 0.02, twisted_cantilever, V, 0.0032, 1e-6),
    _case("Cook's membrane, N = 16", 23.97, 0.01, cook_membrane, 16),
    _case("Scordelis-Lo roof, N = 16", 0.3024, 0.01, scordelis_lo, 16),
    _case("Pinched cylinder, N = 16", 1.82488e-5, (0.92, 1.02), pinched_cylinder, 16),
    _case("Pinched cylinder, N = 32", 1.82488e-5, 0.02, pinched_cylinder, 32),
    _case("Hemisphere with a hole, N = 16", 0.094, 0.02, open_hemisphere, 16),
    _case("LE2 patch, moment, 4 × 4", 60, 0.02, cylindrical_patch, "moment"),
    _case("LE2 patch, pressure, 4 × 4", 60, 0.02, cylindrical_patch, "pressure"),
    _case("LE3 hemisphere, N = 8", 0.185, 0.02, closed_hemisphere, 8),
    _case("LE5 Z-section, 8 × 3", -108, 0.04, z_section, 8, 1),
    _case("LE5 Z-section, 32 × 12", -108, 0.04, z_section, 32, 4),
    _case("Raasch hook, 10 × 72", 5.02, 0.03, raasch_hook, 10, 72),
    _case("Raasch hook, 20 × 144", 5.02, 0.03, raasch_hook, 20, 144),
    *_plates(),
]


def order(function, sizes):
    """From the changes between meshes, so that the reference's own last digit plays no part."""
    return rate(np.diff([function(n) for n in sizes]))


# A bilinear element's displacements converge as h² where the solution is smooth. Cook's clamped
# corner is singular, which lowers the order.
ORDERS = [
    *(
        _case(
            f"Plate 1:1, {edges}, pressure, N = 4 to 16",
            2,
            0.1,
            order,
            partial(plate_deflection, edges, 1, "pressure"),
            (4, 8, 16),
        )
        for edges in ("simple", "clamped")
    ),
    _case("Scordelis-Lo roof, N = 4 to 16", 2, (0.9, 1.5), order, scordelis_lo, (4, 8, 16)),
    _case("Pinched cylinder, N = 8 to 32", 2, (0.75, 1.1), order, pinched_cylinder, (8, 16, 32)),
    _case("Cook's membrane, N = 4 to 32", 2, (0.75, 1.1), order, cook_membrane, (4, 8, 16, 32)),
]
