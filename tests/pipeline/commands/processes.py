"""Starts commands as real processes, each in a session of its own, and watches what they start."""

import json
import os
import signal
import socket
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import psutil

ROOT = Path(__file__).parents[3]
PATIENCE = 300  # seconds; only a hang should ever reach it


def wait_until(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.1)
    return value


class Command:
    def __init__(self, arguments, folder, environment, **options):
        folder.mkdir(parents=True)
        self._out, self._err = folder / "stdout", folder / "stderr"
        self._seen = set()
        with self._out.open("wb") as out, self._err.open("wb") as err:
            streams = {"stdin": subprocess.DEVNULL, "stdout": out, "stderr": err}
            self.process = subprocess.Popen(
                [str(argument) for argument in arguments],
                env=environment,
                start_new_session=True,
                **streams | options,
            )

    @property
    def out(self):
        return self._out.read_text(errors="replace")

    @property
    def err(self):
        return self._err.read_text(errors="replace")

    def wait_for(self, condition, what):
        def met():
            running = self.process.poll() is None
            value = condition()
            assert value or running, f"ended before {what}:\n{self.err}"
            return value

        return wait_until(met, what)

    def finish(self, status=0):
        """Wait for the end, and hold the command to what every ending promises."""
        assert self.process.wait(PATIENCE) == status, self.err
        wait_until(lambda: not self.family(), "the command's processes to end")
        assert "Traceback" not in self.err, self.err
        return self

    def family(self):
        """The living processes that came from this command, orphans included."""
        living = []
        for process in psutil.process_iter():
            with suppress(psutil.Error, OSError):
                ours = os.getsid(process.pid) == self.process.pid or process.parent() in self._seen
                if (ours or process in self._seen) and process.status() != psutil.STATUS_ZOMBIE:
                    self._seen.add(process)
                    living.append(process)
        return living

    def member(self, module):
        [process] = [process for process in self.family() if module in process.cmdline()]
        return process

    def press_ctrl_c(self):
        """A terminal signals the whole foreground group."""
        self.family()
        os.killpg(self.process.pid, signal.SIGINT)

    def kill_all(self):
        for process in self.family():
            with suppress(psutil.NoSuchProcess):
                process.kill()
        self.process.wait()


class Machine:
    """A working folder and a TWINGIRDER_HOME."""

    def __init__(self, folder):
        self.folder = folder
        self.home = folder / "home"
        self.commands = []

    def start(self, *arguments, env=(), **options):
        environment = {"PYTHONPATH": str(ROOT), "TWINGIRDER_HOME": str(self.home), **dict(env)}
        logs = self.folder / "logs" / str(len(self.commands))
        options = {"cwd": self.folder, "preexec_fn": _heed_ctrl_c} | options
        self.commands.append(Command(arguments, logs, os.environ | environment, **options))
        return self.commands[-1]

    def python(self, *arguments, **options):
        return self.start(sys.executable, *arguments, **options)

    def twingirder(self, *arguments, **options):
        return self.python("-m", "pipeline", *arguments, **options)

    def toy(self, *arguments, **options):
        return self.python("-m", "tests.pipeline.commands.toy", *arguments, **options)

    def result(self, out="out"):
        return json.loads((self.folder / out / "result.json").read_text())

    def pids_of_job(self, number):
        return [int(mark.name.split("-")[2]) for mark in self.folder.glob(f"started-{number}-*")]

    def ask_prefect(self, query):
        [path] = self.home.glob("prefect-*/prefect.db")
        with closing(sqlite3.connect(path, timeout=PATIENCE)) as database:
            return database.execute(query).fetchall()


@contextmanager
def dead_port():
    """A port that we hold and never listen on, so a connection to it is refused."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield held.getsockname()[1]


def _heed_ctrl_c():
    """A test run that was started in the background inherits an ignored SIGINT."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
