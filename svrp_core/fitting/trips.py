"""The spread of driving times, from what past legs took against what was planned."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from svrp_core.model.base import InputError
from svrp_core.model.problem import Problem
from svrp_core.model.settings import with_settings
from svrp_core.simulation.kernel.arrays import Doubles

LEAST_TRIPS = 5
WILDEST_RATIO = 5.0  # a leg further off its plan than this is taken for a logging fault
_LEAST_DAYS = 3


@dataclass(frozen=True)
class Trips:
    name: str  # of the file, for messages
    planned: Doubles  # minutes
    actual: Doubles
    days: NDArray[np.int_]  # equal for the legs of one day; all equal without dates


@dataclass(frozen=True)
class TripFit:
    level: float  # actual over planned time
    spread: float  # a leg's own
    shared_spread: float | None  # None: too few days to tell


def fit_trips(trips: Trips) -> TripFit:
    """A lognormal factor for the leg times one for the day, parted by analysis of variance."""
    if len(trips.planned) < LEAST_TRIPS:
        raise InputError(
            f"{trips.name} has {len(trips.planned)} usable trips. Give at least {LEAST_TRIPS}."
        )
    logs = np.log(trips.actual / trips.planned)
    level = float(trips.actual.sum() / trips.planned.sum())
    _, day_of, legs = np.unique(trips.days, return_inverse=True, return_counts=True)
    if len(legs) < _LEAST_DAYS or len(logs) - len(legs) < LEAST_TRIPS:
        return TripFit(level, _spread(logs.var(ddof=1)), None)
    day_means = np.bincount(day_of, logs) / legs
    within = ((logs - day_means[day_of]) ** 2).sum() / (len(logs) - len(legs))
    scatter = (legs * (day_means - logs.mean()) ** 2).sum() - (len(legs) - 1) * within
    between = max(scatter / (len(logs) - (legs**2).sum() / len(logs)), 0)
    return TripFit(level, _spread(within), _spread(between))


def with_trips(problem: Problem, trips: Trips) -> tuple[Problem, list[str]]:
    fit = fit_trips(trips)
    travel = {
        "distribution": "lognormal",
        "level": round(fit.level, 4),
        "spread": round(fit.spread, 4),
        # Where the days can't be told apart, their factor is already part of the spread.
        "shared_spread": round(fit.shared_spread or 0, 4),
    }
    shared = (
        "Too few dated trips to tell good days from bad ones."
        if fit.shared_spread is None
        else f"Good and bad days move all legs together by {fit.shared_spread:.0%}."
    )
    notes = [
        f"Driving times are fitted to {len(trips.planned):,} trips of {trips.name}. Legs take "
        f"{fit.level:.0%} of their planned time and vary by {fit.spread:.0%}. {shared}"
    ]
    if problem.uncertainty.travel.rush_hours:
        notes.append(
            "Rush hours slow the legs on top of this fit. Remove them unless the planned times "
            "already allowed for them."
        )
    return with_settings(problem, {"uncertainty": {"travel": travel}}, trips.name), notes


def _spread(log_variance: float) -> float:
    return float(np.sqrt(np.expm1(log_variance)))
