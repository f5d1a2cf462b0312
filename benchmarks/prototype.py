"""A prototype model against full runs, on spans that its training never saw.

    python -m benchmarks.prototype [FAMILY] [--spans 10] [--model DIR]

Times are those of whole commands, with empty stores. The family must give spans_m, span_range_m
and each block's length_m.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
import tomllib
from itertools import accumulate
from pathlib import Path
from typing import Any

import numpy as np
import tomli_w

FAMILY = Path(__file__).parents[1] / "pipeline/examples/two-span-family.toml"
COLUMNS = (
    "Spans (m) | Full run | Design | Over run | Shell designs | Time over run's | Estimate over run"
    " | In band | Estimate (s) | Moment error: mean | worst"
)

Json = dict[str, Any]


def command(folder: Path, *arguments: object) -> tuple[Json, float]:
    with tempfile.TemporaryDirectory() as home:
        line = [sys.executable, "-m", "pipeline", *map(str, arguments), "--out", str(folder)]
        began = time.perf_counter()
        done = subprocess.run(line, env=os.environ | {"TWINGIRDER_HOME": home}, capture_output=True)
        seconds = time.perf_counter() - began
    if done.returncode > 1:
        raise SystemExit(done.stderr.decode()[-2000:])
    return json.loads((folder / "result.json").read_bytes()), seconds


def unseen_spans(family: Json, count: int) -> list[list[float]]:
    """One from each equal part of the range. Training's lie at random whole millimetres."""
    low, high = family["family"]["span_range_m"]
    random, spans = np.random.default_rng(7), len(family["bridge"]["spans_m"])
    shares = (np.arange(count)[:, None] + random.random((count, spans))) / count
    shares[:, 1:] = random.permuted(shares[:, 1:], axis=0)
    if family["bridge"].get("symmetric"):
        shares[:, (spans + 1) // 2 :] = shares[:, : spans // 2][:, ::-1]
    return list(np.round(low + (high - low) * shares, 1).tolist())


def study_of(family: Json, spans: list[float]) -> str:
    """The member as a user would write it out, without the product's help."""
    old, new = ([0, *accumulate(each)] for each in (family["bridge"]["spans_m"], spans))
    ends = np.interp([0, *accumulate(b["length_m"] for b in family["blocks"])], old, new)
    lengths = np.diff(ends).round(6).tolist()
    study = {key: value for key, value in family.items() if key != "family"}
    study["bridge"] = family["bridge"] | {"spans_m": spans}
    study["blocks"] = [b | {"length_m": n} for b, n in zip(family["blocks"], lengths, strict=True)]
    return tomli_w.dumps(study)


def moment_errors(estimate: Json, checked: Json) -> tuple[float, float]:
    """Of every case in result.json, each over its own peak."""
    predicted, solved = (result["effects"]["moment_knm"] for result in (estimate, checked))
    errors = [
        np.abs(np.subtract(predicted[case], values)) / np.abs(values).max()
        for case, values in solved.items()
        if np.any(values)
    ]
    return float(np.mean(errors)), float(np.max(errors))


def compare(family: Json, model: Path, spans: list[float], work: Path) -> list[str]:
    asked = ("prototype", "design", model, "--spans", ",".join(map(str, spans)))
    (work / "study.toml").write_text(study_of(family, spans), encoding="utf-8")
    full, full_time = command(work / "run", "run", work / "study.toml")
    design, design_time = command(work / "design", *asked)
    estimate, estimate_time = command(work / "estimate", *asked, "--estimate")
    checked, _ = command(work / "check", "check", work / "estimate" / "design.toml")
    band, best = estimate["estimate"], full["objective"]

    def named(result: Json) -> str:
        return str(result["candidates"][0]["grades"]) + " (fails)" * (not result["feasible"])

    return [
        " + ".join(f"{span:g}" for span in spans),
        f"{named(full)}, {full_time:.0f} s",
        named(design),
        f"{design['objective'] / best - 1:+.2%}",
        str(design["search"]["shell_designs"]),
        f"{design_time / full_time:.2f}",
        f"{estimate['objective'] / best - 1:+.2%}",
        "yes" if band["low"] <= best <= band["high"] else "no",
        f"{estimate_time:.1f}",
        *(f"{error:.2%}" for error in moment_errors(estimate, checked)),
    ]


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("family", nargs="?", type=Path, default=FAMILY)
    parser.add_argument("--spans", type=int, default=10, help="how many bridges to compare")
    parser.add_argument("--model", type=Path, help="where the model is, or is to be kept")
    arguments = parser.parse_args()
    family = tomllib.loads(arguments.family.read_text(encoding="utf-8"))
    with tempfile.TemporaryDirectory() as folder:
        model = arguments.model or Path(folder) / "model"
        if not (model / "model.json").exists():
            trained, seconds = command(model, "prototype", "train", arguments.family)
            errors = trained["errors"]
            print(
                f"Trained in {seconds:.0f} s on {trained['samples']} samples. Moments of "
                f"{errors['bridges']} bridges left out: mean {errors['moments']['mean']:.2%}, "
                f"worst {errors['moments']['worst']:.2%}. Band {errors['band']:.1%}.\n"
            )
        print(f"| {COLUMNS} |\n|{'---|' * (COLUMNS.count('|') + 1)}", flush=True)
        for spans in unseen_spans(family, arguments.spans):
            print(f"| {' | '.join(compare(family, model, spans, Path(folder)))} |", flush=True)


if __name__ == "__main__":
    main()
