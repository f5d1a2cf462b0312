"""The flow process: takes one order on standard input, and answers with events.

Workers import this module too, so Prefect is imported only inside `_obey`.
"""

import pickle
import sys
import threading
from contextlib import suppress

from pipeline.batch.events import Aborted, Event, Listener
from pipeline.batch.order import RunOrder, ServeOrder
from pipeline.batch.processes import become_child, importing
from pipeline.status import cause_of, status_of


def main() -> None:
    pipe = become_child()
    lock = threading.Lock()

    def tell(event: Event) -> None:
        with lock, suppress(BrokenPipeError):  # the command is gone, and this process soon too
            pipe.write(pickle.dumps(event))
            pipe.flush()

    try:
        _obey(pickle.load(sys.stdin.buffer), tell)
    except Exception as error:
        tell(Aborted(status_of(error), cause_of(error)))


def _obey(order: RunOrder | ServeOrder, tell: Listener) -> None:
    with importing():
        from pipeline.flows.schedule import serve
        from pipeline.flows.studies import load_steps, run_order

        if isinstance(order, RunOrder):
            load_steps(order)  # while the server is still starting
    if isinstance(order, RunOrder):
        run_order(order, tell)
    else:
        serve(order, tell)


if __name__ == "__main__":
    main()
