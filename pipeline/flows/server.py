"""The server process: Prefect's API on loopback, for one run or for a schedule.

It tells the command "address URL" at once, and later "ready" or "failed CAUSE". The socket
listens from the start, so an early request waits instead of failing.
"""

import logging
import os
import socket
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from pipeline.batch.processes import become_child, importing
from pipeline.status import cause_of

_PREFECTS_USUAL_PORT = 4200
_ALWAYS = {
    "PREFECT_SERVER_DATABASE_MIGRATE_ON_START": "false",
    "PREFECT_SERVER_REGISTER_BLOCKS_ON_START": "false",
    "PREFECT_SERVER_DATABASE_TIMEOUT": "60",  # another run may be writing, on a busy machine
}
# A lone run needs only its flow and tasks recorded.
_TEMPORARY = {
    "PREFECT_SERVER_UI_ENABLED": "false",
    "PREFECT_SERVER_EVENTS_STREAM_OUT_ENABLED": "false",
    "PREFECT_SERVER_SERVICES_EVENT_PERSISTER_ENABLED": "false",
    "PREFECT_SERVER_SERVICES_TRIGGERS_ENABLED": "false",
    "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_BATCH_SIZE": "100",
}


def main(role: str) -> None:
    pipe = become_child()

    def say(line: str) -> None:
        pipe.write(f"{line}\n".encode(errors="replace"))
        pipe.flush()

    try:
        temporary = role == "temporary"
        listener = _listen(0 if temporary else _PREFECTS_USUAL_PORT)
        address = f"http://127.0.0.1:{listener.getsockname()[1]}"
        say(f"address {address}")
        os.environ.update(_ALWAYS | _addresses(address) | (_TEMPORARY if temporary else {}))
        _serve(listener, temporary, lambda: say("ready"))
    except Exception as error:
        with suppress(BrokenPipeError):
            say(f"failed {cause_of(error)}")


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server(("127.0.0.1", port))
    except OSError:
        return socket.create_server(("127.0.0.1", 0))


def _addresses(address: str) -> dict[str, str]:
    origins = [address, address.replace("127.0.0.1", "localhost")]
    return {
        "PREFECT_SERVER_UI_API_URL": "/api",  # relative, so that it also works through a tunnel
        # By default any web page that the user opens could call the API.
        "PREFECT_SERVER_CORS_ALLOWED_ORIGINS": ",".join(origins),
        # By default the UI is copied into Prefect's own installation, which may be read-only.
        "PREFECT_SERVER_UI_STATIC_DIRECTORY": str(Path.cwd() / "ui"),
    }


def _serve(listener: socket.socket, temporary: bool, announce: Callable[[], None]) -> None:
    with importing():
        import uvicorn
        from prefect.server.api.server import create_app

        from pipeline.flows.database import prepare_database

        prepare_database(Path(os.environ["PREFECT_HOME"]) / "prefect.db")
        app = create_app(ephemeral=temporary)

    class Server(uvicorn.Server):
        async def startup(self, sockets: list[socket.socket] | None = None) -> None:
            await super().startup(sockets)
            if self.started:
                announce()

    config = uvicorn.Config(
        app, lifespan="on", log_level=logging.CRITICAL, timeout_graceful_shutdown=1
    )
    Server(config).run([listener])


if __name__ == "__main__":
    main(sys.argv[1])
