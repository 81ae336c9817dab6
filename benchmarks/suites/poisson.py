"""Poisson demand, with return trips and with early refills, against proven optima."""

from functools import partial
from statistics import fmean

from benchmarks.checker import faults
from benchmarks.restocking import expected_distance
from benchmarks.rival import Buffer, rival_jobs
from benchmarks.running import Options, gap, gap_or_none, in_parallel
from benchmarks.tables import Report, Row, Target
from svrp_core.model.problem import Problem
from svrp_core.model.result import Result
from svrp_core.model.settings import with_settings

SECONDS = 5
BUFFERS = [Buffer(load) for load in (1, 0.95, 0.9, 0.85)]
QUICK = ("A-n32-k5", "A-n55-k9", "A-n60-k9", "E-n51-k5", "P-n55-k15", "P-n60-k15")


def return_trips(options: Options) -> Report:
    known = {row["instance"]: row["value"] for row in options.table("vrpsd/reference.csv")}
    problems, results = _solve(options, options.select(known, QUICK), "return")
    rivals = in_parallel([partial(_rival_cost, options, p) for p in problems.values()])
    rows: list[Row] = []
    gaps, reached = [], 0
    for (name, problem), result, rival in zip(problems.items(), results, rivals, strict=True):
        cost, best = expected_distance(problem, result.best), float(known[name])
        # Half the last printed digit; some values with two decimals were cut, not rounded.
        is_reached = cost <= best + (0.05 if known[name][-2] == "." else 0.01)
        reached += is_reached
        gaps.append(gap(cost, best))
        rows.append(
            {
                "instance": name,
                "best known": best,
                "ours": cost,
                "gap %": gaps[-1],
                "reached": is_reached,
                "PyVRP gap %": gap_or_none(rival, best),
                "iterations": result.iterations,
                "seconds": result.seconds,
            }
        )
    rival_gaps = [g for row in rows if isinstance(g := row["PyVRP gap %"], float)]
    rival_mean = f"; PyVRP {fmean(rival_gaps):.3f}%" if rival_gaps else ""
    return Report(
        "Poisson demand with return trips",
        f"{options.budget(SECONDS, 1)}; exact costs. PyVRP splits that time over "
        f"{len(BUFFERS)} capacity buffers, and the best is picked afterwards.",
        [rows],
        [
            Target(
                "at least 39 of 40 best-known values reached",
                f"{reached} of {len(rows)}",
                40 * reached >= 39 * len(rows),
            ),
            Target(
                "mean gap at most 0.01%", f"{fmean(gaps):.4f}%{rival_mean}", fmean(gaps) <= 0.01
            ),
        ],
        [fault for result in results for fault in faults(result.problem, result.plans)],
    )


def early_refills(options: Options) -> Report:
    known = {
        row["instance"]: float(row["value"])
        for row in options.table("vrpsd/reference_other.csv")
        if row["kind"] == "restocking_optimal_rounded_distances"
    }
    problems, results = _solve(options, options.select(known, QUICK), "refill_early")
    rows: list[Row] = []
    gaps, reached, worse = [], 0, 0
    for (name, problem), result in zip(problems.items(), results, strict=True):
        cost = expected_distance(problem, result.best)
        returning = expected_distance(problem, result.best, early_refills=False)
        is_reached = cost < known[name] + 0.1  # the published values are cut to one decimal
        gaps.append(gap(cost, known[name]))
        reached += is_reached
        worse += cost > returning + 0.005
        rows.append(
            {
                "instance": name,
                "optimum": known[name],
                "ours": cost,
                "gap %": gaps[-1],
                "reached": is_reached,
                "same routes, return trips only": returning,
            }
        )
    return Report(
        "Poisson demand with early refills",
        f"{options.budget(SECONDS, 1)}; the exact cost of each plan's own refill levels, against "
        "the optima of Florio, Hartl and Minner (2018), which are cut to one decimal.",
        [rows],
        [
            Target("never worse than return trips", f"worse on {worse} of {len(rows)}", not worse),
            Target(
                "mean gap at most 0.05%",
                f"{fmean(gaps):.4f}%; {reached} of {len(rows)} reached",
                fmean(gaps) <= 0.05,
            ),
        ],
        [fault for result in results for fault in faults(result.problem, result.plans)],
    )


def _solve(
    options: Options, names: list[str], when_short: str
) -> tuple[dict[str, Problem], list[Result]]:
    recourse = {"rules": {"when_short": when_short}}
    problems = {
        name: with_settings(options.load(f"vrpsd/{name}.vrp", "poisson"), recourse)
        for name in names
    }
    return problems, in_parallel([partial(options.solve, p, SECONDS, 1) for p in problems.values()])


def _rival_cost(options: Options, problem: Problem) -> float | None:
    plans = [job() for job in rival_jobs(options, problem, BUFFERS, SECONDS)]
    return min((expected_distance(problem, plan) for plan in plans if plan), default=None)
