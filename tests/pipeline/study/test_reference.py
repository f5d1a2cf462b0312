import json
import re
import tomllib

import pytest
from jsonschema import Draft202012Validator

from pipeline.study import design_toml, read_design, read_study
from tests.pipeline.study import reference
from tests.pipeline.study.samples import DESIGN, EXAMPLES, US_DESIGN, edited, saved

TEXTS = {path.name: path.read_text(encoding="utf-8") for path in sorted(EXAMPLES.glob("*.toml"))}
GIRDERS = [n for n, text in TEXTS.items() if "[bridge]" in text and "[family]" not in text]


def schema_faults(text):
    schema = json.loads(reference.SCHEMA.read_text(encoding="utf-8"))
    return [e.message for e in Draft202012Validator(schema).iter_errors(tomllib.loads(text))]


def test_schema_and_manual_are_current():
    mend = "run: python -m tests.pipeline.study.reference"
    assert reference.SCHEMA.read_text(encoding="utf-8") == reference.schema_text(), mend
    assert reference.MANUAL.read_text(encoding="utf-8") == reference.manual_text(), mend


@pytest.mark.parametrize("name", GIRDERS)
def test_examples_suit_the_schema_and_the_reader(name, code):
    assert schema_faults(TEXTS[name]) == []
    assert read_study(EXAMPLES / name).blocks


def test_the_manuals_study_is_read(tmp_path, code):
    text = re.search(r"```toml\n(.*?)```", reference.MANUAL.read_text(encoding="utf-8"), re.S)[1]
    assert read_study(saved(tmp_path, text)).bridge.spans == (40_000, 50_000, 40_000)


@pytest.mark.parametrize("text", [DESIGN, US_DESIGN], ids=["SI", "US"])
def test_designs_suit_the_schema(tmp_path, text, code):
    assert schema_faults(text) == []
    assert schema_faults(design_toml(*read_design(saved(tmp_path, text)))) == []


@pytest.mark.parametrize(
    "change",
    [("= 310", "= 0.29"), ("thickness_mm", "thickness_in"), ("aashto", "x"), ("web_mm", "wbe_mm")],
)
def test_the_schema_refuses(change):
    assert schema_faults(edited(change))
