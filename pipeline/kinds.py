"""What the commands and the flow need to know of each kind of structure."""

from dataclasses import dataclass
from pathlib import Path
from pkgutil import resolve_name
from typing import Any


@dataclass(frozen=True)
class Late:
    """A function that is imported when first needed, so that a command pays only for its own."""

    name: str  # "module:function"

    def load(self) -> Any:
        return resolve_name(self.name)

    def __call__(self, *arguments: object) -> Any:
        return self.load()(*arguments)


@dataclass(frozen=True)
class Kind:
    """Studies must pickle. Both readers raise InputError."""

    read_study: Late  # (path) -> study
    search: Late  # (study, runner, store) -> outcome
    read_design: Late  # (path) -> (study, design)
    check: Late  # (study, design) -> outcome
    export: Late  # (study, design, stage, path)
    write_results: Late  # (outcome, folder); result.json is among the files
    print_summary: Late  # (outcome, console)


GIRDER = Kind(
    read_study=Late("pipeline.study:read_study"),
    search=Late("pipeline.girder.search:search"),
    read_design=Late("pipeline.study:read_design"),
    check=Late("pipeline.girder.verdict:check_design"),
    export=Late("pipeline.girder.export:export_model"),
    write_results=Late("pipeline.report:write_results"),
    print_summary=Late("pipeline.report:print_summary"),
)


def kind_of(path: Path) -> Kind:
    """The kind of structure that a file describes. Girders are the only kind."""
    return GIRDER
