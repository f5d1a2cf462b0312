"""What ten times the usual input costs, and what refusing one past a limit costs.

From the repository's root: python -m benchmarks.sizes
Times are CPU seconds, and memory is the peak that Python and numpy allocate.
"""

import tempfile
import time
import tomllib
import tracemalloc
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

import tomli_w
from threadpoolctl import threadpool_limits

from pipeline import InputError, check
from pipeline.examples import example_text
from pipeline.study import read_design


def design_text(blocks: int = 4, **tables: dict[str, object]) -> str:
    design = tomllib.loads(example_text("two-span-60-design")) | tables
    pier = design["blocks"][-1]
    design["blocks"] = [pier | {"name": str(i), "length_m": 60 / blocks} for i in range(blocks)]
    return tomli_w.dumps(design)


def cost(work: Callable[[Path], object], text: str) -> tuple[float, float]:
    """Seconds, after a first call has paid for the imports, and megabytes."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "input.toml")
        path.write_text(text, encoding="utf-8")
        tracemalloc.start()
        work(path)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        start = time.process_time()
        work(path)
        return time.process_time() - start, peak / 1e6


def refuse(path: Path) -> None:
    with suppress(InputError):
        read_design(path)
        raise SystemExit("An input past a limit was accepted.")


def check_beside(path: Path) -> None:
    check(path, path.parent / "out")


def main() -> None:
    cost(check_beside, design_text())
    for name, work, counts in (("read", read_design, (12, 120)), ("check", check_beside, (4, 40))):
        usual, large = map(partial(cost, work), map(design_text, counts))
        print(
            f"{name} {counts[1]} blocks for {counts[0]}: {large[0] / usual[0]:.1f} times the time,"
        )
        print(f"  {large[1] / usual[1]:.1f} times the memory ({large[0]:.2f} s, {large[1]:.0f} MB)")
    past_limits = {
        "a file of 50 MB": "# padding\n" * 5_000_000,
        "nesting 5,000 deep": "a = " + "[" * 5000 + "]" * 5000,
        "2,000 blocks": design_text(2000),
        "too fine a mesh": design_text(mesh={"refinement": 4}).replace("= 2.5", "= 0.25"),
    }
    for name, text in past_limits.items():
        seconds, megabytes = cost(refuse, text)
        print(f"refuse {name}: {seconds:.2f} s, {megabytes:.0f} MB")


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
