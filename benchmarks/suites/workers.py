"""What a second core adds."""

from benchmarks.checker import faults
from benchmarks.running import Options
from benchmarks.tables import Report, Row, Target
from svrp_core.formats.samples import load_sample, sample_names

SECONDS = 10
OBJECTIVES = {"front": ("cost", "std"), "cost": ("cost",)}


def run(options: Options) -> Report:
    sample = sample_names()[0]
    cases = options.select([f"{sample}/{goal}" for goal in OBJECTIVES], [f"{sample}/front"])
    problem = load_sample(sample)
    rows: list[Row] = []
    ratios, invalid = [], []
    for case in cases:
        objectives = OBJECTIVES[case.partition("/")[2]]
        one, two = (options.solve(problem, SECONDS, n, objectives=objectives) for n in (1, 2))
        invalid += faults(problem, one.plans + two.plans)
        ratios.append(two.iterations / max(one.iterations, 1))
        rows.append(
            {
                "case": case,
                "one worker": one.iterations,
                "two workers": two.iterations,
                "ratio": ratios[-1],
            }
        )
    wanted = "two workers do at least 1.7 times the iterations of one"
    return Report(
        "Two workers against one",
        f"Iterations in {SECONDS * options.scale:g} s.",
        [rows],
        [Target(wanted, f"{min(ratios):.2f} times, at least", min(ratios) >= 1.7)],
        invalid,
    )
