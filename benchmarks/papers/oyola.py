"""Oyola's Table 1: the front against Russell and Urban's points, before and after the waits."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from benchmarks.checker import Checker, faults
from benchmarks.papers.trials import DEFAULT_ITERATIONS, run_default, run_method
from benchmarks.running import Options, gap
from benchmarks.tables import Cell, Report, Row, Target
from svrp_core.decision.indicators import coverage, hypervolume
from svrp_core.methods.workshop import Workshop
from svrp_core.model.plan import Plan
from svrp_core.model.problem import Problem
from svrp_core.model.search_settings import SearchSettings
from svrp_core.search.monitor import Monitor
from svrp_core.simulation.exact import exact_cost
from svrp_core.simulation.kernel.arrays import Doubles
from svrp_core.simulation.simulator import Simulator

MAIN_CASE = "R101/s1/17"
SHORT_RUN = {"generations": 30, "vns_iterations": 10}  # the paper's, in its section III.A


def run(options: Options) -> Report:
    published: dict[str, dict[str, list[list[float]]]] = defaultdict(lambda: defaultdict(list))
    for row in options.table("solomon/oyola_table1.csv"):
        name = f"{row['instance']}/{row['setting']}/{row['vehicles']}"
        point = [float(row["distance"]), float(row["window_penalty"])]
        published[name][row["found_by"]].append(point)
    rows: list[Row] = []
    targets, invalid = [], []
    for name in options.select(published, quick=[MAIN_CASE]):
        instance, setting, count = name.split("/")
        problem = options.load(f"solomon/{instance}.txt", f"oyola-{setting}", vehicles=int(count))
        trial = run_method(options, problem, "nsga-vns", (), **(SHORT_RUN if options.quick else {}))
        default = run_default(options, problem)
        invalid += faults(problem, trial.plans + default.plans)
        rivals, papers = (np.array(published[name][who]) for who in ("russell-urban", "oyola"))
        before = _exact_front(problem, [_before_waits(problem, plan) for plan in trial.plans])
        after = _exact_front(problem, trial.plans)
        corner = before.max(axis=0)
        for who, front, seconds in (
            ("nsga-vns, before the waits", before, None),
            ("nsga-vns", after, trial.seconds),
            ("default search", _exact_front(problem, default.plans), default.seconds),
            ("Oyola's table", papers, None),
            ("Russell and Urban", rivals, None),
        ):
            change = gap(hypervolume(front, corner), hypervolume(before, corner))
            rows.append(
                {"case": name, "plans": who}
                | _against(front, rivals, papers)
                | {"S metric %": change if seconds else None, "seconds": seconds}
            )
        if name == MAIN_CASE:
            met = coverage(after, rivals) == 1
            wanted = f"{name}: the front dominates Russell and Urban's point"
            targets.append(Target(wanted, "it does" if met else "it doesn't", met))
    return Report(
        "Oyola: Table 1",
        'Exact penalties; "their" means Russell and Urban\'s. The S metric is against the front '
        "before the waits, up to its worst figures. Seconds are CPU time on one core. "
        f"The default search makes {DEFAULT_ITERATIONS:,} iterations.",
        [rows],
        targets,
        invalid,
    )


def _against(front: Doubles, rivals: Doubles, papers: Doubles) -> dict[str, Cell]:
    distance, penalty = rivals[0]
    return {
        "least penalty within their distance": min(
            front[front[:, 0] <= distance, 1].tolist(), default=None
        ),
        "least distance within their penalty": min(
            front[front[:, 1] <= penalty, 0].tolist(), default=None
        ),
        "dominates theirs": coverage(front, rivals) == 1,
        "Oyola's points dominated": f"{coverage(front, papers) * len(papers):.0f} of {len(papers)}",
    }


def _before_waits(problem: Problem, plan: Plan) -> Plan:
    """The plan as the search saw it, with a wait only at the depot."""
    settings = SearchSettings()
    shop = Workshop(Simulator(problem), settings, Monitor(settings))
    shop.draft.state["plans_waits"] = False
    genes = shop.genes_of([route.stops for route in shop.simulator.pack(plan)])
    return plan.replace(routes=shop.simulator.packer.routes(shop.itineraries(genes)))


def _exact_front(problem: Problem, plans: Sequence[Plan]) -> Doubles:
    simulator, checker, points = Simulator(problem), Checker(problem), []
    for plan in plans:
        cost = exact_cost(problem, simulator.network, simulator.pack(plan))
        assert cost is not None, "Oyola's model has a formula"
        points.append((checker.length(plan), cost - checker.length(plan)))
    return np.array(points)
