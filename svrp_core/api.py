"""The public functions, which `svrp_core` offers under its own name."""

import warnings
from pathlib import Path
from typing import Any

from svrp_core.decision.scoring import score
from svrp_core.exports.saving import save, save_export
from svrp_core.formats import results
from svrp_core.formats.loading import LoadOptions, load_problem
from svrp_core.formats.plans import read_plan
from svrp_core.model.base import InputError as InputError
from svrp_core.model.plan import Plan as Plan
from svrp_core.model.plan import Route as Route
from svrp_core.model.problem import Problem as Problem
from svrp_core.model.result import Result as Result
from svrp_core.model.result import ScoredPlan as ScoredPlan
from svrp_core.model.search_settings import DEFAULT_DAYS, SearchSettings
from svrp_core.simulation.simulator import Simulator


def read_problem(source: str | Path, **options: Any) -> Problem:
    """Read a table, a workbook, a benchmark file, a saved problem or a sample by its name.

    The options are the flags of `svrp check`, as in `capacity=30` or `distance_unit="m"`.
    Doubts about the input are issued as Python warnings.
    """
    loaded = load_problem(source, LoadOptions.parse(options))
    doubts = list(loaded.warnings)
    if loaded.search:
        doubts.append("[search] is not part of a problem. Pass its values to solve().")
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=2)
    return loaded.problem


def solve(problem: Problem, *, cluster: str | None = None, **settings: Any) -> Result:
    """Search for plans, and score them on fresh days.

    The settings are those of the [search] table, as in `time_limit=10` or `risk=2`.
    `cluster` is the address of a Dask scheduler.
    """
    from svrp_core import solver  # reading, scoring and exporting need none of the search

    _require(problem, Problem, "read_problem()")
    return solver.solve(problem, SearchSettings.parse(settings), cluster=cluster)


def evaluate(
    problem: Problem, plan: Plan | str | Path, *, days: int = DEFAULT_DAYS, seed: int = 0
) -> ScoredPlan:
    """Score a plan, or the plan in a file. No seed gives days that a search has seen."""
    _require(problem, Problem, "read_problem()")
    settings = SearchSettings.parse({"days": days, "seed": seed})
    plan = plan if isinstance(plan, Plan) else read_plan(plan, problem)
    return score(Simulator(problem), plan, settings.days, settings.seed)


def export(result: Result, path: str | Path, plan: Plan | None = None) -> None:
    """Write the recommended plan, or another, in the format that the extension names.

    A plan that isn't the result's own is scored on the result's problem and days first.
    """
    _require(result, Result, "solve() or read_result()")
    plan = result.best if plan is None else plan
    _require(plan, Plan, "result.plans")
    if not (isinstance(plan, ScoredPlan) and plan in (*result.plans, result.baseline)):
        settings, simulator = result.settings, Simulator(result.problem)
        plan = score(simulator, plan, settings.days, result.seed, settings.targets)
    save_export(result, plan, Path(path))


def write_result(result: Result, path: str | Path) -> None:
    """Write all plans with their problem and settings, as `svrp solve --out` does."""
    _require(result, Result, "solve()")
    save(Path(path), results.result_bytes(result))


def read_result(path: str | Path) -> Result:
    """Read what `write_result` or `svrp solve --out` wrote, in this release or an earlier one."""
    return results.read_result(path)


def _require(value: object, kind: type, maker: str) -> None:
    """Giving a file's name in place of what was read from it is an easy slip."""
    if not isinstance(value, kind):
        raise InputError(
            f"A {kind.__name__} is needed, not a {type(value).__name__}. Get one from {maker}."
        )
