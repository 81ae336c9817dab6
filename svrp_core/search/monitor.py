"""What every method is handed: its budget, a way to be stopped, and a way to show progress."""

import time
from collections.abc import Callable, Sequence
from threading import Event
from typing import Protocol

from svrp_core.decision.finalists import MOST_PLANS
from svrp_core.model.plan import Plan
from svrp_core.model.progress import Candidate, Progress
from svrp_core.model.result import Snapshot
from svrp_core.model.search_settings import SearchSettings
from svrp_core.simulation.simulator import Simulator

Watcher = Callable[[Progress], None]
_MOST_SNAPSHOTS = 100
_LEAST_SEARCH_SHARE = 0.3  # of the time limit, however long setting up and scoring take


class Monitor:
    """The clock starts when this is made. Methods add the work they do to `iterations`."""

    def __init__(
        self, settings: SearchSettings, watcher: Watcher | None = None, stop: Event | None = None
    ) -> None:
        self.stop = stop or Event()
        self.iterations = 0
        self.iteration_limit = settings.iterations
        self.setup_seconds = 0.0
        self.scoring_seconds = (0.0, 0.0)  # to leave free: in any case, and for each plan
        self.seconds_allowed = settings.seconds
        self.convergence: list[Snapshot] = []
        self.front: tuple[Candidate, ...] = ()
        self.notes: list[str] = []  # for the result
        self._watcher = watcher
        self._began = time.monotonic()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    @property
    def time_limit(self) -> float | None:
        """For searching; it shrinks as the front that must be scored grows."""
        if self.seconds_allowed is None:
            return None
        always, per_plan = self.scoring_seconds
        left = self.seconds_allowed - always - per_plan * min(len(self.front) + 1, MOST_PLANS)
        return max(left, self.setup_seconds + _LEAST_SEARCH_SHARE * self.seconds_allowed)

    @property
    def share(self) -> float:
        """How much of the budget is spent. With only an iteration limit, no clock is read."""
        by_count = self.iterations / self.iteration_limit if self.iteration_limit else 0
        by_time = self.seconds / self.time_limit if self.time_limit else 0
        return min(max(by_count, by_time), 1.0)

    @property
    def is_watched(self) -> bool:
        return self._watcher is not None

    @property
    def done(self) -> bool:
        return self.stop.is_set() or self.share >= 1

    def publish(self, front: Sequence[Candidate] | None = None) -> None:
        """Tell the watcher how far the search is and, if given, its best plans so far."""
        if front is not None:
            self.front = tuple(front)
            figures = tuple(candidate.promised for candidate in front)
            if len(self.convergence) == _MOST_SNAPSHOTS:
                del self.convergence[1::2]
            self.convergence.append(
                Snapshot(seconds=self.seconds, iterations=self.iterations, front=figures)
            )
        self.announce("searching")

    def announce(self, stage: str) -> None:
        if self._watcher:
            state = {"share": self.share, "seconds": self.seconds, "iterations": self.iterations}
            self._watcher(Progress.parse({"stage": stage, "front": self.front, **state}))


class Method(Protocol):
    def __call__(
        self,
        simulator: Simulator,
        settings: SearchSettings,
        monitor: Monitor,
        start: Sequence[Plan],
    ) -> Sequence[Candidate]:
        """Search until `monitor.done`, and return the best plans found: at least one.

        `settings` has its objectives and workers filled in. `start` holds plans to continue from.
        """
