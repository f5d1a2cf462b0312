"""The `twingirder` command."""

import signal
import sys
from collections.abc import Sequence
from types import FrameType

from pipeline.allocator import keep_freed_memory
from pipeline.cli.arguments import build_parser
from pipeline.cli.streams import forgiving_streams
from pipeline.status import cause_of, status_of

__all__ = ["main"]


class _Stopped(KeyboardInterrupt):
    """SIGTERM unwinds as Ctrl-C does, so that the same code cleans up after both."""


def main(argv: Sequence[str] | None = None) -> int:
    """Do one command and return its exit status."""
    with forgiving_streams():
        arguments = build_parser().parse_args(argv)
        keep_freed_memory()
        previous = signal.signal(signal.SIGTERM, _stop)
        try:
            status = int(arguments.command(arguments))
            sys.stdout.flush()  # a full disk shows only now
            return status
        except KeyboardInterrupt as stop:
            print("twingirder: stopped.", file=sys.stderr)
            return 128 + (signal.SIGTERM if isinstance(stop, _Stopped) else signal.SIGINT)
        except Exception as error:
            print(f"twingirder: {cause_of(error)}", file=sys.stderr)
            return int(status_of(error))
        finally:
            signal.signal(signal.SIGTERM, previous)


def _stop(number: int, frame: FrameType | None) -> None:
    raise _Stopped
