"""Mixed fleets and several depots, against PyVRP on files in its own dialect."""

import warnings
from collections.abc import Callable
from functools import partial
from math import inf
from pathlib import Path

import pyvrp
from pyvrp.exceptions import PenaltyBoundWarning, ScalingWarning
from pyvrp.stop import MaxRuntime

from benchmarks.checker import Checker, faults
from benchmarks.running import Options, gap, in_parallel
from benchmarks.tables import Report, Row, Target
from svrp_core.model.result import Result

_SECONDS = 30
_TICKS = 1000  # to a unit, in PyVRP's "exact" reading


def run(options: Options) -> Report:
    names = options.select(["X115-HVRP", "PR11A"], quick=["X115-HVRP"])
    jobs: list[Callable[[], Result | float]] = []
    for name in names:
        file = f"formats/pyvrp/{name}.vrp"
        problem = options.load(file, "deterministic", rounding="none")
        jobs.append(partial(options.solve, problem, _SECONDS, 1))
        jobs.append(
            partial(_rival_cost, options.data / file, _SECONDS * options.scale, options.seed)
        )
    answers = in_parallel(jobs)
    rows: list[Row] = []
    targets, invalid = [], []
    for name, result, theirs in zip(names, answers[::2], answers[1::2], strict=True):
        assert isinstance(result, Result)
        assert isinstance(theirs, float)
        found = faults(result.problem, [result.best])
        ours = Checker(result.problem).nominal_cost(result.best)
        behind = gap(ours, theirs)
        rows.append(
            {
                "instance": name,
                "vehicles": len(result.best.routes),
                "ours": ours,
                "PyVRP": theirs if theirs < inf else None,
                "gap %": behind if theirs < inf else None,
                "iterations": result.iterations,
            }
        )
        measured = f"{behind:+.3f}%" if theirs < inf else "PyVRP found no valid plan"
        targets.append(Target(f"{name}: within 1% of PyVRP", measured, behind <= 1 and not found))
        invalid += found
    return Report(
        "Mixed fleets and several depots",
        f"{options.budget(_SECONDS, 1)} each, side by side, with the files' vehicle counts, costs "
        "and free departures. PyVRP reads the files itself, to a thousandth; our costs are "
        "unrounded, and recomputed by the checker.",
        [rows],
        targets,
        invalid,
    )


def _rival_cost(file: Path, seconds: float, seed: int) -> float:
    """Infinite without a valid plan."""
    with warnings.catch_warnings():
        for category in (PenaltyBoundWarning, ScalingWarning):
            warnings.simplefilter("ignore", category)
        data = pyvrp.read(file, round_func="exact")
        result = pyvrp.solve(data, MaxRuntime(seconds), seed % 2**32, collect_stats=False)
    return float(result.cost()) / _TICKS
