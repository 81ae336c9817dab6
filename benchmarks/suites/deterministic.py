"""Nothing is random: plain distance against PyVRP, on its own ground."""

from collections.abc import Callable
from functools import partial
from statistics import fmean

from benchmarks.checker import Checker, faults
from benchmarks.rival import Buffer, rival_jobs
from benchmarks.running import Options, gap, in_parallel
from benchmarks.tables import Report, Row, Target
from svrp_core.model.plan import Plan
from svrp_core.model.result import Result


def capacities(options: Options) -> Report:
    quick = ("X-n200-k36", "X-n303-k21")
    return _run(options, "Uchoa et al.: capacities only", "x", "nearest", 10, 0.6, quick)


def windows(options: Options) -> Report:
    title = "Gehring and Homberger: 1,000 customers with windows"
    return _run(options, title, "gh", "dimacs", 30, 1, ("RC2_10_1",))


def very_large(options: Options) -> Report:
    title = "Arnold, Gendreau and Sörensen: 3,000 and 6,000 customers"
    return _run(options, title, "xxl", "nearest", 60, None, ())


def _run(
    options: Options,
    title: str,
    folder: str,
    rounding: str,
    seconds: float,
    allowed: float | None,  # our mean gap over PyVRP's; None: each instance must beat it
    quick: tuple[str, ...],
) -> Report:
    known = {r["instance"]: float(r["value"]) for r in options.table(f"{folder}/reference.csv")}
    names = options.select(known, quick)
    jobs: list[Callable[[], Result | Plan | None]] = []
    for name in names:
        problem = options.load(f"{folder}/{name}.vrp", "deterministic", rounding=rounding)
        jobs.append(partial(options.solve, problem, seconds, 1))
        jobs += rival_jobs(options, problem, [Buffer()], seconds)
    answers = in_parallel(jobs)
    rows: list[Row] = []
    invalid, our_gaps, their_gaps = [], [], []
    for name, result, rival in zip(names, answers[::2], answers[1::2], strict=True):
        assert isinstance(result, Result)
        checker = Checker(result.problem)
        invalid += faults(result.problem, result.plans)
        ours = float(checker.length(result.best))
        theirs = float(checker.length(rival)) if isinstance(rival, Plan) else float("inf")
        our_gaps.append(gap(ours, known[name]))
        their_gaps.append(gap(theirs, known[name]))
        rows.append(
            {
                "instance": name,
                "best known": known[name],
                "ours": ours,
                "gap %": our_gaps[-1],
                "PyVRP": theirs,
                "PyVRP gap %": their_gaps[-1],
                "iterations": result.iterations,
                "seconds": result.seconds,
            }
        )
    return Report(
        title,
        f"{options.budget(seconds, 1)} each, side by side; lengths recomputed by the checker.",
        [rows],
        [_target(our_gaps, their_gaps, allowed)],
        invalid,
    )


def _target(our_gaps: list[float], their_gaps: list[float], allowed: float | None) -> Target:
    if allowed is None:
        won = sum(ours < theirs for ours, theirs in zip(our_gaps, their_gaps, strict=True))
        return Target("shorter than PyVRP", f"{won} of {len(our_gaps)}", won == len(our_gaps))
    ours, theirs = fmean(our_gaps), fmean(their_gaps)
    wanted = f"mean gap at most {allowed:g} times PyVRP's"
    return Target(wanted, f"{ours:.3f}% against {theirs:.3f}%", ours <= allowed * theirs + 1e-9)
