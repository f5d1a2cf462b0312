"""A problem shaped like the real one: a plate girder in blocks, in logs of its plate sizes.

The girder is fixed at one end and propped at the other, so its moments follow its stiffness.
The limits are made up, with the kinks of real ones. N and mm.
"""

import numpy as np

from pipeline.search.problem import Problem

SPAN, DEPTH, MODULUS, POINTS = 50e3, 2400.0, 2e5, 6
LEAST = [250, 12, 250, 12, 8]  # top width and thickness, bottom width and thickness, web


def girder(blocks, strength=345.0, deflection_limit=SPAN / 450):
    x = (np.arange(blocks * POINTS) + 0.5).reshape(blocks, POINTS) * SPAN / (blocks * POINTS)
    dx = SPAN / x.size

    def evaluate(logs):
        bt, tt, bb, tb, tw = np.exp(logs).reshape(-1, blocks, 5, 1).transpose(2, 0, 1, 3)
        top, bottom, web = bt * tt, bb * tb, DEPTH * tw
        area = top + bottom + web
        axis = (top + web / 2) * DEPTH / area
        inertia = (top + web / 3) * DEPTH**2 - area * axis**2

        def along(values):
            return (values * dx / inertia).sum(axis=(1, 2), keepdims=True)

        load = 90 + 7.7e-5 * area.mean(axis=1, keepdims=True)
        prop = load * along(x**3 / 2) / along(x**2)
        moment = prop * x - load * x**2 / 2
        live = 2e9 * np.sin(np.pi * x / SPAN) + 2e8
        sag, hog = np.maximum(moment + live, 1e6), np.maximum(0.4 * live - moment, 1e6)
        shear = np.abs(prop - load * x) + 4e5
        deflection = along(-moment * np.maximum(x - 0.45 * SPAN, 0)) / MODULUS

        def buckling(width, thickness):
            local = strength * np.minimum(1, (9 * 2 * thickness / width) ** 0.7)
            return np.minimum(local, strength * np.minimum(1, (width / 650) ** 0.5))

        at_top, at_bottom = (DEPTH - axis) / inertia, axis / inertia
        web_strength = np.minimum(0.58 * strength, 2.4e6 * (tw / DEPTH) ** 2)
        at_points = [
            sag * at_top / buckling(bt, tt),
            hog * at_bottom / buckling(bb, tb),
            np.maximum(sag * at_bottom, hog * at_top) / strength,
            shear / (web * web_strength),
            np.maximum(sag * at_top, hog * at_bottom) / (1.2e7 * (tw / DEPTH) ** 2),
            live * at_bottom / 110,
        ]
        ratios = [ratio.max(axis=2) for ratio in at_points] + at_points[:4]
        ratios += [bt / (24 * tt), bb / (24 * tb), DEPTH / (190 * tw), top / (10 * bottom)]
        ratios += [1.1 * tw / np.minimum(tt, tb), DEPTH / (6 * np.minimum(bt, bb))]
        ratios += [np.maximum(tt, tb) / 70, np.full_like(tw, 0.5)]
        ratios += [np.maximum(tb[:, 1:] / tb[:, :-1], tb[:, :-1] / tb[:, 1:]) / 2]
        ratios += [np.abs(deflection) / deflection_limit]
        cost = 300 * (area + 12 * (bt + bb) / 10).mean(axis=(1, 2))
        return np.log(cost), np.log(np.hstack([ratio.reshape(len(logs), -1) for ratio in ratios]))

    lower = np.log(np.tile(np.array(LEAST, float), blocks))
    return Problem(lower, lower + 2, evaluate)


def random_start(problem, seed):
    return np.random.default_rng(seed).uniform(problem.lower, problem.upper)


def slsqp(problem, start):
    """The objective that scipy's SLSQP reaches, or infinity if it ends infeasible."""
    from scipy.optimize import minimize

    def values(x):
        f, g = problem.evaluate(np.atleast_2d(x))
        return np.column_stack([f, -g])

    def slopes(x):
        rows = values(np.vstack([x, x + 1e-7 * np.eye(len(x))]))
        return np.ascontiguousarray((rows[1:] - rows[0]).T) / 1e-7

    found = minimize(
        lambda x: values(x)[0, 0],
        start,
        jac=lambda x: slopes(x)[0],
        bounds=list(zip(problem.lower, problem.upper, strict=True)),
        constraints={
            "type": "ineq",
            "fun": lambda x: values(x)[0, 1:],
            "jac": lambda x: slopes(x)[1:],
        },
        method="SLSQP",
        options={"maxiter": 150, "ftol": 1e-8},
    )
    return found.fun if values(found.x)[0, 1:].min() > -1e-5 else np.inf
