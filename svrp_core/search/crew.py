"""Running tasks side by side, and watching them."""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait

from svrp_core.search.drafts import Draft
from svrp_core.search.monitor import Monitor
from svrp_core.search.tasks import Finding, Line, Task, run_task
from svrp_core.search.terrain import Terrain

_POLL_SECONDS = 0.2
_GLIMPSE_SECONDS = 1.5


def run_side_by_side(
    terrain: Terrain,
    tasks: Sequence[Task],
    monitor: Monitor,
    glimpse: Callable[[list[Draft]], None] | None = None,
) -> list[Finding]:
    """A thread for each task: the kernels and HiGHS release the interpreter's lock.

    `glimpse` is handed the tasks' best plans now and then. Findings come in the tasks' order.
    """
    lines, counted = [Line() for _ in tasks], monitor.iterations
    next_glimpse = time.monotonic() + _GLIMPSE_SECONDS
    with ThreadPoolExecutor(len(tasks)) as threads:
        futures = [
            threads.submit(run_task, terrain, task, line)
            for task, line in zip(tasks, lines, strict=True)
        ]
        try:
            while not monitor.stop.is_set() and wait(futures, _POLL_SECONDS).not_done:
                monitor.iterations = counted + sum(line.iterations for line in lines)
                if glimpse and (drafts := [line.best for line in lines if line.best]):
                    glimpse(drafts)
                    next_glimpse = time.monotonic() + _GLIMPSE_SECONDS
                else:
                    monitor.publish()
                for line in lines:
                    line.best, line.wants_best = (
                        None,
                        bool(glimpse) and time.monotonic() > next_glimpse,
                    )
        finally:
            for line in lines:
                line.stop.set()
    findings = [future.result() for future in futures]
    monitor.iterations = counted + sum(finding.iterations for finding in findings)
    return findings
