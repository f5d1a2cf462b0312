"""One function a command. Each imports what it needs, so that `--help` answers at once."""

import io
import sys
from argparse import Namespace

from pipeline.status import Status


def run(arguments: Namespace) -> int:
    from pipeline.batch.launch import run_studies
    from pipeline.batch.order import Resources

    resources = Resources(arguments.workers, arguments.dask, arguments.fresh)
    return max(study.status for study in run_studies(arguments.studies, arguments.out, resources))


def schedule(arguments: Namespace) -> int:
    from pipeline.batch.launch import serve_studies
    from pipeline.batch.order import Resources, Timetable

    resources = Resources(arguments.workers, arguments.dask, arguments.fresh)
    timetable = Timetable(arguments.cron, arguments.timezone)
    serve_studies(arguments.studies, arguments.out, resources, timetable)


def check(arguments: Namespace) -> int:
    from rich.console import Console

    from pipeline.designs import check_file

    result = check_file(arguments.design, arguments.out, Console())
    print(f"Results are in {arguments.out}")
    return Status.FEASIBLE if result["feasible"] else Status.INFEASIBLE


def export(arguments: Namespace) -> int:
    from pipeline.designs import export_file

    export_file(arguments.design, arguments.stage, arguments.out)
    print(f"Wrote {arguments.out}")
    return 0


def example(arguments: Namespace) -> int:
    from pipeline.examples import example_names, example_text, example_title

    if arguments.name is None:
        width = max(map(len, example_names()))
        for name in example_names():
            print(f"{name:{width}}  {example_title(name)}")
        return 0
    if isinstance(sys.__stdout__, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.__stdout__.reconfigure(encoding="utf-8")  # it is going to a file, and TOML is UTF-8
    print(example_text(arguments.name), end="")
    return 0


def store(arguments: Namespace) -> int:
    from pipeline.store import default_store

    kept = default_store()
    entries = kept.entries()
    held = f"{len(entries):,} stored results, {sum(entry.size for entry in entries) / 1e6:,.1f} MB"
    if arguments.action == "clear":
        kept.clear()
        print(f"Removed {held}, from {kept.folder}")
    else:
        print(f"{held} of at most {kept.limit / 1e6:,g} MB, in {kept.folder}")
    return 0
