"""Sörensen and Sevaux's two models on the CMT instances."""

from dataclasses import dataclass
from statistics import fmean

from benchmarks.checker import faults
from benchmarks.rival import Buffer, rival_jobs
from benchmarks.running import CORES, FRESH_DAYS, Options, gap, gap_or_none, in_parallel
from benchmarks.tables import Report, Target
from svrp_core.decision.risk import estimate
from svrp_core.model.result import Result
from svrp_core.simulation.exact import exact_cost
from svrp_core.simulation.simulator import Simulator

SECONDS = 10
BUFFERS = [Buffer(0.92, 1.07), Buffer(0.89, 1.09), Buffer(0.86, 1.11), Buffer(0.83, 1.13)]
LOOSER_IN_THE_PAPER = "CMT13"  # its lengths there lie below the best known


@dataclass(frozen=True)
class _Case:
    name: str
    published: dict[str, str]
    result: Result
    cost: float
    margin: float  # half the 95% interval; 0 for an exact cost
    rival: float | None


def uncertain_demand(options: Options) -> Report:
    cases = _run(options, "sorensen-demand", BUFFERS, quick=("CMT5", "CMT6"))
    to_trial = [gap(case.cost, float(case.published["trial_demand_cost"])) for case in cases]
    to_paper = [gap(case.cost, float(case.published["paper_demand_cost"])) for case in cases]
    rows = [
        _row(case, "paper_demand_cost")
        | {"trial": float(case.published["trial_demand_cost"]), "to trial %": trial}
        for case, trial in zip(cases, to_trial, strict=True)
    ]
    measured = f"{fmean(to_trial):+.2f}% to the trial, {fmean(to_paper):+.1f}% to the paper"
    return Report(
        "Sörensen and Sevaux: uncertain demand and legs",
        f"{options.budget(SECONDS, CORES)}; mean cost on {FRESH_DAYS:,} fresh days. PyVRP splits "
        f"that time over {len(BUFFERS)} pairs of buffers, and the best is picked afterwards.",
        [rows],
        [Target("on average at or below the trial search", measured, fmean(to_trial) <= 0)],
        _faults(cases),
    )


def uncertain_customers(options: Options) -> Report:
    cases = _run(options, "sorensen-customers", [Buffer()] * CORES, quick=("CMT6",))
    judged = [case for case in cases if case.name != LOOSER_IN_THE_PAPER]
    below = sum(case.cost < float(case.published["paper_customers_cost"]) for case in judged)
    wanted = f"below the paper's Table 4, {LOOSER_IN_THE_PAPER} aside"
    return Report(
        "Sörensen and Sevaux: uncertain customers",
        f"{options.budget(SECONDS, CORES)}; exact costs. PyVRP plans for everyone, once on each "
        "core, and the better plan is picked afterwards.",
        [[_row(case, "paper_customers_cost") for case in cases]],
        [Target(wanted, f"{below} of {len(judged)}", below == len(judged))] if judged else [],
        _faults(cases),
    )


def _run(
    options: Options, model: str, buffers: list[Buffer], quick: tuple[str, ...]
) -> list[_Case]:
    table = {row["instance"]: row for row in options.table("cmt/sorensen_tables.csv")}
    cases = []
    for name in options.select(table, quick):
        problem = options.load(f"cmt/{name}.vrp", model)
        result = options.solve(problem, SECONDS, CORES, objectives=["cost"])
        rivals = in_parallel(rival_jobs(options, problem, buffers, SECONDS * CORES))
        plans, simulator = [result.best, *filter(None, rivals)], Simulator(problem)
        costs, margin = [], 0.0
        for plan, outcome in zip(plans, options.rescore(problem, plans), strict=True):
            exact = exact_cost(problem, simulator.network, simulator.pack(plan))
            sampled = estimate(outcome.cost)
            costs.append(exact or sampled.mean)
            if plan is result.best and exact is None:
                margin = sampled.ci95[1] - sampled.mean
        rival = min(costs[1:], default=None)
        cases.append(_Case(name, table[name], result, costs[0], margin, rival))
    return cases


def _row(case: _Case, column: str) -> dict[str, str | float | None]:
    paper = float(case.published[column])
    return {
        "instance": case.name,
        "ours": case.cost,
        "±": case.margin,
        "iterations": case.result.iterations,
        "seconds": case.result.seconds,
        "PyVRP": case.rival,
        "to PyVRP %": gap_or_none(case.cost, case.rival),
        "paper": paper,
        "to paper %": gap(case.cost, paper),
    }


def _faults(cases: list[_Case]) -> list[str]:
    return [fault for case in cases for fault in faults(case.result.problem, case.result.plans)]
