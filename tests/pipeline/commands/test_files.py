import os

import pytest

from pipeline.files import write_all, write_atomically

WRITE_THEN = """
import os, resource, signal, sys
from pathlib import Path
from pipeline.files import write_all
{fault}
try:
    write_all(Path("out"), {{"small": "new", "large": bytes(100_000)}})
except OSError as error:
    sys.exit(f"{{error.filename}}: {{error.strerror}}")
"""


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_text_is_written_as_utf8_into_a_new_folder_with_the_usual_permissions(tmp_path):
    write_atomically(tmp_path / "new" / "橋.txt", "鋼\n")
    (tmp_path / "plain").touch()
    assert contents(tmp_path / "new") == {"橋.txt": b"\xe9\x8b\xbc\n"}
    assert (tmp_path / "new" / "橋.txt").stat().st_mode == (tmp_path / "plain").stat().st_mode


def test_a_full_disk_leaves_the_earlier_files_and_names_the_one_that_failed(machine):
    write_all(machine.folder / "out", {"small": "old", "large": "old"})
    fault = "resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000))"
    command = machine.python("-c", WRITE_THEN.format(fault=fault)).finish(1)
    assert "out/large: File too large" in command.err
    assert contents(machine.folder / "out") == {"small": b"old", "large": b"old"}


def test_a_kill_leaves_the_earlier_files_and_the_next_write_tidies_up(machine):
    out = machine.folder / "out"
    write_all(out, {"small": "old", "large": "old", ".notes.tmp": "the user's"})
    before = contents(out)
    fault = "os.fsync = lambda file: os.kill(os.getpid(), signal.SIGKILL)"
    machine.python("-c", WRITE_THEN.format(fault=fault)).finish(-9)
    assert before.items() < contents(out).items()
    write_atomically(out / "small", "old")
    assert contents(out) == before


def test_a_living_writers_temporary_is_left_alone(tmp_path, monkeypatch):
    def write_meanwhile(file):
        monkeypatch.undo()
        write_atomically(tmp_path / "second", "2")

    monkeypatch.setattr(os, "fsync", write_meanwhile)
    write_atomically(tmp_path / "first", "1")
    assert contents(tmp_path) == {"first": b"1", "second": b"2"}


def test_a_folder_in_the_way_is_found_before_anything_is_replaced(tmp_path):
    (tmp_path / "first").write_text("old")
    (tmp_path / "second").mkdir()
    with pytest.raises(OSError, match="second"):
        write_all(tmp_path, {"first": "new", "second": "new"})
    assert (tmp_path / "first").read_text() == "old"
