"""Distance, pay and fleet size on the instance of Dror and Trudeau."""

from benchmarks.checker import faults
from benchmarks.rival import Buffer, rival_jobs
from benchmarks.running import CORES, FRESH_DAYS, Options, in_parallel
from benchmarks.tables import Report, Row, Target

SECONDS = 10
BUFFERS = [Buffer(load) for load in (1, 0.97, 0.94, 0.9)]
FLEET_SIZES = range(1, 10)
DISTANCE, PAY = 845, 970


def run(options: Options) -> Report:
    [name] = options.select(["dt86"], quick=["dt86"])
    problem = options.load(f"dt86/{name}.csv", "cheong", capacity=160, shift=212)
    ours = options.solve(problem, SECONDS, CORES).plans
    theirs = in_parallel(rival_jobs(options, problem, BUFFERS, SECONDS * CORES))
    plans = [("ours", plan.bare()) for plan in ours]
    plans += [(f"PyVRP, {b}", plan) for b, plan in zip(BUFFERS, theirs, strict=True) if plan]
    outcomes = options.rescore(problem, [plan for _, plan in plans])
    figures = [
        (who, len(plan.routes), outcome.daily["distance"].mean(), outcome.daily["pay"].mean())
        for (who, plan), outcome in zip(plans, outcomes, strict=True)
    ]
    front = sorted(figures[: len(ours)])
    headings = ("plan", "vehicles", "distance", "pay")
    rows: list[Row] = [
        dict(zip(headings, row, strict=True)) for row in front + figures[len(ours) :]
    ]
    sizes = sorted({vehicles for _, vehicles, _, _ in front})
    *_, distance, pay = min(front, key=lambda row: max(row[2] / DISTANCE, row[3] / PAY))
    return Report(
        "Cheong, Tan, Liu and Xu: distance, pay and vehicles",
        f"{options.budget(SECONDS, CORES)}; means on {FRESH_DAYS:,} fresh days. PyVRP splits that "
        f"time over {len(BUFFERS)} capacity buffers.",
        [rows],
        [
            Target(
                "a front over fleet sizes 1 to 9",
                ", ".join(map(str, sizes)),
                set(FLEET_SIZES) <= set(sizes),
            ),
            Target(
                f"a plan with distance under {DISTANCE} and pay under {PAY}",
                f"{distance:.1f} and {pay:.1f}",
                bool(distance < DISTANCE and pay < PAY),
            ),
        ],
        faults(problem, ours),
    )
