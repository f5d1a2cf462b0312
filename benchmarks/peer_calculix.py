"""Running CalculiX on a deck, and reading what it prints."""

import os
import shutil
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from fem.abaqus import numbered_set
from fem.model import Array, Index

MISSING = "CalculiX is not installed: on Debian, `apt-get install calculix-ccx`."
POINTS_PER_ELEMENT = 8  # an S4 is expanded to a brick


@dataclass(frozen=True, eq=False)
class Printed:
    seconds: float  # wall time of the whole process
    displacements: Array  # (printed nodes, 3)
    stresses: Array  # (printed elements,): the membrane stress along x


def installed() -> bool:
    return shutil.which("ccx") is not None


def printing_stresses(deck: str, elements: Index) -> str:
    """The same model and load, with a request to print these elements' stresses."""
    members = "\n".join(numbered_set("ELSET", "PRINTED", elements))
    deck = deck.replace("\n*STEP\n", f"\n{members}\n*STEP\n")
    return deck.replace("\n*END STEP", "\n*EL PRINT, ELSET=PRINTED, GLOBAL=YES\nS\n*END STEP")


def run(deck: str, threads: int = 1) -> Printed:
    """Rows come in the order of the nodes' and the elements' numbers."""
    environment = os.environ | {"OMP_NUM_THREADS": str(threads)}
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "job.inp").write_text(deck, encoding="utf-8")
        start = time.perf_counter()
        done = subprocess.run(["ccx", "job"], cwd=folder, env=environment, capture_output=True)
        seconds = time.perf_counter() - start
        log = (done.stdout + done.stderr).decode(errors="replace")
        # It skips a card that it can't read with only a warning, and may exit with 0 on an error.
        if done.returncode or "*ERROR" in log or "*WARNING" in log:
            raise RuntimeError(f"CalculiX did not accept the deck:\n{log[-3000:]}")
        rows = [line.split() for line in Path(folder, "job.dat").read_text().splitlines()]
    rows = sorted((row for row in rows if row and row[0].isdigit()), key=lambda row: int(row[0]))
    moved = np.array([row[1:] for row in rows if len(row) == 4], dtype=float)
    along = np.array([row[2] for row in rows if len(row) > 4], dtype=float)
    return Printed(seconds, moved, along.reshape(-1, POINTS_PER_ELEMENT).mean(axis=1))
