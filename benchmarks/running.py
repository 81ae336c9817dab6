"""What every suite shares: its options, its instances, and running jobs on both cores."""

import csv
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path
from typing import Any, TypeVar

from svrp_core import solver
from svrp_core.formats.loading import LoadOptions, load_problem
from svrp_core.model.plan import Plan
from svrp_core.model.problem import Problem
from svrp_core.model.result import Result
from svrp_core.model.search_settings import SearchSettings, usable_cores
from svrp_core.simulation.sampling import Purpose
from svrp_core.simulation.simulator import Outcome, Simulator

CORES = 2
FRESH_DAYS = 50_000
Answer = TypeVar("Answer")


class NothingSelectedError(Exception):
    """None of the instances asked for belongs to this suite."""


@dataclass(frozen=True)
class Options:
    data: Path
    quick: bool = False
    instances: tuple[str, ...] = ()
    seed: int = 0
    scale: float = 1  # on every time limit
    cache: Path | None = None  # for PyVRP's plans
    against: Path | None = None  # another checkout of the project

    def select(self, names: Iterable[str], quick: Sequence[str]) -> list[str]:
        """The cases to run. `R101` also selects the cases named `R101/…`."""
        wanted = self.instances or (quick if self.quick else None)
        chosen = [n for n in names if wanted is None or n in wanted or n.split("/")[0] in wanted]
        if not chosen:
            raise NothingSelectedError
        return chosen

    def load(self, file: str, model: str, **flags: Any) -> Problem:
        return load_problem(self.data / file, LoadOptions(model=model, **flags)).problem

    def table(self, file: str) -> list[dict[str, str]]:
        with (self.data / file).open(newline="", encoding="utf-8") as lines:
            return list(csv.DictReader(lines))

    def solve(self, problem: Problem, seconds: float, workers: int, **settings: Any) -> Result:
        limits = {"time_limit": seconds * self.scale, "workers": workers, "seed": self.seed}
        return solver.solve(problem, SearchSettings.parse(limits | settings))

    def rescore(self, problem: Problem, plans: Sequence[Plan]) -> list[Outcome]:
        """On days that no search, choice or report has met, the same for every plan."""
        simulator = Simulator(problem)
        return simulator.run(plans, simulator.days(FRESH_DAYS, self.seed, Purpose.STRESS))

    def budget(self, seconds: float, cores: int) -> str:
        return f"{seconds * self.scale:g} s on {cores} core{'s' * (cores > 1)}"


def in_parallel(jobs: Sequence[Callable[[], Answer]]) -> list[Answer]:
    """Run one-core jobs two at a time, each pair in separate processes."""
    workers = min(CORES, usable_cores(), len(jobs))
    if workers <= 1:
        return [job() for job in jobs]
    with ProcessPoolExecutor(workers, get_context("spawn")) as pool:
        try:
            return [future.result() for future in [pool.submit(job) for job in jobs]]
        finally:
            pool.shutdown(cancel_futures=True)


def gap(value: float, reference: float) -> float:
    """In percent."""
    return 100 * (value / reference - 1)


def gap_or_none(value: float | None, reference: float | None) -> float | None:
    return None if value is None or reference is None else gap(value, reference)
