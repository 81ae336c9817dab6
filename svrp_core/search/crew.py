"""Running tasks side by side, here or on a cluster, and watching them."""

import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import Protocol

from svrp_core.search.cooling import Line
from svrp_core.search.drafts import Draft
from svrp_core.search.groundwork import Groundwork
from svrp_core.search.monitor import Monitor
from svrp_core.search.tasks import Finding, Task, run_task

POLL_SECONDS = 0.2
_GLIMPSE_SECONDS = 1.5


class Executor(Protocol):
    @property
    def workers(self) -> int:
        """How many tasks can run at once, just now."""

    def submit(self, task: Task, line: Line) -> Future[Finding]:
        """Returns at once. The task reports on its line, and ends early when that says stop."""


class LocalPool:
    """Threads, as the kernels and HiGHS release the interpreter's lock."""

    def __init__(self, groundwork: Groundwork, threads: ThreadPoolExecutor, workers: int) -> None:
        self.workers = workers
        self._groundwork, self._threads = groundwork, threads

    def submit(self, task: Task, line: Line) -> Future[Finding]:
        return self._threads.submit(run_task, self._groundwork, task, line)


@contextmanager
def local_pool(groundwork: Groundwork, workers: int) -> Iterator[Executor]:
    with ThreadPoolExecutor(workers) as threads:
        yield LocalPool(groundwork, threads, workers)


def run_side_by_side(
    executor: Executor,
    tasks: Sequence[Task],
    monitor: Monitor,
    glimpse: Callable[[list[Draft]], None] | None = None,
) -> list[Finding]:
    """Findings come in the tasks' order. `glimpse` is handed their best plans now and then."""
    lines, counted = [Line() for _ in tasks], monitor.iterations
    next_glimpse = time.monotonic() + _GLIMPSE_SECONDS
    try:
        futures = list(map(executor.submit, tasks, lines))
        while not monitor.stop.is_set() and wait(futures, POLL_SECONDS).not_done:
            monitor.iterations = counted + sum(line.iterations for line in lines)
            if glimpse and (drafts := [line.best for line in lines if line.best]):
                glimpse(drafts)
                next_glimpse = time.monotonic() + _GLIMPSE_SECONDS
            else:
                monitor.publish()
            is_due = glimpse is not None and time.monotonic() > next_glimpse
            for line in lines:
                line.best, line.wants_best = None, is_due
    finally:
        for line in lines:
            line.stop.set()
    findings = [future.result() for future in futures]
    monitor.iterations = counted + sum(finding.iterations for finding in findings)
    return findings
