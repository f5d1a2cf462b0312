import os
import pickle
import warnings
from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipeline.errors import InputError
from pipeline.store import Store, StoreWarning, default_store, key_of

ARRAYS = {"moment": np.arange(12.0).reshape(3, 4).T, "count": np.array(7), "none": np.zeros(0)}


@dataclass(frozen=True)
class Plate:
    width: float
    thickness: float


@dataclass
class Mutable:
    width: float


def assert_same(found):
    assert found.keys() == ARRAYS.keys()
    for name, array in ARRAYS.items():
        np.testing.assert_array_equal(found[name], array, strict=True)


def test_equal_values_have_one_key():
    assert key_of(Plate(500, 20.0), {"a": 1, "b": -0.0}) == key_of(
        Plate(np.float64(500), 20), {"b": 0.0, "a": 1}
    )
    assert key_of(np.asfortranarray(ARRAYS["moment"])) == key_of(ARRAYS["moment"].copy("C"))


def test_different_values_have_different_keys():
    values = [
        *(None, "None", True, 1, "1", np.nextafter(1.0, 2.0), (), {}, ((),), ("ab", "c")),
        *(("a", "bc"), ((1,), 2), (1, (2,)), (1, 2), Plate(1, 2), Plate(2, 1), {1: 2}, {2: 1}),
        *(np.zeros(4), np.zeros((2, 2)), np.zeros(4, dtype=int), np.ones(4), float("inf")),
    ]
    assert len({key_of(value) for value in values}) == len(values)


@pytest.mark.parametrize("value", [object(), {1}, len, Mutable(1), Plate, np.array([None])])
def test_a_value_with_no_canonical_form_is_an_error(value):
    with pytest.raises(TypeError, match="canonical"):
        key_of({"deep": (value,)})


def test_what_is_put_comes_back_from_a_plain_npz(tmp_path):
    store = Store(tmp_path)
    assert store.get("key") is None
    store.put("key", ARRAYS)
    assert_same(store.get("key"))
    with np.load(store.entries()[0].path, allow_pickle=False) as file:
        assert file["count"] == 7


def test_an_array_that_needs_pickle_is_refused(tmp_path):
    with pytest.raises(TypeError):
        Store(tmp_path).put("key", {"objects": np.array([{}])})


def test_a_store_without_a_folder_keeps_nothing():
    Store(None).put("key", ARRAYS)
    assert Store(None).get("key") is None


def test_a_fresh_store_reads_nothing_but_still_writes(tmp_path):
    fresh = Store(tmp_path, fresh=True)
    fresh.put("key", ARRAYS)
    assert fresh.get("key") is None
    assert_same(Store(tmp_path).get("key"))


@given(place=st.floats(0, 1, exclude_max=True), flip=st.integers(1, 255), cut=st.booleans())
def test_damage_is_a_warning_and_a_miss_or_else_harmless(tmp_path_factory, place, flip, cut):
    store = Store(tmp_path_factory.mktemp("store"))
    store.put("key", ARRAYS)
    path = store.entries()[0].path
    data = bytearray(path.read_bytes())
    at = int(place * len(data))
    data[at] ^= flip
    path.write_bytes(data[:at] if cut else data)
    with warnings.catch_warnings(record=True, action="always") as caught:
        found = store.get("key")
    if found is None:
        assert "damaged" in str(caught[-1].message)
    else:  # the byte was one that a zip file doesn't use
        assert_same(found)


def test_a_sound_entry_under_another_key_is_damage(tmp_path):
    store = Store(tmp_path)
    store.put("one", ARRAYS)
    path = store.entries()[0].path
    path.rename(path.with_name(path.name.replace("one", "two")))
    with pytest.warns(StoreWarning, match="damaged"):
        assert store.get("two") is None


def test_a_store_that_cannot_be_written_only_warns(tmp_path):
    (tmp_path / "file").touch()
    store = Store(tmp_path / "file" / "store")
    with pytest.warns(StoreWarning, match="can't be stored"):
        store.put("key", ARRAYS)
    assert store.get("key") is None


def test_the_least_recently_used_entry_is_evicted(tmp_path):
    for age, key in enumerate(["oldest", "middle"]):
        Store(tmp_path).put(key, ARRAYS)
        os.utime(next(tmp_path.glob(f"{key}*")), (age, age))
    store = Store(tmp_path, limit=sum(entry.size for entry in Store(tmp_path).entries()))
    store.get("oldest")
    store.put("newest", ARRAYS)
    assert [key for key in ["oldest", "middle", "newest"] if not store.get(key)] == ["middle"]


def test_the_default_store_unpickles_as_that_of_the_receiving_machine(tmp_path, monkeypatch):
    sent = pickle.dumps((default_store(fresh=True), Store(tmp_path)))
    monkeypatch.setenv("TWINGIRDER_HOME", str(tmp_path / "elsewhere"))
    default, chosen = pickle.loads(sent)
    assert (default.folder, default.fresh) == (tmp_path / "elsewhere" / "store", True)
    assert chosen.folder == tmp_path


@pytest.mark.parametrize("text", ["2 GB", "-1", "nan", "inf"])
def test_a_limit_that_is_no_size_is_refused(text, monkeypatch):
    monkeypatch.setenv("TWINGIRDER_STORE_MB", text)
    with pytest.raises(InputError, match="TWINGIRDER_STORE_MB"):
        default_store()


def test_two_processes_can_write_read_and_evict_the_same_entries(machine):
    script = """
import numpy as np
from pipeline.store import default_store, key_of
store = default_store()
for n in list(range(10)) * 15:
    store.put(key_of(n), {"n": np.full(1000, n)})
    found = store.get(key_of(n // 2))
    assert found is None or (found["n"] == n // 2).all()
"""
    limit = {"TWINGIRDER_STORE_MB": "0.05"}
    for command in [machine.python("-W", "error", "-c", script, env=limit) for _ in range(2)]:
        command.finish()
    assert 0 < sum(entry.size for entry in Store(machine.home / "store").entries()) <= 50_000
