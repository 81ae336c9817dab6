"""Small problems and seeded histories with known parameters."""

from datetime import date, timedelta

import numpy as np

from svrp_core.fitting.options import HistoryOptions
from svrp_core.formats.history import load_history, read_history
from svrp_core.formats.sources import Upload
from svrp_core.model.problem import Problem

MONDAY = date(2026, 3, 2)


def problem_of(*customers, **values):
    """Customers, as ids or fields, stand on a line at 10, 20, … from the depot."""
    fields = [{"id": c} if isinstance(c, str) else c for c in customers]
    places = [{"x": 10 * n, "y": 0} | own for n, own in enumerate(fields, 1)]
    return Problem.parse({"depots": [{"id": "D", "x": 0, "y": 0}], "customers": places} | values)


def upload(text):
    return Upload("past.csv", text.encode())


def read(problem, text, **options):
    return read_history(problem, upload(text), HistoryOptions.parse(options))


def load(problem, text, **options):
    fitted, notes = load_history(problem, upload(text), HistoryOptions.parse(options))
    return fitted, "\n".join(notes)


def wide(orders, start=MONDAY):
    """From each id's orders on consecutive days."""
    days = len(next(iter(orders.values())))
    rows = [["id", *(start + timedelta(day) for day in range(days))]]
    rows += [[id_, *sizes] for id_, sizes in orders.items()]
    return "\n".join(",".join(map(str, row)) for row in rows)


def lognormal(rng, spread, size):
    variance = np.log1p(np.square(spread))
    return np.exp(np.sqrt(variance) * rng.standard_normal(size) - variance / 2)


def synthetic(seed, days, means, spread=0.3, shared=0.0, chance=1.0, shape="gamma"):
    """Orders as [day, customer]."""
    rng, size = np.random.default_rng(seed), (days, len(means))
    expected = means * lognormal(rng, shared, (days, 1))
    sizes = {
        "gamma": lambda: expected * rng.gamma(spread**-2, spread**2, size),
        "lognormal": lambda: expected * lognormal(rng, spread, size),
        "normal": lambda: expected * rng.normal(1, spread, size).clip(0),
        "poisson": lambda: rng.poisson(expected, size).astype(float),
    }[shape]()
    return sizes * (rng.random(size) < chance)
