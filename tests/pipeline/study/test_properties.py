import re
from contextlib import suppress
from dataclasses import replace

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from checks.bridge import Rules
from pipeline.errors import InputError
from pipeline.girder.study import CrossBeam, Design
from pipeline.study import design_toml, plates_csv, read_design, read_study
from tests.pipeline.study.samples import DESIGN, EXAMPLES, US_DESIGN, saved, values
from tests.pipeline.study.test_sheets import GERMAN, SCHEDULED

pytestmark = pytest.mark.usefixtures("code")


def examples(count):
    return settings(max_examples=count, suppress_health_check=[HealthCheck.function_scoped_fixture])


@pytest.mark.parametrize("text", [DESIGN, US_DESIGN], ids=["SI", "US"])
def test_a_design_keeps_every_setting(tmp_path, text):
    study, design = read_design(saved(tmp_path, text))
    rules = Rules(False, "size", 800, "C'", "C", "B", 19, True)
    study = replace(
        study,
        name='a "b" \\ 橋\n[\n 1,\n]',
        bridge=replace(study.bridge, rules=rules, deck=replace(study.bridge.deck, composite=False)),
        grades={name: replace(grade, price=96.125) for name, grade in study.grades.items()},
        objective={"weight": 2.5, "material-cost": 1e-7},
        cross_beam=CrossBeam(depth=700.1),
        mesh_refinement=2,
    )
    again, same = read_design(saved(tmp_path, design_toml(study, design)))
    assert (values(again), same) == (values(study), design)


@examples(30)
@given(
    st.sampled_from([DESIGN, US_DESIGN]),
    st.lists(st.floats(0.1, 0.2), max_size=4),
    st.floats(1500, 3000),
    st.floats(8, 50),
)
def test_any_design_reads_back_exactly(tmp_path, text, shares, depth, plate):
    study, design = read_design(saved(tmp_path, text))
    length = design.blocks[-1].end
    ends = [sum(shares[:count]) * length for count in range(len(shares) + 1)] + [length]
    sizes = {"web_thickness": plate, "top_width": 29 * plate, "web_grade": list(study.grades)[-1]}
    blocks = tuple(
        replace(design.blocks[0], name=f"b{i}", start=ends[i], end=end, **sizes)
        for i, end in enumerate(ends[1:])
    )
    first = replace(blocks[0], stiffener_spacing=depth, longitudinal_stiffeners=1)
    design = Design(depth, (first, *blocks[1:]))
    written = design_toml(study, design)
    assert read_design(saved(tmp_path, written))[1] == design
    saved(tmp_path, plates_csv(study, design), "plates")
    head = 'plates_file = "plates"\n' + written.split("[[blocks]]")[0]
    assert read_design(saved(tmp_path, head))[1] == design


SCRAPS = [*"[]{}=,.;\"'“#\n\\-0", "", "nan", "1e400", "9" * 5000, "0x" + "f" * 5000, "2020-01-01"]
VALUES = ["[]", "{}", "[[]]", "[{}]", "{ a = 1 }", '""', '"\\u0000"', "true", "0", "-1", "[1, 2]"]


@st.composite
def mangled(draw, texts):
    pieces = re.split(r"(\W)", draw(st.sampled_from(texts)))
    for _ in range(draw(st.integers(0, 2))):
        scrap = st.sampled_from(SCRAPS) | st.sampled_from(pieces) | st.text(max_size=3)
        pieces[draw(st.integers(0, len(pieces) - 1))] = draw(scrap)
    lines = "".join(pieces).split("\n")
    for _ in range(draw(st.integers(0, 2))):
        at = draw(st.integers(0, len(lines) - 1))
        key = lines[at].partition("=")[0].strip("[]")
        lines[at] = draw(st.sampled_from(["", *(f"{key} = {value}" for value in VALUES + SCRAPS)]))
    return "\n".join(lines)


def read_or_refuse(path):
    with suppress(InputError):
        study = read_study(path)
        assert study.blocks[-1].end == study.bridge.length / (2 if study.symmetric else 1)
        assert not re.search(r"[=(]nan\b", repr(values(study)))
        read_design(path)


OPEN = [
    (EXAMPLES / f"{name}.toml").read_text("utf-8") for name in ("first-study", "three-span-shop")
]


@examples(300)
@given(mangled([DESIGN, US_DESIGN, *OPEN]) | st.binary(max_size=60))
def test_a_mangled_study_is_read_or_refused(tmp_path, content):
    read_or_refuse(saved(tmp_path, content))


@examples(100)
@given(mangled([GERMAN]) | st.binary(max_size=60))
def test_a_mangled_schedule_is_read_or_refused(tmp_path, content):
    saved(tmp_path, content, "plates")
    read_or_refuse(saved(tmp_path, SCHEDULED))
