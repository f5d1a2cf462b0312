"""What the commands and the flow need to know of each kind of structure."""

from dataclasses import dataclass
from pathlib import Path
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any

from pipeline.runner import Runner

if TYPE_CHECKING:
    from pipeline.study.document import Document


@dataclass(frozen=True)
class Late:
    """A function that is imported when first needed, so that a command pays only for its own."""

    name: str  # "module:function"

    def load(self) -> Any:
        return resolve_name(self.name)

    def __call__(self, *arguments: object) -> Any:
        return self.load()(*arguments)


@dataclass(frozen=True)
class QuickSearch:
    """A search that is one stage of seconds, and so needs neither workers nor the store."""

    solve: Late  # (study) -> outcome
    report: Late  # (outcome) -> pipeline.report.plain.Report

    def load(self) -> None:
        self.solve.load()
        self.report.load()

    def __call__(self, study: object, runner: Runner, store: object) -> Any:
        from threadpoolctl import threadpool_limits

        self.load()
        with threadpool_limits(1):  # small matrices, and the same digits on any count of cores
            outcome = runner.call("solve", lambda: self.solve(study))
        return runner.call("draw", lambda: self.report(outcome))


@dataclass(frozen=True)
class Designs:
    """For a kind whose files may also hold one sized design."""

    read: Late  # (document) -> (study, design)
    check: Late  # (study, design) -> outcome
    export: Late  # (study, design, stage, path)


@dataclass(frozen=True)
class Kind:
    """Studies must pickle. Readers raise InputError."""

    read_study: Late  # (document) -> study
    search: Late | QuickSearch  # (study, runner, store) -> outcome
    write_results: Late  # (outcome, folder); result.json is among the files
    print_summary: Late  # (outcome, console)
    designs: Designs | None = None
    ranks: bool = True  # its result is one design, with any rivals


def _plain(package: str) -> Kind:
    return Kind(
        read_study=Late(f"{package}.study:study_of"),
        search=QuickSearch(Late(f"{package}.solve:solve"), Late(f"{package}.report:report_of")),
        write_results=Late("pipeline.report.plain:write_results"),
        print_summary=Late("pipeline.report.plain:print_summary"),
    )


GIRDER = Kind(
    read_study=Late("pipeline.study.girder.build:girder_study"),
    search=Late("pipeline.girder.search:search"),
    write_results=Late("pipeline.report:write_results"),
    print_summary=Late("pipeline.report:print_summary"),
    designs=Designs(
        read=Late("pipeline.study.girder.build:girder_design"),
        check=Late("pipeline.girder.verdict:check_design"),
        export=Late("pipeline.girder.export:export_model"),
    ),
)
KINDS = {
    "girder": GIRDER,
    "truss": _plain("pipeline.truss"),
    "arch": _plain("pipeline.arch"),
    "rc-section": _plain("pipeline.rc_section"),
    "grillage": _plain("pipeline.grillage"),
}


def open_study(path: Path) -> "tuple[Kind, Document]":
    """The file, read once since it may be a pipe, and the kind of structure that it describes."""
    from pipeline.study.document import read_document
    from pipeline.study.files import kind_of

    document = read_document(path)
    return KINDS[kind_of(document, tuple(KINDS))], document
