"""Workers on a Dask cluster.

Only the jobs travel, through prefect-dask's client. Their Prefect tasks stay in the flow's
process, so the cluster's machines need no route to Prefect's server, which may be on loopback.
"""

import logging
import time
from concurrent.futures import CancelledError
from contextlib import ExitStack
from typing import Any

from distributed import KilledWorker
from prefect_dask.task_runners import DaskTaskRunner

from pipeline.batch.jobs import Reply, WorkerDied, code_digest, do_remote_job
from pipeline.errors import RunError
from pipeline.status import cause_of

CONNECT_SECONDS = 15
NO_WORKER_SECONDS = 120
_FEWEST_SLOTS = 32  # enough queued jobs to feed workers that join later


class ClusterWorkers:
    def __init__(self, address: str, slots: int | None = None) -> None:
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        self._address = address
        self._stack = ExitStack()
        self._client: Any = self._connect()
        self.slots = slots or max(_FEWEST_SLOTS, 2 * sum(self._client.nthreads().values()))

    def do(self, parcel: bytes) -> Reply:
        try:
            return self._wait_for(
                self._client.submit(do_remote_job, parcel, code_digest(), pure=False)
            )
        except KilledWorker as error:
            raise WorkerDied("on the Dask cluster") from error
        except RunError:
            raise
        except CancelledError as error:
            raise RunError(f"The Dask scheduler at {self._address} was lost.") from error
        except Exception as error:
            raise RunError(
                f"The Dask cluster at {self._address} failed ({cause_of(error)}). Check that it "
                "is running, and that every machine of it has twingirder installed."
            ) from error

    def close(self) -> None:
        self._stack.close()

    def _connect(self) -> Any:
        runner = DaskTaskRunner(address=self._address, client_kwargs={"timeout": CONNECT_SECONDS})
        try:
            return self._stack.enter_context(runner).client
        except OSError as error:
            raise RunError(
                f"The Dask scheduler at {self._address} can't be reached. Start it, or leave out "
                "--dask to work on this machine."
            ) from error

    def _wait_for(self, future: Any) -> Reply:
        """Dask would wait for ever on a cluster that has lost all its workers."""
        staffed = time.monotonic()
        while time.monotonic() - staffed < NO_WORKER_SECONDS:
            try:
                reply: Reply = future.result(timeout=5)
                return reply
            except TimeoutError:
                if self._client.nthreads():
                    staffed = time.monotonic()
        raise RunError(
            f"The Dask cluster at {self._address} has had no worker for {NO_WORKER_SECONDS} s. "
            f"Start one with: dask worker {self._address} --nthreads 1"
        )
