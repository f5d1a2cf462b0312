from dataclasses import replace
from pathlib import Path

import pytest

from pipeline.errors import InputError
from pipeline.study import read_study

ROOT = Path(__file__).parents[3]
EXAMPLES = ROOT / "pipeline" / "examples"

HEAD = """\
name = "Sample"
code = "aashto-2024"
objective = "material-cost"
currency = "JPY"

[bridge]
spans_m = [60, 60]
symmetric = true
girder_spacing_m = 6.0
cross_beam_spacing_m = 5.0
web_depth_mm = 2750

[deck]
width_m = 11.4
roadway_m = 10.2
thickness_mm = 310
strength_mpa = 35
"""
GRADES = """
[grades]
A = { yield_mpa = 235, price_per_t = 96000 }
B = { steel = "SM490Y", price_per_t = 104500 }
"""
BLOCKS = """
[[blocks]]
name = "end"
length_m = 44.5
grade = "A"
top_flange_mm = [600, 32]
web_mm = 20
bottom_flange_mm = [750, 36]

[[blocks]]
name = "pier"
length_m = 15.5
grade = "B"
top_flange_mm = [950, 45]
web_mm = 22.5
bottom_flange_mm = [1000, 60]
"""
DESIGN = HEAD + GRADES + BLOCKS

US_DESIGN = """\
code = "aashto-2024"
[bridge]
spans_ft = [140, 175, 140]
girder_spacing_ft = 20
web_depth_in = 69
[deck]
width_ft = 36
roadway_ft = 33
thickness_in = 11.5
strength_ksi = 4
unit_weight_pcf = 150
[loads]
barrier_kip_per_ft = 0.52
surfacing_psf = 25
wind_speed_mph = 115
permit = { axles_kip = [12, 40, 40], spacings_ft = [14, 4.5] }
[[loads.pours]]
stretches_ft = [[0, 100], [355, 455]]
[[loads.pours]]
stretches_ft = [[100, 355]]
[grades]
50 = { yield_ksi = 50, price_per_lb = 0.625 }
[[blocks]]
length_ft = 151.67
top_flange_in = [16, 1.125]
web_in = 0.5625
bottom_flange_in = [18, 1.375]
[[blocks]]
length_ft = 303.34
top_flange_in = [18, 2]
web_in = 0.625
bottom_flange_in = [20, 2]
"""


def edited(*changes, text=DESIGN):
    """The text with each (old, new) replaced once, and each plain string added at the end."""
    for change in changes:
        if isinstance(change, str):
            text += f"\n{change}\n"
        else:
            assert change[0] in text
            text = text.replace(*change, 1)
    return text


def saved(folder, content, name="study.toml"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def values(study):
    return replace(study, inputs=(), notices=())


def refusal(folder, content, read=read_study):
    with pytest.raises(InputError) as caught:
        read(saved(folder, content))
    return str(caught.value)
