import pickle

import pytest

from pipeline.study.faults import Refusal
from tests.pipeline.plain import example, read


def points(*nodes):
    return {"geometry": {"axis": "points", "points": [list(node) for node in nodes]}}


def size(start, least, most):
    return {"start": start, "min": least, "max": most}


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"method": "sqp"}, "method", "is not known"),
        ({"E": 0}, "E", "zero"),
        ({"loads.dead": -1}, "loads.dead", "negative"),
        ({"limits.stres": 1}, "limits.stres", "unknown key"),
        ({"geometry.segments": 1}, "geometry.segments", "2 to 400"),
        ({"geometry.rise": 3001}, "geometry.rise", "more than half the span"),
        ({"geometry.rise": "high"}, "geometry.rise", "not a number"),
        ({"sweep.rise": [100, 3001]}, "sweep.rise", "more than half the span"),
        ({"sweep.rise": []}, "sweep.rise", "too few"),
        ({"geometry": {"axis": "circular", "span": 9, "segments": 4}}, "geometry.rise", "missing"),
        ({"geometry": {"axis": "points"}}, "geometry.points", "missing"),
        ({"geometry.points": [[0, 0], [1, 1], [2, 0]]}, "geometry.points", "takes only span"),
        (points((0, 0), (1, 1)), "geometry.points", "too few"),
        (points((0, 0), (1,), (2, 1), (3, 0)), "geometry.points", "wrong form"),
        (points((0, 0), (1, 1), (1, 1), (2, 0)), "geometry.points", "segment 1 has zero length"),
        (points((0, 0), (1e-9, 0), (1, 1), (2, 0)), "geometry.points", "almost zero length"),
        (points((0, 0), (2, 1), (1, 0)), "geometry.points", "x does not increase: nodes 1 and 2"),
        (points((0, 0), (1, -1), (2, 0)) | {"sweep.rise": 1}, "sweep.rise", "no rise to vary"),
        ({"section.web": size(1, 1, 2)}, "section.web", "a pipe takes only diameter, thickness"),
        ({"section": {"shape": "pipe", "diameter": size(9, 9, 9)}}, "section.thickness", "missing"),
        ({"section.thickness": 2.0}, "section.thickness", "must be a table"),
        ({"section.thickness": size(9, 1, 2)}, "section.thickness.start", "outside min to max"),
        ({"section.thickness": size(2, 3, 1)}, "section.thickness.min", "above max"),
        ({"section.thickness": size(1, 0, 2)}, "section.thickness.min", "zero"),
        ({"section.thickness": size(61, 1, 99)}, "section.thickness.start", "do not fit"),
    ],
)
def test_a_fault_is_refused_once_by_its_key(changes, key, words, tmp_path):
    with pytest.raises(Refusal) as refusal:
        read(example("arch-pipe", changes), tmp_path)
    (fault,) = refusal.value.faults
    assert fault.place.key == key
    assert words in fault.cause


def test_a_study_pickles(tmp_path):
    study = read(example("arch-rise-sweep"), tmp_path)[1]
    copy = pickle.loads(pickle.dumps(study))
    assert (copy.shape, copy.points.tolist()) == (study.shape, study.points.tolist())
