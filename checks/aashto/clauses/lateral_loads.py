"""Wind, overhang brackets, and the lateral moments that they put in a flange."""

from checks.arrays import Real


def wind_pressure(speed: float, drag: float) -> float:
    """Pz (3.8.1.2.1) in MPa from mm/s, with Kz and G of 1."""
    return 0.613e-12 * speed * speed * drag


def braced_wind_moment(pressure: Real, depth: Real, Lb: Real) -> Real:
    """C4.6.2.7.1: a flange carries the wind on half the depth from brace to brace."""
    return pressure * depth / 2 * Lb * Lb / 10


def bracket_moment(w: Real, P: Real, reach: float, depth: Real, Lb: Real) -> Real:
    """C6.10.3.4: from a line load and a point load at the tip of the brackets."""
    return (w * Lb * Lb / 12 + P * Lb / 8) * reach / depth
