"""Oyola's Table 1: the front against Russell and Urban's points, before and after the waits."""

from collections import defaultdict

import numpy as np

from benchmarks.checker import Checker, faults
from benchmarks.papers.trials import DEFAULT_ITERATIONS, Trial, run_default, run_method
from benchmarks.running import Options, gap
from benchmarks.tables import Report, Row, Target
from svrp_core.decision.indicators import coverage, hypervolume
from svrp_core.model.problem import Problem
from svrp_core.simulation.exact import exact_cost
from svrp_core.simulation.kernel.arrays import Doubles
from svrp_core.simulation.simulator import Simulator

MAIN_CASE = "R101/s1/17"
SHORT_RUN = {"generations": 30, "vns_iterations": 10}  # the paper's, in its section III.A


def run(options: Options) -> Report:
    published: dict[str, dict[str, list[list[float]]]] = defaultdict(lambda: defaultdict(list))
    for row in options.table("solomon/oyola_table1.csv"):
        name = f"{row['instance']}/{row['setting']}/{row['vehicles']}"
        published[name][row["found_by"]].append(
            [float(row["distance"]), float(row["window_penalty"])]
        )
    rows: list[Row] = []
    targets, invalid = [], []
    for name in options.select(published, quick=[MAIN_CASE]):
        instance, setting, vehicles = name.split("/")
        problem = options.load(
            f"solomon/{instance}.txt", f"oyola-{setting}", vehicles=int(vehicles)
        )
        budget = SHORT_RUN if options.quick else {}
        trials = {
            "nsga-vns, no waits": run_method(
                options, problem, "nsga-vns", (), waits=False, **budget
            ),
            "nsga-vns": run_method(options, problem, "nsga-vns", (), **budget),
            "default search": run_default(options, problem),
        }
        invalid += faults(problem, [plan for trial in trials.values() for plan in trial.plans])
        fronts = {who: _exact_front(problem, trial) for who, trial in trials.items()}
        rivals, papers = (np.array(published[name][who]) for who in ("russell-urban", "oyola"))
        corner = 1.1 * fronts["nsga-vns, no waits"].max(axis=0)
        volume = hypervolume(fronts["nsga-vns, no waits"], corner)
        for who, front in (
            fronts | {"Oyola's points": papers, "Russell and Urban": rivals}
        ).items():
            no_longer = front[front[:, 0] <= rivals[0, 0], 1]
            rows.append(
                {
                    "case": name,
                    "plans": who,
                    "least distance": float(front[:, 0].min()),
                    "least penalty": float(front[:, 1].min()),
                    "penalty within their distance": float(min(no_longer))
                    if len(no_longer)
                    else None,
                    "dominates theirs": coverage(front, rivals) == 1,
                    "share of Oyola's dominated": coverage(front, papers),
                    "S metric, change %": gap(hypervolume(front, corner), volume)
                    if who in trials
                    else None,
                    "seconds": trials[who].seconds if who in trials else None,
                }
            )
        if name == MAIN_CASE:
            met = coverage(fronts["nsga-vns"], rivals) == 1
            wanted = f"{name}: the front dominates Russell and Urban's point"
            targets.append(Target(wanted, "it does" if met else "it doesn't", met))
    return Report(
        "Oyola: Table 1",
        'Exact penalties; "their" means Russell and Urban\'s. Seconds are CPU time on one core. '
        f"The default search makes {DEFAULT_ITERATIONS:,} iterations.",
        [rows],
        targets,
        invalid,
    )


def _exact_front(problem: Problem, trial: Trial) -> Doubles:
    simulator, checker, points = Simulator(problem), Checker(problem), []
    for plan in trial.plans:
        cost = exact_cost(problem, simulator.network, simulator.pack(plan))
        assert cost is not None, "Oyola's model has a formula"
        points.append((checker.length(plan), cost - checker.length(plan)))
    return np.array(points)
