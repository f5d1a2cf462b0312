"""Published problems with known minima.

Hock and Schittkowski, Test Examples for Nonlinear Programming Codes (1981), by their numbers.
Their value for 106, 7049.3309, is not quite the minimum; the one here is from scipy's SLSQP.
The stepped cantilever is Vanderplaats' (Numerical Optimization Techniques for Engineering
Design), with minima from SLSQP.
"""

import numpy as np

from pipeline.search.problem import Problem

INF = np.inf


def problem_of(function, lower, upper):
    """`function` takes the variables one by one, and gives the objective and constraints ≤ 0."""

    def evaluate(x):
        objective, *constraints = (np.broadcast_to(v, len(x)) for v in function(*x.T))
        return objective, np.reshape(constraints, (len(constraints), len(x))).T

    return Problem(np.array(lower, float), np.array(upper, float), evaluate)


def hs15(a, b):
    return 100 * (b - a**2) ** 2 + (1 - a) ** 2, 1 - a * b, -a - b**2


def hs35(a, b, c):
    f = 9 - 8 * a - 6 * b - 4 * c + 2 * a**2 + 2 * b**2 + c**2 + 2 * a * b + 2 * a * c
    return f, a + b + 2 * c - 3


def hs43(a, b, c, d):
    return (
        a**2 + b**2 + 2 * c**2 + d**2 - 5 * a - 5 * b - 21 * c + 7 * d,
        a**2 + b**2 + c**2 + d**2 + a - b + c - d - 8,
        a**2 + 2 * b**2 + c**2 + 2 * d**2 - a - d - 10,
        2 * a**2 + b**2 + c**2 + 2 * a - b - d - 5,
    )


def hs65(a, b, c):
    return (a - b) ** 2 + (a + b - 10) ** 2 / 9 + (c - 5) ** 2, a**2 + b**2 + c**2 - 48


def hs76(a, b, c, d):
    return (
        a**2 + b**2 / 2 + c**2 + d**2 / 2 - a * c + c * d - a - 3 * b + c - d,
        a + 2 * b + c + d - 5,
        3 * a + b + 2 * c - d - 4,
        1.5 - b - 4 * c,
    )


def hs100(a, b, c, d, e, f, g):
    objective = (a - 10) ** 2 + 5 * (b - 12) ** 2 + c**4 + 3 * (d - 11) ** 2 + 10 * e**6
    return (
        objective + 7 * f**2 + g**4 - 4 * f * g - 10 * f - 8 * g,
        2 * a**2 + 3 * b**4 + c + 4 * d**2 + 5 * e - 127,
        7 * a + 3 * b + 10 * c**2 + d - e - 282,
        23 * a + b**2 + 6 * f**2 - 8 * g - 196,
        4 * a**2 + b**2 - 3 * a * b + 2 * c**2 + 5 * f - 11 * g,
    )


def hs106(a, b, c, d, e, f, g, h):
    return (
        a + b + c,
        0.0025 * (d + f) - 1,
        0.0025 * (e + g - d) - 1,
        0.01 * (h - e) - 1,
        -a * f + 833.33252 * d + 100 * a - 83333.333,
        -b * g + 1250 * e + b * d - 1250 * d,
        -c * h + 1250000 + c * e - 2500 * e,
    )


def hs113(a, b, c, d, e, f, g, h, i, j):
    objective = a**2 + b**2 + a * b - 14 * a - 16 * b + (c - 10) ** 2 + 4 * (d - 5) ** 2
    objective += (e - 3) ** 2 + 2 * (f - 1) ** 2 + 5 * g**2 + 7 * (h - 11) ** 2
    return (
        objective + 2 * (i - 10) ** 2 + (j - 7) ** 2 + 45,
        4 * a + 5 * b - 3 * g + 9 * h - 105,
        10 * a - 8 * b - 17 * g + 2 * h,
        -8 * a + 2 * b + 5 * i - 2 * j - 12,
        3 * (a - 2) ** 2 + 4 * (b - 3) ** 2 + 2 * c**2 - 7 * d - 120,
        5 * a**2 + 8 * b + (c - 6) ** 2 - 2 * d - 40,
        (a - 8) ** 2 / 2 + 2 * (b - 4) ** 2 + 3 * e**2 - f - 30,
        a**2 + 2 * (b - 2) ** 2 - 2 * a * b + 14 * e - 6 * f,
        -3 * a + 6 * b + 12 * (i - 8) ** 2 - 7 * j,
    )


# name: the problem, its start, and its local minima with the least first
HOCK_SCHITTKOWSKI = {
    "15": (problem_of(hs15, [-INF] * 2, [0.5, INF]), [-2, 1], [306.5, 360.3798]),
    "35": (problem_of(hs35, [0] * 3, [INF] * 3), [0.5] * 3, [1 / 9]),
    "43": (problem_of(hs43, [-INF] * 4, [INF] * 4), [0] * 4, [-44]),
    "65": (problem_of(hs65, [-4.5, -4.5, -5], [4.5, 4.5, 5]), [-5, 5, 0], [0.9535288567]),
    "76": (problem_of(hs76, [0] * 4, [INF] * 4), [0.5] * 4, [-4.68181818]),
    "100": (problem_of(hs100, [-INF] * 7, [INF] * 7), [1, 2, 0, 4, 0, 1, 1], [680.6300573]),
    "106": (
        problem_of(hs106, [100, 1000, 1000] + [10] * 5, [1e4] * 3 + [1000] * 5),
        [5000, 5000, 5000, 200, 350, 150, 225, 425],
        [7049.24802],
    ),
    "113": (
        problem_of(hs113, [-INF] * 10, [INF] * 10),
        [2, 3, 5, 5, 1, 2, 7, 3, 6, 10],
        [24.3062091],
    ),
}

CANTILEVER_VOLUMES = {5: 65419.66, 10: 64244.83, 25: 63781.07}


def cantilever(count):
    """The problem and its start: 500 cm in `count` segments, with 50 kN at the tip."""
    length = 500 / count
    arm = 500 - length * np.arange(count)

    def evaluate(x):
        b, h = x[:, :count], x[:, count:]
        tip = (5e4 * (arm**3 - (arm - length) ** 3) / (3 * 2e7 * b * h**3 / 12)).sum(axis=1)
        ratios = np.column_stack([6 * 5e4 * arm / (b * h**2) / 14000, h / (20 * b), tip / 2.5])
        return length * (b * h).sum(axis=1), ratios - 1

    problem = Problem(np.repeat([1.0, 5.0], count), np.full(2 * count, INF), evaluate)
    return problem, np.repeat([5.0, 40.0], count)
