"""Shows a flow's events: progress on standard error, summaries on standard output."""

from rich import progress
from rich.console import Console
from rich.text import Text

from pipeline.batch.events import Event, Message, Progress, Summary
from pipeline.batch.order import Page

_LINES_A_STAGE = 4  # in a log, where a bar can't be redrawn


class Display:
    def __init__(self, *, summaries: bool = True, bars: bool = True) -> None:
        self._out = Console(quiet=not summaries)
        self._err = Console(stderr=True)
        self._bars = bars and self._err.is_interactive
        self._bar: progress.Progress | None = None

    @property
    def page(self) -> Page:
        return Page(self._out.width, self._out.encoding)

    def show(self, event: Event) -> None:
        if isinstance(event, Progress):
            (self._draw_bar if self._bars else self._log_progress)(event)
        elif isinstance(event, Message):
            self._err.print(Text(event.text), soft_wrap=True)
        elif isinstance(event, Summary):
            self.close()
            self._out.print(Text.from_ansi(event.text.rstrip("\n")), soft_wrap=True)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.stop()
            self._bar = None

    def _draw_bar(self, event: Progress) -> None:
        if self._bar is None or event.done == 0:
            self.close()
            self._bar = progress.Progress(
                progress.TextColumn("{task.description:20}", markup=False),
                progress.BarColumn(),
                progress.MofNCompleteColumn(),
                progress.TimeElapsedColumn(),
                console=self._err,
                refresh_per_second=2,
                redirect_stdout=False,
                redirect_stderr=False,
            )
            self._bar.add_task(event.stage, total=event.total)
            self._bar.start()
        self._bar.update(self._bar.task_ids[0], completed=event.done)
        if event.done == event.total:
            self.close()

    def _log_progress(self, event: Progress) -> None:
        before, now = (_LINES_A_STAGE * n // event.total for n in (event.done - 1, event.done))
        if event.total == 1 and event.done == 0:
            self.show(Message(event.stage))
        elif event.total > 1 and before != now:
            self.show(Message(f"{event.stage}: {event.done}/{event.total}"))
