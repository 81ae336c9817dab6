"""How a budget is cut into rounds, and how hot each is. Effort is iterations a customer."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

Aim = Literal["home", "other_fleet", "hole", "end", "front"]  # the last is all of them by turns

_EFFORT_A_RUN = 1000  # with a single goal; more gains less than another run does
_MOST_RUNS = 21
_EFFORT_A_GOAL = 150  # on a front, where each run starts from a neighbour's plan
_LEAST_GOALS, _MOST_GOALS = 10, 36
_EFFORT_FOR_FLEETS = 100  # with less, there is no time to try other numbers of vehicles
_EFFORT_FOR_RACES = 1500  # with less, a race has too few runners

# Temperatures are shares of what a leg is worth.
_HOT, _WARM, COLD = 1.3, 0.5, 0.05
_QUENCH_SHARE, _QUENCH_DEPTH = 0.08, 10


@dataclass(frozen=True)
class Round:
    share: float  # of the budget, against the other rounds' shares
    fresh: bool = False  # hot enough to forget its start
    aim: Aim = "home"
    races: bool = False
    heat: float = 1  # on its first temperature
    recombining: float = 0  # share of its time; what HiGHS doesn't need goes to later rounds


def rounds_for_one_goal(effort: float, continues: bool, races: bool) -> list[Round]:
    """Small problems settle early, so they get many runs for recombination to draw on."""
    runs = int(
        np.clip(min(effort / _EFFORT_A_RUN, 6 + effort / (3 * _EFFORT_A_RUN)), 1, _MOST_RUNS)
    )
    # Tightly packed fleets only rearrange their large orders when much hotter.
    first, anew = Round(1, fresh=not continues), Round(1, True, heat=4)
    if races and effort >= _EFFORT_FOR_RACES:
        first, anew = first if continues else _race(1), _race(1)
    cycle = (anew, Round(1, True, "other_fleet", heat=2), Round(1, recombining=0.3))
    rounds = [first, *(cycle[run % 3] for run in range(1, runs))]
    return [*rounds, Round(0.17 * runs, recombining=0.55), Round(0.03 * runs)]


def rounds_for_a_front(effort: float, continues: bool, races: bool, workers: int) -> list[Round]:
    goals = np.clip(effort * workers / _EFFORT_A_GOAL, _LEAST_GOALS, _MOST_GOALS)
    count = int(np.ceil(goals / workers))
    along = [Round(1, aim="front", recombining=0.12)] * count
    last = Round(0.1 * count, recombining=0.3)
    if effort < _EFFORT_FOR_FLEETS:
        return [Round(0.6 * count, fresh=not continues), *along, last]
    other = Round(0.08 * count, True, "other_fleet")
    if races and effort >= _EFFORT_FOR_RACES:
        home, hole, end = (_race(0.35 * count, aim) for aim in ("home", "hole", "end"))
        quarter, third = along[::4], along[::3]
        return [home, *quarter, hole, other, *quarter, end, other, *third, last]
    first, others = Round(0.15 * count, fresh=not continues), [other] * (2 if workers == 1 else 1)
    return [first, *others, *along[::2], *others, *along[1::2], last]


def _race(share: float, aim: Aim = "home") -> Round:
    """Its winner is good already, so the run that follows is cool."""
    return Round(share, aim=aim, races=True, heat=0.6)


def first_temperature(effort: float, fresh: bool) -> float:
    """Short runs stay cooler, as they have no time to recover."""
    if fresh:
        return float(np.clip(_HOT * (effort / 300) ** 0.5, 2 * COLD, _HOT))
    return float(np.clip(_WARM * (effort / 300) ** 0.7, COLD, _WARM))


def temperature(first: float, share: float) -> float:
    """Geometric cooling, then a quench that settles the plan where it is."""
    cooling = min(share / (1 - _QUENCH_SHARE), 1)
    quench = min(max(share - 1 + _QUENCH_SHARE, 0) / _QUENCH_SHARE, 1)
    return float(first * (COLD / first) ** cooling / _QUENCH_DEPTH**quench)
