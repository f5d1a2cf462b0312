"""The rules of who may import what, read from the source."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
LIBRARIES = {"fem", "checks", "surrogate"}
PACKAGES = LIBRARIES | {"pipeline"}
KINDS = {"girder", "truss", "arch", "rc_section", "grillage"}


def imports(path):
    """Every module that the file names, also inside functions and in relative form."""
    package = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) - node.level + 1] if node.level else ()
            module = ".".join([*base, node.module] if node.module else base)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def importers(folder, *targets):
    """The files in the folder that import any of these modules, or anything in them."""
    prefixes = tuple(f"{target}." for target in targets)
    return {
        path.relative_to(ROOT).as_posix()
        for path in (ROOT / folder).rglob("*.py")
        if any(f"{name}.".startswith(prefixes) for name in imports(path))
    }


@pytest.mark.parametrize("library", sorted(LIBRARIES))
def test_a_library_imports_no_other_package_of_ours(library):
    assert importers(library, *PACKAGES - {library}) == set()


def test_only_the_flows_import_prefect_or_are_imported_for_it():
    targets = ("prefect", "prefect_dask", "dask", "distributed", "pipeline.flows")
    found = set().union(*(importers(package, *targets) for package in PACKAGES))
    assert "pipeline/flows/studies.py" in found
    assert {path for path in found if not path.startswith("pipeline/flows/")} == set()


@pytest.mark.parametrize("package", sorted(PACKAGES))
def test_the_product_needs_neither_tests_nor_benchmarks(package):
    assert importers(package, "tests", "benchmarks") == set()


def test_the_optimizers_know_nothing_of_bridges():
    assert importers("pipeline/search", "pipeline.girder", "pipeline.study", "fem") == set()


@pytest.mark.parametrize("kind", sorted(KINDS))
def test_no_kind_of_structure_imports_another(kind):
    others = [f"{package}.{other}" for other in KINDS - {kind} for package in PACKAGES]
    assert importers(f"pipeline/{kind}", *others) == set()
    assert importers("pipeline/search", f"pipeline.{kind}") == set()
