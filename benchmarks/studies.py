"""Run shipped studies and variants of them with the real command, and print what each finds.

From the repository's root: python -m benchmarks.studies NAME...
With no name it lists them. Each gets an empty store, unless TWINGIRDER_HOME is set.
"""

import json
import os
import sys
import tempfile
import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import tomli_w

from benchmarks.processes import watch
from pipeline.examples import example_text

Document = dict[str, Any]
Edit = Callable[[Document], object]

SHOWN = 8  # candidates, beside those that the paper names
NAMED = {"AAB", "AAC", "ABC", "BBC", "BCC"}


def setting(table: str, **values: object) -> Edit:
    return lambda study: (study.setdefault(table, {}) if table else study).update(values)


def grades(flanges: str, webs: str = "") -> Edit:
    """Each block's choices, with a space between blocks."""

    def edit(study: Document) -> None:
        for key, choices in (("grades", flanges), ("web_grades", webs)):
            for block, offered in zip(study["blocks"], choices.split(), strict=False):
                block[key] = list(offered)

    return edit


def unsized(study: Document) -> None:
    for block in study["blocks"]:
        for key in ("top_flange_mm", "web_mm", "bottom_flange_mm"):
            del block[key]


def divided(count: int) -> Edit:
    """The main study's half in equal blocks, each offering every grade and hybrid webs."""
    block = {"length_m": 60 / count, "grades": ["A", "B", "C"], "web_grades": ["A", "B", "C"]}
    return setting("", blocks=[dict(block) for _ in range(count)])


CATALOGUE = setting("", plates="catalogue")
CONTINUOUS = setting("", plates="continuous")
DEEP = setting("bridge", web_depth_mm=3000)
AT_ONCE = setting("loads", pours=[{"stretches_m": [[0, 120]]}])
NO_CREW = setting(
    "loads", forms_kpa=0, construction_live_kpa=0, bracket_line_kn_per_m=0, finishing_machine_kn=0
)
BEST_TWO = grades("B B BC")
PAPERS_BEST = grades("A A B"), DEEP, AT_ONCE, NO_CREW

VARIANTS: dict[str, tuple[Any, ...]] = {
    "main": ("two-span-60",),
    "main-catalogue": ("two-span-60", CATALOGUE, BEST_TWO),
    "main-one-pour": ("two-span-60", BEST_TWO, AT_ONCE),
    "main-one-pour-no-crew": ("two-span-60", BEST_TWO, AT_ONCE, NO_CREW),
    **{f"blocks-{count}": ("two-span-60", DEEP, divided(count)) for count in (3, 6, 12)},
    "konishi-cost": ("konishi-cost",),
    "konishi-one-pour": ("konishi-cost", grades("AB ABC BC"), AT_ONCE, NO_CREW),
    "konishi-catalogue": ("konishi-cost", CATALOGUE, BEST_TWO),
    "konishi-hybrid": ("konishi-cost", grades("B B C", "A A B"), AT_ONCE, NO_CREW),
    "konishi-no-fatigue": (
        "konishi-cost",
        grades("B BC C"),
        setting("checks", fatigue=False),
        AT_ONCE,
        NO_CREW,
    ),
    "konishi-later-loads": (
        "konishi-cost",
        *PAPERS_BEST,
        setting("loads", barrier_kn_per_m=8, surfacing_kpa=1.7),
    ),
    "konishi-narrow": ("konishi-cost", *PAPERS_BEST, setting("deck", width_m=10.4, roadway_m=9.2)),
    "konishi-weight": ("konishi-weight",),
    "konishi-weight-catalogue": ("konishi-weight", CATALOGUE),
    "konishi-weight-stiffened": ("konishi-weight", setting("bridge", longitudinal_stiffeners=1)),
    "asahi": ("asahi-design", unsized),
    "asahi-composite": ("asahi-design", unsized, setting("bridge", composite=True)),
    "first-study": ("first-study",),
    "first-study-continuous": ("first-study", CONTINUOUS),
    "three-span-shop": ("three-span-shop",),
    "three-span-shop-continuous": ("three-span-shop", CONTINUOUS),
}


def write(name: str) -> Path:
    """The variant's folder, with its study in it."""
    example, *edits = VARIANTS[name]
    study = tomllib.loads(example_text(example))
    for edit in edits:
        edit(study)
    out = Path("out/benchmarks", name)
    out.mkdir(parents=True, exist_ok=True)
    (out / "study.toml").write_text(tomli_w.dumps(study), encoding="utf-8")
    return out


def run(name: str) -> None:
    out = write(name)
    with tempfile.TemporaryDirectory() as home:
        command = [sys.executable, "-m", "pipeline", "run", out / "study.toml", "--out", out]
        usage = watch(command, {"TWINGIRDER_HOME": home, **os.environ})
    result = json.loads((out / "result.json").read_text(encoding="utf-8"))
    candidates = result["candidates"]
    feasible = sum(candidate["feasible"] for candidate in candidates)
    print(f"\n{name}: {usage.seconds:.0f} s, {usage.together / 1e9:.2f} GB, {result['search']}")
    print(f"{feasible} of {len(candidates)} candidates are feasible")
    for rank, found in enumerate(candidates):
        if rank < SHOWN or found["grades"] in NAMED:
            print(
                f"{rank + 1:3} {found['grades']} on {found['web_grades']}, "
                f"{found['web_depth_mm']:.0f} mm: {found['objective']:,.1f}, "
                f"{found['weight_t']:.1f} t, ratio {found['max_ratio']:.4f}",
                flush=True,
            )


if __name__ == "__main__":
    if not sys.argv[1:] or not set(sys.argv[1:]) <= set(VARIANTS):
        sys.exit(f"Name one or more of: {', '.join(VARIANTS)}")
    for chosen in sys.argv[1:]:
        run(chosen)
