"""One function a command. Each imports what it needs, so that `--help` answers at once."""

import io
import sys
from argparse import Namespace
from typing import TYPE_CHECKING

from pipeline.allocator import collector_paused
from pipeline.status import Status

if TYPE_CHECKING:
    from pipeline.batch.order import Resources
    from pipeline.prototype.choice import Choice


def run(arguments: Namespace) -> int:
    from pipeline.batch.launch import run_studies
    from pipeline.prototype.orders import study_reader

    resources, read = _resources(arguments), study_reader(arguments.prototype, arguments.out)
    finished = run_studies(arguments.studies, arguments.out, resources, read=read)
    return max(study.status for study in finished)


def schedule(arguments: Namespace) -> int:
    from pipeline.batch.launch import serve_studies
    from pipeline.batch.order import Timetable

    resources = _resources(arguments)
    timetable = Timetable(arguments.cron, arguments.timezone)
    serve_studies(arguments.studies, arguments.out, resources, timetable)


def check(arguments: Namespace) -> int:
    from rich.console import Console

    from pipeline.designs import check_file

    result = check_file(arguments.design, arguments.out, Console())
    print(f"Results are in {arguments.out}")
    return Status.FEASIBLE if result["feasible"] else Status.INFEASIBLE


def train(arguments: Namespace) -> int:
    from pipeline.prototype.orders import run_training

    return run_training(arguments.family, arguments.out, _resources(arguments)).status


@collector_paused()
def design(arguments: Namespace) -> int:
    from rich.console import Console

    from pipeline.prototype.designing import design_member

    result = design_member(
        _choice(arguments),
        arguments.spans,
        arguments.out,
        estimate=arguments.estimate,
        fresh=arguments.fresh,
        console=Console(),
    )
    print(f"Results are in {arguments.out}")
    return Status.FEASIBLE if result["feasible"] else Status.INFEASIBLE


def table(arguments: Namespace) -> int:
    from pipeline.prototype.orders import run_book

    choice, resources = _choice(arguments), _resources(arguments)
    return run_book(choice, arguments.spans, arguments.step, arguments.out, resources).status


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


def _resources(arguments: Namespace) -> "Resources":
    from pipeline.batch.order import Resources

    return Resources(arguments.workers, arguments.dask, arguments.fresh)


def _choice(arguments: Namespace) -> "Choice":
    from pipeline.prototype.choice import Choice

    return Choice(arguments.model, arguments.study, arguments.girder_spacing, arguments.deck_width)
