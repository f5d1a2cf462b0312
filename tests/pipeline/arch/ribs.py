"""Seeded arches of every form, as changes to the shipped examples."""

import numpy as np

from tests.pipeline.plain import example


def random_arch(seed):
    random = np.random.default_rng(seed)
    segments, span = int(random.integers(2, 12)), random.uniform(3000, 8000)
    rise, axis = span * random.uniform(0.1, 0.4), ("points", "circular", "parabolic")[seed % 3]
    geometry = {"span": span, "rise": rise, "segments": segments}
    if axis == "points":
        x = np.append(0, np.cumsum(random.uniform(0.5, 1.5, segments)))
        x /= x[-1]
        y = 4 * rise * x * (1 - x) + x * span * random.uniform(-0.15, 0.15)
        geometry = {"points": np.column_stack([x * span, y]).tolist()}
    limits = {"stress": 1900.0, "deflection_ratio": random.uniform(400, 2000), "slenderness": 90.0}
    return example(
        "arch-box" if seed % 2 else "arch-pipe",
        {
            "geometry": geometry | {"axis": axis, "symmetric": seed % 4 < 2},
            "limits": limits | ({"plate_slenderness": 70.0} if seed % 5 < 2 else {}),
        },
    )
