"""Prints a digest of the plans of each method, of a replan and of a fleet study."""

import hashlib

from svrp_core.model.search_settings import SearchSettings
from svrp_core.replanning import Freedom, replan
from svrp_core.replanning.fleet_size import study_fleet
from svrp_core.solver import solve
from tests.methods.shops import SMALL
from tests.reference.builders import random_problem


def digests():
    problem = random_problem(16, windows=True, rules={"when_early": "serve"})
    settings = SearchSettings(iterations=200, workers=2, days=64, seed=5, baseline=False)
    found = {}
    for name, parameters in SMALL.items():
        short = settings.replace(algorithm=name, parameters=parameters, iterations=4)
        found[name] = solve(problem, short).plans
    before = problem.replace(customers=problem.customers[:13])
    after, old = problem.replace(customers=problem.customers[2:]), solve(before, settings).best
    for move in ("none", "order", "nearby", "all"):
        freedom = Freedom(move=move, nearby=3)
        found[f"replan {move}"] = replan(after, old, freedom, settings, made_for=before).plans
    found["fleet study"] = study_fleet(before, old, before.fleet[0].name, settings).sizes
    return [
        f"{name}: {hashlib.sha256(repr(one).encode()).hexdigest()}" for name, one in found.items()
    ]


if __name__ == "__main__":
    print(*digests(), sep="\n")
