"""Cheong, Tan, Liu and Xu's Table II, and their six schedules of local search, on DT86."""

from benchmarks.checker import faults
from benchmarks.papers.trials import HOW, Trial, fresh, run_default, run_method
from benchmarks.running import Options
from benchmarks.tables import Report, Row, Target
from svrp_core.model.problem import Problem

# Expected distance, its increase, expected pay, its increase.
TABLE_II = {
    "GEG": (1086.59, 33.85, 985.95, 32.87),
    "GEM": (1120.52, 16.535, 990.33, 18.64),
    "AEM": (1002.08, 122.35, 947.04, 125.04),
    "DET": (970.17, 213.4, 909.59, 217.35),
}
SCHEDULES = ("NLS", "WD", "SP", "WD/SP", "SP/WD", "RAN")
PRODUCT = 1.14


def run(options: Options) -> Report:
    [name] = options.select(["dt86"], quick=["dt86"])
    problem = options.load(f"dt86/{name}.csv", "cheong", capacity=160, shift=212)
    budget = 200_000 if options.quick else 2_000_000
    trials = {s: run_method(options, problem, "moea", sampling=s, budget=budget) for s in TABLE_II}
    trials["default search"] = run_default(options, problem)
    ours = {name: _figures(options, problem, trial) for name, trial in trials.items()}
    rows = [_row(name, ours[name], trial) for name, trial in trials.items()]
    rows += [_row(f"{name}, paper", figures, None) for name, figures in TABLE_II.items()]
    schedules = []
    for schedule in () if options.quick else SCHEDULES:
        trial = run_method(options, problem, "moea", local_search=schedule)
        schedules.append(_row(f"GEG with {schedule}", _figures(options, problem, trial), trial))
    product = _product(ours["GEG"])
    looks_best = min(TABLE_II, key=lambda name: ours[name][0] * ours[name][2])
    deviates_most = max(TABLE_II, key=lambda name: ours[name][1] + ours[name][3])
    return Report(
        "Cheong, Tan, Liu and Xu: Table II",
        f"A budget of {budget:,} simulations; averages over each front. {HOW}",
        [rows, schedules],
        [
            Target(
                f"GEG's product within 5% of {PRODUCT} million, or below",
                f"{product:.3f}",
                product <= 1.05 * PRODUCT,
            ),
            Target("DET looks best", looks_best, looks_best == "DET"),
            Target("DET deviates most", deviates_most, deviates_most == "DET"),
        ],
        faults(problem, [plan for trial in trials.values() for plan in trial.plans]),
    )


def _figures(options: Options, problem: Problem, trial: Trial) -> tuple[float, ...]:
    expected = trial.promised("distance", "pay").mean(axis=0)
    increase = fresh(options, problem, trial.plans, "distance", "pay").mean(axis=0) - expected
    return tuple(map(float, (expected[0], increase[0], expected[1], increase[1])))


def _product(figures: tuple[float, ...]) -> float:
    return sum(figures[:2]) * sum(figures[2:]) / 1e6


def _row(name: str, figures: tuple[float, ...], trial: Trial | None) -> Row:
    distance, more_distance, pay, more_pay = figures
    return {
        "setting": name,
        "expected distance": distance,
        "distance increase": more_distance,
        "actual distance": distance + more_distance,
        "expected pay": pay,
        "pay increase": more_pay,
        "actual pay": pay + more_pay,
        "product, millions": _product(figures),
        "plans": len(trial.candidates) if trial else None,
        "seconds": trial.seconds if trial else None,
    }
