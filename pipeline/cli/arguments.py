"""The commands' names, flags and help."""

import argparse
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

from pipeline.cli import commands

Command = Callable[[argparse.Namespace], int]

_EXIT_STATUS = (
    "Exit status: 0 done and feasible; 1 done, but a check fails or no design is feasible; "
    "2 bad input; 3 any other failure."
)


class _PrintVersion(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *arguments: Any, **options: Any) -> None:
        from importlib.metadata import version

        print(f"twingirder {version('twingirder')}")
        parser.exit()


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="twingirder",
        description="Find the cheapest steel girders for a two-girder composite bridge, and "
        "prove them on a shell model.",
        epilog=_EXIT_STATUS,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action=_PrintVersion, nargs=0, help="print the version")
    add = _adder(parser)
    _add_run(add(commands.run, "search for the best design of each study"))
    _add_check(add(commands.check, "analyse and check one fully sized design"))
    _add_export(add(commands.export, "write one stage of a design's shell model"))
    _add_example(add(commands.example, "list the example studies, or print one"))
    _add_schedule(add(commands.schedule, "run studies on a schedule, as a Prefect deployment"))
    _add_store(add(commands.store, "show or clear the stored results"))
    add = _adder(add("prototype", "train a model of a family of bridges, and design from it"))
    _add_train(add(commands.train, "fit a model over a family's ranges, and store it"))
    _add_member(add(commands.design, "design one bridge of the family, in seconds"))
    _add_table(add(commands.table, "make a book of verified designs over the range of spans"))
    return parser


def _adder(
    parser: argparse.ArgumentParser,
) -> Callable[[Command | str, str], argparse.ArgumentParser]:
    """What it returns adds a command, or by its name a group of them."""
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def add(command: Command | str, text: str) -> argparse.ArgumentParser:
        subparser = subparsers.add_parser(
            command if isinstance(command, str) else command.__name__,
            help=text,
            description=f"{text[0].upper()}{text[1:]}.",
            allow_abbrev=False,
        )
        subparser.set_defaults(command=command)
        return subparser

    return add


def _add_run(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EXIT_STATUS
    _add_studies(parser, "folder for the results; several studies get a folder each in it")
    parser.add_argument(
        "--prototype", type=_path, metavar="DIR", help="start from this trained model's surfaces"
    )


def _add_check(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EXIT_STATUS
    _add_design(parser)
    _add_out(parser, "DIR", "folder for the results")


def _add_export(parser: argparse.ArgumentParser) -> None:
    _add_design(parser)
    parser.add_argument(
        "--stage",
        required=True,
        type=str.lower,
        choices=["steel", "long-term", "short-term"],
        help="the bare steel, or the composite bridge under lasting or passing loads",
    )
    _add_out(parser, "FILE", "the suffix gives the format: .vtu, .msh or .inp")


def _add_example(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME", help="the example to print")


def _add_schedule(parser: argparse.ArgumentParser) -> None:
    _add_studies(parser, "folder in which each run gets a dated folder")
    parser.add_argument(
        "--cron", required=True, metavar="EXPR", help='when to run, such as "0 2 * * *"'
    )
    parser.add_argument(
        "--timezone",
        default="UTC",
        metavar="ZONE",
        help="of the schedule and the folders' dates, such as Asia/Tokyo (default: UTC)",
    )


def _add_store(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "action", nargs="?", choices=["show", "clear"], default="show", help="default: show"
    )


def _add_train(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("family", type=_path, metavar="FAMILY", help="a study with a [family]")
    _add_out(parser, "DIR", "folder for the model and its report")
    _add_resources(parser)


def _add_member(parser: argparse.ArgumentParser) -> None:
    _add_choice(parser)
    parser.add_argument(
        "--spans",
        required=True,
        metavar="L,L",
        help="from the left, such as 55,55, in the family's unit or with one of their own (180ft)",
    )
    parser.add_argument(
        "--estimate", action="store_true", help="stop before the shell model: not verified"
    )
    _add_fresh(parser)


def _add_table(parser: argparse.ArgumentParser) -> None:
    _add_choice(parser)
    rows = parser.add_mutually_exclusive_group()
    rows.add_argument("--step", metavar="L", help="between spans (default: a round one)")
    rows.add_argument(
        "--spans", action="append", metavar="L,L", help="one design's spans; repeat it for more"
    )
    _add_resources(parser)


def _add_choice(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EXIT_STATUS
    parser.add_argument("model", type=_path, metavar="DIR", help="a trained model's folder")
    _add_out(parser, "DIR2", "folder for the results")
    parser.add_argument(
        "--study",
        type=_path,
        metavar="FILE",
        help="the family's file with other prices, grades or objective",
    )
    for flag in ("--girder-spacing", "--deck-width"):
        parser.add_argument(flag, metavar="L", help="within its range (default: the file's)")


def _add_studies(parser: argparse.ArgumentParser, out_help: str) -> None:
    parser.add_argument("studies", nargs="+", type=_path, metavar="STUDY", help="a study file")
    _add_out(parser, "DIR", out_help)
    _add_resources(parser)


def _add_resources(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--workers", type=int, metavar="N", help="jobs at once (default: one for each usable core)"
    )
    parser.add_argument(
        "--dask", metavar="ADDRESS", help="send the jobs to the Dask scheduler at tcp://HOST:PORT"
    )
    _add_fresh(parser)


def _add_fresh(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--fresh", action="store_true", help="ignore stored results")


def _add_design(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "design", type=_path, metavar="DESIGN", help="a design file, such as a run's design.toml"
    )


def _add_out(parser: argparse.ArgumentParser, metavar: str, text: str) -> None:
    parser.add_argument("--out", required=True, type=_path, metavar=metavar, help=text)


def _path(text: str) -> Path:
    if not text:  # an unset shell variable would otherwise mean the working folder
        raise argparse.ArgumentTypeError("the path is empty")
    return Path(os.path.expanduser(text))
