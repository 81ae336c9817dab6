"""What a second core adds."""

from functools import partial
from statistics import median

from benchmarks.checker import faults
from benchmarks.running import Options, in_parallel
from benchmarks.tables import Report, Row, Target
from svrp_core.formats.samples import load_sample, sample_names

SECONDS = 10
OBJECTIVES = {"front": ("cost", "std"), "cost": ("cost",)}
_ROUNDS = 3  # a shared machine's speed drifts, so the runs take turns


def run(options: Options) -> Report:
    sample = sample_names()[0]
    cases = options.select([f"{sample}/{goal}" for goal in OBJECTIVES], [f"{sample}/front"])
    problem = load_sample(sample)
    rows: list[Row] = []
    medians, invalid = {}, []
    for case in cases:
        goal, ratios = case.partition("/")[2], []
        solve = partial(options.solve, problem, SECONDS, objectives=OBJECTIVES[goal])
        for _ in range(1 if options.quick else _ROUNDS):
            one, two, apart = solve(1), solve(2), in_parallel([partial(solve, 1)] * 2)
            invalid += faults(problem, one.plans + two.plans)
            ratios.append(two.iterations / max(one.iterations, 1))
            rows.append(
                {
                    "case": case,
                    "one worker": one.iterations,
                    "two workers": two.iterations,
                    "ratio": ratios[-1],
                    "two runs at once": sum(r.iterations for r in apart) / max(one.iterations, 1),
                }
            )
        medians[goal] = median(ratios)
    return Report(
        "Two workers against one",
        f"Iterations in {SECONDS * options.scale:g} s. The last column is the ratio for two "
        "separate one-worker runs at once, which shows what the machine's second core can add.",
        [rows],
        [
            Target(f"{goal}: 1.7 times one worker's iterations", f"median {by:.2f}", by >= 1.7)
            for goal, by in medians.items()
        ],
        invalid,
    )
