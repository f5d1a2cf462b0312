import pytest

from tests.pipeline.commands.processes import Machine


@pytest.fixture
def machine(tmp_path):
    machine = Machine(tmp_path)
    yield machine
    for command in machine.commands:
        command.kill_all()
