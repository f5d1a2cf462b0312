"""A served deployment on a real server."""

import json
import re
import urllib.request
from datetime import UTC, datetime

import pytest

from tests.pipeline.commands.processes import PATIENCE
from tests.pipeline.commands.studies import write_tiny_study
from tests.pipeline.commands.toy import write_study

pytestmark = pytest.mark.slow

SCHEDULE = ("schedule", "study.toml", "--out", "out", "--timezone", "Asia/Tokyo", "--cron")


class Service:
    def __init__(self, machine, cron):
        self.command = machine.twingirder(*SCHEDULE, cron)
        self.command.wait_for(lambda: "Serving" in self.command.out, "the deployment")
        self.address = re.search(r"http://127\.0\.0\.1:\d+", self.command.out)[0]

    def fetch(self, path, body=None):
        data = None if body is None else json.dumps(body).encode()
        headers = {"Content-Type": "application/json"}
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        request = urllib.request.Request(self.address + path, data, headers)
        with opener.open(request, timeout=PATIENCE) as response:
            return response.read().decode()

    def post(self, path, **body):
        return json.loads(self.fetch(f"/api{path}", body))

    def launch(self, **parameters):
        """As the UI's Run button does."""
        [deployment] = self.post("/deployments/filter")
        return self.post(f"/deployments/{deployment['id']}/create_flow_run", parameters=parameters)

    def ended_runs(self):
        ended = {"state": {"type": {"any_": ["COMPLETED", "FAILED", "CRASHED"]}}}
        return self.post("/flow_runs/filter", flow_runs=ended, sort="START_TIME_ASC")

    def of_run(self, things, run):
        return self.post(f"/{things}/filter", flow_runs={"id": {"any_": [run["id"]]}})


def test_a_scheduled_run_reads_its_file_afresh_and_shows_in_the_ui(machine):
    write_tiny_study(machine.folder / "study.toml")
    service = Service(machine, "* * * * *")
    write_tiny_study(machine.folder / "study.toml", name="Edited after the start")
    assert "<html" in service.fetch("/v2/").lower()
    run = service.command.wait_for(service.ended_runs, "a scheduled run")[0]
    assert (run["state_type"], run["auto_scheduled"]) == ("COMPLETED", True), run["state"]

    folder = min((machine.folder / "out").iterdir())
    due = datetime.strptime(f"{folder.name}+0900", "%Y-%m-%d_%H%M%S%z")
    assert due.astimezone(UTC) == datetime.fromisoformat(run["expected_start_time"])
    assert machine.result(folder)["name"] == "Edited after the start"
    artifacts = service.of_run("artifacts", run)
    [ranking] = [artifact for artifact in artifacts if artifact["key"] == "ranking"]
    assert f"| 1 | {machine.result(folder)['candidates'][0]['grades']}, " in ranking["data"]
    assert {artifact["data"] for artifact in artifacts if artifact["type"] == "progress"} == {100}
    service.command.wait_for(
        lambda: "write results" in {task["name"] for task in service.of_run("task_runs", run)},
        "the named tasks",
    )
    service.command.press_ctrl_c()
    service.command.finish(130)


def test_a_service_takes_launches_and_other_runs_and_dies_whole(machine):
    write_tiny_study(machine.folder / "study.toml")
    service = Service(machine, "0 0 29 2 *")

    service.launch(studies=[str(machine.folder / "missing.toml")])
    [run] = service.command.wait_for(service.ended_runs, "the launched run")
    assert run["state_type"] == "FAILED"
    assert "missing.toml" in run["state"]["message"]
    assert "missing.toml" in next(machine.folder.glob("out/*/index.html")).read_text()

    write_study(machine.folder / "toy.toml", ["ok"])
    elsewhere = machine.folder / "elsewhere"
    environment = {"PREFECT_API_URL": f"{service.address}/api", "TWINGIRDER_HOME": str(elsewhere)}
    machine.toy("run", "toy.toml", "--out", "toy", env=environment).finish()
    assert service.ended_runs()[-1]["name"] == "toy"
    assert not list(elsewhere.glob("*/prefect.db"))

    service.launch()
    service.command.wait_for(lambda: "solve samples" in service.command.err, "a run under way")
    service.command.family()
    service.command.process.kill()
    service.command.finish(-9)


def test_a_cron_that_only_prefect_refuses_is_bad_input_too(machine):
    write_tiny_study(machine.folder / "study.toml")
    assert "--cron" in machine.twingirder(*SCHEDULE, "@sometimes").finish(2).err
