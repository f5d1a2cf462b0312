"""The smallest real study, and a design for it."""

import tomllib

import tomli_w

from pipeline.examples import example_text


def write_tiny_study(path, block=None, **changes):
    """One span of 20 m with the main example's deck and loads, with a bottom flange to size."""
    study = tomllib.loads(example_text("two-span-60")) | {"name": "One span of 20 m"} | changes
    study["bridge"] |= {"spans_m": [20], "web_depth_mm": 1400}
    block = block or {"grades": ["A", "B"], "top_flange_mm": [640, 28], "web_mm": 16}
    study["blocks"] = [{"name": "all", "length_m": 10, **block}]
    path.write_text(tomli_w.dumps(study), encoding="utf-8")
    return path


def write_tiny_design(path, flange=(700, 50)):
    sizes = {"top_flange_mm": flange, "web_mm": 18, "bottom_flange_mm": flange}
    return write_tiny_study(path, {"grade": "B", **sizes})
