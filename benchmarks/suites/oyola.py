"""Gamma legs and squared window penalties, against each point of Oyola's Table 1."""

from collections import defaultdict

from benchmarks.checker import Checker, faults
from benchmarks.running import CORES, Options
from benchmarks.tables import Report, Row, Target
from svrp_core.model.result import Result

SECONDS = 30
Point = tuple[float, float]  # distance, window penalty


def run(options: Options) -> Report:
    published: dict[str, list[Point]] = defaultdict(list)
    for row in options.table("solomon/oyola_table1.csv"):
        name = f"{row['instance']}/{row['setting']}/{row['vehicles']}"
        published[name].append((float(row["distance"]), float(row["window_penalty"])))
    rows: list[Row] = []
    invalid, points, beaten = [], 0, 0
    for name in options.select(published, quick=("R101/s1/17",)):
        instance, setting, vehicles = name.split("/")
        problem = options.load(
            f"solomon/{instance}.txt", f"oyola-{setting}", vehicles=int(vehicles)
        )
        result = options.solve(problem, SECONDS, CORES)
        invalid += faults(problem, result.plans)
        front = _exact_front(result)
        # For each point: our least penalty without driving further, as a share of its penalty.
        shares = [
            min((ours for length, ours in front if length <= distance), default=float("inf"))
            / penalty
            for distance, penalty in published[name]
        ]
        dominated = sum(share < 1 for share in shares)
        points, beaten = points + len(shares), beaten + dominated
        rows.append(
            {
                "instance/setting/vehicles": name,
                "dominated": f"{dominated} of {len(shares)}",
                "our penalty over theirs, at worst": max(shares),
                "our least distance": min(distance for distance, _ in front),
                "theirs": min(distance for distance, _ in published[name]),
                "our least penalty": min(penalty for _, penalty in front),
                "their least": min(penalty for _, penalty in published[name]),
                "plans": len(front),
                "seconds": result.seconds,
            }
        )
    return Report(
        "Oyola: gamma legs and soft windows",
        f"{options.budget(SECONDS, CORES)}, with the paper's fleet sizes; exact penalties. PyVRP "
        "has no soft windows, which these fleet sizes need, and takes no part.",
        [rows],
        [Target("all published points dominated", f"{beaten} of {points}", beaten == points)],
        invalid,
    )


def _exact_front(result: Result) -> list[Point]:
    checker, front = Checker(result.problem), []
    for plan in result.plans:
        assert plan.exact_cost is not None, "Oyola's model has a formula"
        front.append((checker.length(plan), plan.exact_cost - checker.length(plan)))
    return front
