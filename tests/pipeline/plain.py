"""Running a truss, arch, section or grillage study in this process, and judging its figures."""

import json
import tomllib
from pathlib import Path

import pytest
import tomli_w

from pipeline.examples import example_text
from pipeline.kinds import open_study
from pipeline.runner import SerialRunner


def example(name, changes=None):
    """A shipped study as a dict, with each dotted key of `changes` replaced whole."""
    study = tomllib.loads(example_text(name))
    for dotted, value in (changes or {}).items():
        *parents, last = dotted.split(".")
        table = study
        for parent in parents:
            table = table.setdefault(parent, {})
        table[last] = value
    return study


def read(study, folder):
    """The kind and the study of a dict or a text, through a file as the command reads it."""
    path = Path(folder) / "study.toml"
    path.write_text(study if isinstance(study, str) else tomli_w.dumps(study), encoding="utf-8")
    kind, document = open_study(path)
    return kind, kind.read_study(document)


def run(study, folder):
    """Write the results into the folder as the flow does, and return `result.json`."""
    kind, checked = read(study, folder)
    kind.write_results(kind.search(checked, SerialRunner(), None), Path(folder))
    return json.loads((Path(folder) / "result.json").read_text(encoding="utf-8"))


def expected_cases(path):
    """For parametrize("study, checks"): every example and variant of an expected.json."""
    return list(_cases(json.loads(Path(path).read_text(encoding="utf-8"))))


def _cases(expected):
    for name, entry in expected.items():
        yield pytest.param(example(name), entry["checks"], id=name)
        for variant in entry.get("variants", ()):
            study = example(name, variant["set"])
            yield pytest.param(study, variant["checks"], id=f"{name}: {variant['name']}")


def misses(result, checks):
    """The checks that the result fails, each with the value found. Assert that this is []."""
    assert checks
    found = [(check, _at(result, check["key"])) for check in checks]
    return [(check, value) for check, value in found if not _passes(check, value)]


def _at(value, dotted):
    for key in dotted.split("."):
        value = value[int(key) if isinstance(value, list) else key]
    return value


def _passes(check, value):
    wanted = check["value"]
    if wanted is None or value is None or isinstance(wanted, str | bool):
        return type(value) is type(wanted) and value == wanted
    return abs(value - wanted) <= check["rtol"] * abs(wanted) + check.get("atol", 0)
