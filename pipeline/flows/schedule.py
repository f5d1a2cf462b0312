"""The flow as a served deployment, with a cron schedule."""

import asyncio
import hashlib
import os
import re
from dataclasses import asdict
from datetime import datetime
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from prefect import flow
from prefect.client.schemas.objects import State
from prefect.runtime import flow_run
from prefect.schedules import Cron
from prefect.types.entrypoint import EntrypointType

from pipeline.batch.display import Display
from pipeline.batch.events import Listener, Summary
from pipeline.batch.order import INDEX_PAGE, Resources, RunOrder, ServeOrder, Timetable, read_queue
from pipeline.batch.processes import end_with_command
from pipeline.errors import InputError
from pipeline.flows.runner import named_task
from pipeline.flows.studies import FLOW_NAME, require_server, search_all
from pipeline.output import prepare_folder


@flow(name=FLOW_NAME, persist_result=False)
def scheduled_studies(
    studies: list[str],
    out: str,
    timezone: str = "UTC",
    workers: int | None = None,
    dask: str | None = None,
    fresh: bool = False,
) -> State[Any]:
    """Search each study for its best design, and write the results to a dated folder.

    Args:
        studies: Full paths of study files, on the machine that serves this deployment.
        out: Full path of the folder in which this run gets a dated folder.
        timezone: Of the folder's date.
        workers: Jobs at once. If empty, one for each usable core.
        dask: Address of a Dask scheduler. If empty, the jobs run on the serving machine.
        fresh: Ignore stored results.
    """
    end_with_command()
    resources = Resources(workers, dask or None, fresh)
    paths = [_full_path(study) for study in studies]
    folder = dated_folder(_full_path(out), flow_run.scheduled_start_time, timezone)
    queue = named_task("read studies", "read studies", lambda: read_queue(paths, folder))().value
    display = Display(bars=False)
    return search_all(RunOrder(queue, folder / INDEX_PAGE, resources, display.page), display.show)


def serve(order: ServeOrder, tell: Listener) -> None:
    from prefect.runner import Runner

    timetable = order.timetable
    first = next_run(timetable)
    require_server()
    name = _deployment_name(order)
    runner = Runner(name=name, limit=1)  # a run that is due waits for the one before it
    runner.add_flow(
        scheduled_studies,
        name=name,
        schedule=Cron(timetable.cron, timezone=timetable.timezone),
        paused=False,
        parameters={
            "studies": [str(path) for path in order.paths],
            "out": str(order.out),
            "timezone": timetable.timezone,
            **asdict(order.resources),
        },
        entrypoint_type=EntrypointType.MODULE_PATH,
    )
    tell(
        Summary(
            f"Serving the deployment {FLOW_NAME}/{name}. Its next run is at "
            f"{first:%Y-%m-%d %H:%M} {timetable.timezone}. Ctrl-C stops it."
        )
    )
    asyncio.run(runner.start())


def next_run(timetable: Timetable) -> datetime:
    """By the rule that the server's scheduler uses."""
    from prefect.server.schemas.schedules import CronSchedule

    try:
        schedule = CronSchedule(cron=timetable.cron, timezone=timetable.timezone)
        return asyncio.run(schedule.get_dates(n=1))[0]
    except (ValueError, IndexError) as error:
        raise timetable.bad_cron() from error


def dated_folder(out: Path, when: datetime, timezone: str) -> Path:
    """A new folder, even for two runs that are due in the same second."""
    prepare_folder(out)
    date = f"{when.astimezone(ZoneInfo(timezone)):%Y-%m-%d_%H%M%S}"
    folder, number = out / date, 1
    while True:
        try:
            folder.mkdir()
        except FileExistsError:
            number += 1
            folder = out / f"{date}-{number}"
        else:
            return folder


def _deployment_name(order: ServeOrder) -> str:
    """Serving the same studies into the same folder again updates the same deployment."""
    label = re.sub(r"[^\w-]+", "-", order.out.name).strip("-") or "studies"
    paths = b"\0".join(os.fsencode(path) for path in [order.out, *order.paths])
    return f"{label}-{hashlib.sha256(paths).hexdigest()[:6]}"


def _full_path(text: str) -> Path:
    path = Path(text).expanduser()
    if not path.is_absolute():
        raise InputError(f"{text}: a scheduled run has no working folder. Give the full path.")
    return path
