"""Small families, and a model of one as format 1 stored it.

format-1/ must never be trained again: it stands for the models that users keep. It was trained on
FAMILY with `few_samples`, and predictions.json holds what it predicted then.
"""

import tomllib
from pathlib import Path

import tomli_w

from pipeline.prototype import training
from pipeline.prototype.family import family_of
from pipeline.study.files import girder_document

STORED = Path(__file__).with_name("format-1")
FAMILY = """\
name = "Two short spans"
code = "aashto-2024"
currency = "EUR"
plates = "continuous"

[family]
span_range_m = [16, 26]

[bridge]
spans_m = [20, 20]
symmetric = true
girder_spacing_m = 4.5
stiffener_spacing_m = 2.5
web_depth_mm = { min = 900, max = 1500 }

[deck]
width_m = 8
roadway_m = 7
thickness_mm = 250
strength_mpa = 35

[loads]
barrier_kn_per_m = 5
surfacing_kpa = 1.5
adtt = 100

[grades]
A = { yield_mpa = 275, price_per_t = 1000 }
B = { yield_mpa = 355, price_per_t = 1130 }

[[blocks]]
name = "span"
length_m = 15

[[blocks]]
name = "pier"
length_m = 5
"""


def write(path, changes=None, text=FAMILY):
    """With each dotted key of `changes` replaced, or removed if its value is None."""
    study = tomllib.loads(text)
    for dotted, value in (changes or {}).items():
        *parents, last = dotted.split(".")
        table = study
        for parent in parents:
            table = table.setdefault(parent, {})
        if value is None:
            del table[last]
        else:
            table[last] = value
    Path(path).write_text(tomli_w.dumps(study), encoding="utf-8")
    return Path(path)


def family(folder, changes=None):
    return family_of(girder_document(write(Path(folder) / "family.toml", changes)))


def few_samples(patch, first=20, left_out=4, trials=2):
    patch.setattr(training, "_first_count", lambda family: first)
    patch.setattr(training, "LEFT_OUT", left_out)
    patch.setattr(training, "TRIALS", trials)
