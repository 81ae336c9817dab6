"""Nahum, Hadas, Spiegel and Cohen: one simulation an evaluation against a hundred."""

import numpy as np

from benchmarks.checker import faults
from benchmarks.papers.trials import HOW, fresh, run_default, run_method
from benchmarks.running import Options
from benchmarks.tables import Report, Row, Target
from svrp_core.decision.indicators import coverage, error_ratio
from svrp_core.decision.pareto import nondominated
from svrp_core.decision.topsis import topsis
from svrp_core.model.published import default_objectives

INSTANCES = ("C101", "C201", "R101", "R201", "RC101", "RC201")
GENERATIONS = 500
MANY, FEW, FEW_FOR_LONGER = "w = 100", "w = 1, equal generations", "w = 1, equal time"


def run(options: Options) -> Report:
    rows: list[Row] = []
    invalid, wins = [], {FEW: 0, FEW_FOR_LONGER: 0}
    names = options.select(INSTANCES, quick=["R101"])
    for name in names:
        problem = options.load(f"solomon/{name}.txt", "nahum")
        objectives = default_objectives(problem)
        many, few = (run_method(options, problem, "ivega", simulations=w) for w in (100, 1))
        generations = round(GENERATIONS * many.seconds / few.seconds)
        longer = run_method(options, problem, "ivega", simulations=1, generations=generations)
        trials = {MANY: many, FEW: few, FEW_FOR_LONGER: longer}
        trials["default search"] = run_default(options, problem)
        fronts = {who: fresh(options, problem, t.plans, *objectives) for who, t in trials.items()}
        together = np.concatenate([fronts[who] for who in (MANY, FEW, FEW_FOR_LONGER)])
        reference = together[nondominated(together)]
        for who, trial in trials.items():
            invalid += faults(problem, trial.plans)
            pick = topsis(trial.promised(*objectives), np.ones(len(objectives))).argmax()
            covers, covered = (
                coverage(fronts[who], fronts[MANY]),
                coverage(fronts[MANY], fronts[who]),
            )
            if who in wins:
                wins[who] += covers > covered
            travel_time, vehicles, lateness = fronts[who][pick].tolist()
            rows.append(
                {
                    "instance": name,
                    "run": who,
                    "iterations": trial.iterations,
                    "seconds": trial.seconds,
                    "travel time": travel_time,
                    "vehicles": round(vehicles),
                    "lateness": lateness,
                    "covers w = 100": None if who == MANY else covers,
                    "covered by it": None if who == MANY else covered,
                    "error ratio": error_ratio(fronts[who], reference),
                }
            )
    count = len(names)
    return Report(
        "Nahum, Hadas, Spiegel and Cohen: w = 1 against w = 100",
        "The plan that TOPSIS picks by the run's own estimates; set coverage of whole fronts; the "
        f"error ratio against the three IVEGA fronts together. {HOW}",
        [rows],
        [
            Target(
                "as in the paper, w = 100 does better at equal generations",
                f"w = 1 covers more on {wins[FEW]} of {count}",
                wins[FEW] < count / 2,
            ),
            Target(
                "as in the paper, w = 1 does better at equal time",
                f"w = 1 covers more on {wins[FEW_FOR_LONGER]} of {count}",
                wins[FEW_FOR_LONGER] > count / 2,
            ),
        ],
        invalid,
    )
