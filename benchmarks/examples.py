"""The time of each truss, arch, section and grillage example, from its file to its results.

    python -m benchmarks.examples

Start-up is left out. The yardstick is `check` of the sized girder example, in the same run.
"""

import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import pipeline
from pipeline.examples import example_names
from pipeline.kinds import GIRDER, open_study
from pipeline.runner import SerialRunner

EXAMPLES = Path(__file__).parents[1] / "pipeline/examples"


def run(path: Path, out: Path) -> None:
    kind, document = open_study(path)
    kind.write_results(kind.search(kind.read_study(document), SerialRunner(), None), out)


def seconds(work: Callable[[], object]) -> float:
    work()  # for the imports
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        yardstick = seconds(partial(pipeline.check, EXAMPLES / "two-span-60-design.toml", folder))
        print(f"The yardstick took {yardstick:.1f} s.")
        for path in (EXAMPLES / f"{name}.toml" for name in example_names()):
            if open_study(path)[0] is not GIRDER:
                took = seconds(partial(run, path, Path(folder)))
                print(f"{path.stem:24} {took:5.2f} s  {took / yardstick:5.2f} of the yardstick")


if __name__ == "__main__":
    main()
