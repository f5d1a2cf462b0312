"""The environment of the child processes: one Prefect server, and no other host."""

import ipaddress
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from urllib.parse import urlsplit

from pipeline.batch.events import Listener, Message
from pipeline.errors import InputError
from pipeline.store import home

_ONE_THREAD = dict.fromkeys(
    ["OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"], "1"
)
_PREFECT = {
    # No analytics, traces or downloads. Client and server each have their own switch.
    "DO_NOT_TRACK": "1",
    "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
    "PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY": "false",
    "PREFECT_TELEMETRY_ENABLE_RESOURCE_METRICS": "false",
    "PREFECT_RUNNER_AUTO_INSTALL_DEPENDENCIES": "false",
    "PREFECT_SERVER_EPHEMERAL_ENABLED": "false",
    "PREFECT_CLIENT_MAX_RETRIES": "2",  # the default waits a minute at each call to a lost server
    "PREFECT_RUNNER_POLL_FREQUENCY": "5",
    # Logs go to the server. The terminal gets our own messages, which carry no tracebacks.
    "PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL": "CRITICAL",
    "PREFECT_INTERNAL_LOGGING_LEVEL": "CRITICAL",
}
# Of the user's Prefect settings, only these are passed on: how to reach their own server.
_CONNECTION_PREFIXES = ("PREFECT_API_", "PREFECT_CLIENT_", "PREFECT_UI_URL")
_ROOM_FOR_DATABASE = 2**21  # bytes


def chosen_api_url() -> str | None:
    url = os.environ.get("PREFECT_API_URL", "").strip()
    try:
        if not url or (urlsplit(url).scheme in ("http", "https") and urlsplit(url).hostname):
            return url or None
    except ValueError:
        pass
    raise InputError(
        f"PREFECT_API_URL is {url!r}, which is not a web address. "
        "Give one such as http://127.0.0.1:4200/api, or unset it to use a temporary server."
    )


def child_environment(prefect_home: Path) -> dict[str, str]:
    url = chosen_api_url()
    kept = _CONNECTION_PREFIXES if url else ()
    environment = {
        name: value
        for name, value in os.environ.items()
        if not name.upper().startswith("PREFECT_") or name.upper().startswith(kept)
    }
    if url is None or _is_loopback(urlsplit(url).hostname or ""):
        environment = {k: v for k, v in environment.items() if not k.lower().endswith("_proxy")}
        environment["NO_PROXY"] = "*"  # also against a proxy set for the whole system
    folders = {"PREFECT_HOME": str(prefect_home), "TWINGIRDER_HOME": str(home())}
    return environment | _ONE_THREAD | _PREFECT | folders


@contextmanager
def prefect_home(tell: Listener) -> Iterator[Path]:
    """A folder for each version of Prefect, so that its database never needs migrating.

    It is also the children's working folder, where Prefect finds no `.env` or `prefect.toml`.
    """
    folder = home() / f"prefect-{version('prefect')}"
    try:
        folder.mkdir(parents=True, exist_ok=True, mode=0o700)
        with tempfile.TemporaryFile(dir=folder) as trial:
            trial.write(bytes(_ROOM_FOR_DATABASE))
    except OSError as error:
        tell(Message(f"warning: Prefect's history can't be kept in {folder} ({error.strerror})."))
    else:
        yield folder
        return
    with tempfile.TemporaryDirectory(prefix="twingirder-") as stand_in:
        yield Path(stand_in)


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
