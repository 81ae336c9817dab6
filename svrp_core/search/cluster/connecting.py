"""Reaching a cluster, and having its workers ready before any clock starts."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from threading import Event
from typing import Any

from distributed import Client, Future

from svrp_core.model.base import InputError
from svrp_core.model.problem import Problem
from svrp_core.model.search_settings import SearchSettings
from svrp_core.search.cluster import remote

PATIENCE_SECONDS = 5  # for the scheduler to answer, or for any worker to come back
_LOOK_SECONDS = 0.05


@dataclass(frozen=True)
class Cluster:
    client: Client
    brief: Future[str]
    threads: dict[str, int]  # of each worker, as the run begins


@contextmanager
def connected(
    address: str, problem: Problem, settings: SearchSettings, stop: Event
) -> Iterator[Cluster]:
    try:
        client = Client(address, timeout=PATIENCE_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError):
        raise InputError(
            f"No Dask scheduler answers at {address}. Give the address that `dask scheduler` "
            "printed, such as tcp://scheduler:8786."
        ) from None
    with client:
        if not (threads := client.nthreads()):
            raise InputError(
                f"The cluster has no workers. Start some with `dask worker {address}`."
            )
        # As a task, the brief stays with the scheduler. Scattered data would die with its workers.
        brief = send(
            client, str, remote.Brief(problem=problem, settings=settings).model_dump_json()
        )
        try:
            _prepare_workers(client, brief, stop)
        except OSError:
            raise InputError(f"The scheduler at {address} went away. Start it again.") from None
        yield Cluster(client, brief, threads)


def send(client: Client, *call: Any, to: str | None = None) -> Future[Any]:
    """Another worker takes it if that one is gone."""
    where: dict[str, Any] = {"workers": [to], "allow_other_workers": True} if to else {}
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        return client.submit(*call, pure=False, **where)


def _prepare_workers(client: Client, brief: Future[str], stop: Event) -> None:
    waiting = {one: send(client, remote.prepare, brief, to=one) for one in client.nthreads()}
    while waiting and not stop.wait(_LOOK_SECONDS):
        alive = client.nthreads()
        for worker, future in list(waiting.items()):
            if future.done() or worker not in alive:
                del waiting[worker]
                if future.status == "error" and worker in alive:
                    raise InputError(
                        f"The worker {worker} can't run the search: {future.exception()}. "
                        "Install the same version of Leeway on the scheduler and all workers."
                    )
