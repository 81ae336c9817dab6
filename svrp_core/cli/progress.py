"""Progress on standard error, and Ctrl-C as a request to stop the search."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType, TracebackType
from typing import Self

from numba.core import event
from rich import progress as bars

from svrp_core.cli.terminal import console, tell
from svrp_core.model.progress import Progress

_COMPILING = "Compiling for this computer. That can take a minute or two, and is done only once."
_STAGES = {"searching": "Searching", "scoring": "Scoring on fresh days"}
_LOG_STEPS = 5  # lines a search, where standard error is not a terminal


class _CompilingNotice(event.Listener):
    """numba calls this only for code that isn't in its cache."""

    told = False

    def on_start(self, _: event.Event) -> None:
        if not self.told:
            self.told = True
            tell(_COMPILING)

    def on_end(self, _: event.Event) -> None:
        pass


class ProgressBar:
    """A live bar on a terminal, and a few plain lines in a log."""

    def __init__(self, title: str = "Starting") -> None:
        self.stop = threading.Event()
        self._stage = "compiling"
        self._logged: tuple[str, int] | None = None
        self._notice = _CompilingNotice()
        screen = console(stderr=True)
        self._bar = bars.Progress(
            bars.TextColumn("{task.description}"),
            bars.BarColumn(),
            bars.TaskProgressColumn(),
            bars.TextColumn("{task.fields[detail]}", markup=False),
            console=screen,
            transient=True,
            refresh_per_second=5,
            redirect_stdout=False,
            disable=not screen.is_interactive,
        )
        self._task = self._bar.add_task(title, total=None, detail="")

    def __enter__(self) -> Self:
        self._bar.start()
        event.register("numba:compile", self._notice)
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, _: TracebackType | None
    ) -> None:
        event.unregister("numba:compile", self._notice)
        if not self._bar.disable:
            self._bar.stop()

    def show(self, progress: Progress) -> None:
        self._stage = progress.stage
        if progress.stage == "compiling":
            return
        title, detail = _STAGES[progress.stage], _detail(progress)
        self._bar.update(
            self._task, description=title, total=1, completed=progress.share, detail=detail
        )
        step = (progress.stage, min(int(progress.share * _LOG_STEPS), _LOG_STEPS - 1))
        if self._bar.disable and step != self._logged:
            self._logged = step
            tell(f"{title}: {progress.share:.0%}, {detail}" if detail else title)

    @contextmanager
    def stopping_on_interrupt(self) -> Iterator[None]:
        """The first Ctrl-C ends the search and keeps its plans. A second one gives up."""
        if threading.current_thread() is not threading.main_thread():
            yield
            return
        previous = signal.signal(signal.SIGINT, self._interrupt)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, previous)

    def _interrupt(self, number: int, frame: FrameType | None) -> None:
        nothing_to_keep = self._stage == "compiling"
        asked_before = self.stop.is_set()
        self.stop.set()
        if nothing_to_keep or asked_before:
            raise KeyboardInterrupt


def _detail(progress: Progress) -> str:
    if progress.stage != "searching":
        return ""
    parts = [f"{progress.seconds:.0f} s", f"{progress.iterations:,} iterations"]
    costs = [plan.promised["cost"] for plan in progress.front if "cost" in plan.promised]
    if len(progress.front) > 1:
        parts.append(f"{len(progress.front)} plans")
    if costs:
        parts.append(f"cost about {min(costs):,.0f}")
    return ", ".join(parts)
