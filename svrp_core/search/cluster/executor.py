"""Sending tasks to a cluster. Dask runs a lost worker's task again on another."""

import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import dataclass
from functools import partial
from secrets import token_hex
from threading import Event, RLock, Thread

import distributed

from svrp_core.search.cluster import remote
from svrp_core.search.cluster.connecting import PATIENCE_SECONDS, Cluster, send
from svrp_core.search.cooling import Line
from svrp_core.search.crew import POLL_SECONDS, Executor
from svrp_core.search.monitor import Monitor
from svrp_core.search.tasks import Finding, Task

_LOST = "The cluster was lost during the search, which went on on this computer."


@contextmanager
def cluster_pool(cluster: Cluster, fallback: Executor, monitor: Monitor) -> Iterator[Executor]:
    """If the scheduler or all workers are lost, tasks go to `fallback`, and a note says so."""
    pool, finished = _ClusterPool(cluster, fallback), Event()
    watcher = Thread(target=pool.keep_in_touch, args=(finished,), daemon=True)
    watcher.start()
    try:
        yield pool
        monitor.notes += [_LOST] * pool.is_lost
    finally:
        finished.set()
        watcher.join(PATIENCE_SECONDS)


@dataclass(frozen=True)
class _Sent:
    task: Task
    line: Line
    worker: str | None
    deadline: float
    outcome: Future[Finding]

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()


class _ClusterPool:
    def __init__(self, cluster: Cluster, fallback: Executor) -> None:
        self.is_lost = False
        self._client, self._brief, self._threads = cluster.client, cluster.brief, cluster.threads
        self._fallback = fallback
        self._run = f"svrp-{token_hex(8)}"
        self._board = distributed.Variable(self._run, self._client)
        self._sent: dict[str, _Sent] = {}
        self._lock = RLock()

    @property
    def workers(self) -> int:
        return self._fallback.workers if self.is_lost else sum(self._threads.values()) or 1

    def submit(self, task: Task, line: Line) -> Future[Finding]:
        if self.is_lost:
            return self._fallback.submit(task, line)
        name = token_hex(8)
        deadline = time.monotonic() + (task.budget.seconds or 0)
        with self._lock, self._noticing_loss():
            sent = self._sent[name] = _Sent(task, line, self._least_busy(), deadline, Future())
            self._post_seconds_left()
            future = send(
                self._client, remote.work, self._brief, self._run, name, task, to=sent.worker
            )
            future.add_done_callback(partial(self._collect, name))
        if self.is_lost:  # since the first look
            self._give_up()
        return sent.outcome

    def keep_in_touch(self, finished: Event) -> None:
        """Pass on what the tasks' lines say, in both directions."""
        worker_seen = time.monotonic()
        with self._noticing_loss():
            self._client.subscribe_topic(remote.TOPIC, self._hear)
            while not (finished.wait(POLL_SECONDS) or self.is_lost):
                self._post_seconds_left()
                self._threads = self._client.nthreads()
                if self._threads:
                    worker_seen = time.monotonic()
                elif time.monotonic() > worker_seen + PATIENCE_SECONDS:
                    self._give_up()
            self._board.delete()

    def _least_busy(self) -> str | None:
        """Dask would judge by earlier tasks' times, and queue a round's tasks on one worker."""
        threads, busy = self._threads, Counter(sent.worker for sent in self._sent.values())
        return min(threads, key=lambda worker: busy[worker] / threads[worker], default=None)

    def _post_seconds_left(self) -> None:
        with self._lock:
            left = {n: s.seconds_left for n, s in self._sent.items() if not s.line.stop.is_set()}
            self._board.set(left)

    def _hear(self, event: tuple[float, tuple[str, int]]) -> None:
        name, iterations = event[1]
        if sent := self._sent.get(name):
            sent.line.iterations = max(sent.line.iterations, iterations)

    def _collect(self, name: str, future: distributed.Future[Finding]) -> None:
        try:
            answer: Finding | Exception = deepcopy(future.result())  # writable, as in `remote.work`
        except (CancelledError, distributed.KilledWorker, OSError):
            return self._give_up()
        except Exception as error:
            answer = error
        with self._lock:
            if sent := self._sent.pop(name, None):
                _settle(sent.outcome, answer)

    @contextmanager
    def _noticing_loss(self) -> Iterator[None]:
        try:
            yield
        except Exception:  # Dask has no one error for a scheduler that is gone
            self._give_up()

    def _give_up(self) -> None:
        with self._lock:
            self.is_lost = True
            while self._sent:
                self._run_here(self._sent.popitem()[1])

    def _run_here(self, sent: _Sent) -> None:
        future = self._fallback.submit(sent.task.within(sent.seconds_left), sent.line)
        future.add_done_callback(lambda f: _settle(sent.outcome, f.exception() or f.result()))


def _settle(outcome: Future[Finding], answer: Finding | BaseException) -> None:
    if isinstance(answer, BaseException):
        outcome.set_exception(answer)
    else:
        outcome.set_result(answer)
