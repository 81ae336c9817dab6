"""Time and memory of the whole `svrp solve` command on large problems."""

import json
import sys
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.checker import faults
from benchmarks.running import Options
from benchmarks.tables import Report, Row, Target
from benchmarks.workload import scattered_problem
from svrp_core.formats.results import read_result
from svrp_core.model.result import FORMAT, Result

SECONDS, MOST_SECONDS, MOST_MEGABYTES = 60, 70, 1500
SIZES, SCALING_SECONDS = (100, 1000, 10_000), 30
_MODELS = {"planner's defaults": [], "deterministic": ["--model", "deterministic"]}


def uncertain_demand(options: Options) -> Report:
    [name] = options.select(["Leuven1"], quick=())
    file = (options.data / f"xxl/{name}.vrp").resolve(strict=True)
    result, seconds, megabytes = _solve(options, file, SECONDS, ["--model", "sorensen-demand"])
    row: Row = {
        "instance": name,
        "cost": result.best.risk.mean,
        "iterations": result.iterations,
        "seconds": seconds,
        "peak MB": round(megabytes),
    }
    return Report(
        "3,000 customers with uncertain demand and legs",
        f"`svrp solve` under sorensen-demand, objective cost, {options.budget(SECONDS, 1)}, from "
        "the start of its process to the end.",
        [[row]],
        [
            Target(f"ends within {MOST_SECONDS} s", f"{seconds:.1f} s", seconds <= MOST_SECONDS),
            Target("within 1.5 GB", f"{megabytes / 1000:.2f} GB", megabytes <= MOST_MEGABYTES),
        ],
        faults(result.problem, result.plans),
    )


def scaling(options: Options) -> Report:
    sizes = [int(size) for size in options.select(map(str, SIZES), quick=())]
    rows: list[Row] = []
    growth, invalid = [], []
    for model, flags in _MODELS.items():
        measured = []
        for size in sizes:
            with TemporaryDirectory() as folder:
                file = Path(folder) / "problem.json"
                problem = scattered_problem(size).model_dump(mode="json")
                file.write_text(json.dumps({"format": FORMAT, "problem": problem}), "utf-8")
                result, seconds, megabytes = _solve(options, file, SCALING_SECONDS, flags)
            invalid += faults(result.problem, result.plans)
            matrix = 4 * (size + 1) ** 2 / 1e6  # time equals distance here, so there is one
            iteration = _iteration_microseconds(result)
            measured.append((iteration / size, (megabytes - matrix) / size))
            rows.append(
                {
                    "model": model,
                    "customers": size,
                    "µs an iteration": iteration,
                    "peak MB": round(megabytes),
                    "of which the matrix": round(matrix),
                    "seconds": seconds,
                }
            )
        growth += [(b[0] / a[0], b[1] / a[1]) for a, b in pairwise(measured)]
    return Report(
        "From 100 to 10,000 customers",
        f"`svrp solve`, objective cost, {options.budget(SCALING_SECONDS, 1)}, on scattered "
        "customers with two-hour windows, ten to a van. An iteration's time is the search's whole "
        "time over its iterations.",
        [rows],
        [
            Target(f"{what} grows at most linearly", f"{most:.2f} of linear, at most", most <= 1)
            for what, most in zip(
                ("an iteration's time", "memory beside the matrix"),
                map(max, zip(*growth, strict=True)),
                strict=False,
            )
        ],
        invalid,
    )


def _solve(
    options: Options, file: Path, seconds: float, flags: list[str]
) -> tuple[Result, float, float]:
    from benchmarks.metering import metered  # Windows lacks what it needs

    limits = {"time-limit": seconds * options.scale, "workers": 1, "seed": options.seed}
    flags = [*flags, "--objectives=cost", *(f"--{name}={value}" for name, value in limits.items())]
    with TemporaryDirectory() as folder:
        out = Path(folder) / "result.json"
        usage = metered(
            [sys.executable, "-m", "svrp_core", "solve", str(file), *flags, f"--out={out}"]
        )
        return read_result(out), *usage


def _iteration_microseconds(result: Result) -> float:
    first, last = result.convergence[0], result.convergence[-1]
    return 1e6 * (last.seconds - first.seconds) / max(last.iterations - first.iterations, 1)
