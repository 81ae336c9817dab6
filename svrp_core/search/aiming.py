"""Which goal each annealing run gets: the user's own, then the front's ends, then its holes."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import cycle, pairwise

import numpy as np

from svrp_core.decision.pareto import as_losses, normalised
from svrp_core.model.search_settings import Objective, SearchSettings
from svrp_core.search.archive import Archive
from svrp_core.search.goals import Figures, Goal, Trade
from svrp_core.search.schedule import Aim

# Objectives that can be driven toward zero, at a price.
_SMALL = {"std", "window_penalty", "on_time", "stockouts", "overtime"}
_PRICE_OF_ZERO = 0.4  # share of the cost that an end of the front offers for losing one of them
_SIDE_WEIGHT = 0.005  # cost always counts a little, which steers the search through ties
_HOME_EVERY, _END_EVERY = 5, 12  # runs
_VEHICLE_REWARD = 0.6  # share of a route's value that is paid back to get one more
_SCATTER = 0.5  # of the weights' logarithms
_ALLOWANCE = (0.5, 0.98)  # shares of a gap that a trade may give up
_MOST_HEAT = 4


@dataclass(frozen=True)
class Bearing:
    """A run's goal, and how to go at it."""

    goal: Goal
    heat: float = 1  # on its first temperature
    trade: Trade | None = None


class Compass:
    def __init__(
        self, settings: SearchSettings, archive: Archive, single: bool, fewest_vehicles: int
    ) -> None:
        self._objectives, self._risk = settings.objectives, settings.risk
        self._archive, self._single = archive, single
        self._rng = np.random.default_rng([settings.seed, 0])
        self._fewest_vehicles, self._fleet_steps = fewest_vehicles, cycle((+1, -1))
        self._turn = 0
        self._ends_left = list(self._objectives)
        self._small = [name for name in self._objectives if name in _SMALL]
        self._pushed_from: dict[Objective, float] = {}
        self._tries: Counter[tuple[float, ...]] = Counter()
        self.focus: Figures | None = None

    def next_bearing(self, aim: Aim) -> Bearing:
        if aim == "other_fleet":
            return Bearing(self._other_fleet(self.home()))
        if aim == "home":
            return Bearing(self.home())
        if aim == "end" and self._small:
            return Bearing(self._end(self._small[self._rng.integers(len(self._small))]))
        if aim in ("hole", "end"):
            return Bearing(self._hole().goal)
        self._turn += 1
        if self._turn % _HOME_EVERY == 0:
            return Bearing(self.home())
        if self._ends_left:
            return Bearing(self._end(self._ends_left.pop(0)))
        if self._turn % _END_EVERY == 0 and (goal := self._beyond_an_end()):
            return Bearing(goal)
        bearing = self._hole()
        tries_more = self._turn % _HOME_EVERY == 3 and "vehicles" not in self._objectives
        return replace(bearing, goal=self._other_fleet(bearing.goal, +1)) if tries_more else bearing

    def _other_fleet(self, goal: Goal, step: int | None = None) -> Goal:
        """The goal with one vehicle more or, by turns, fewer than its best plan has.

        A vehicle's cost is a wall that small moves don't climb: its first stop never pays for it.
        """
        best = self._archive.best_for(goal).appraisal.figures
        vehicles, step = round(best["vehicles"]), step or next(self._fleet_steps)
        if step < 0 and vehicles > self._fewest_vehicles:
            return replace(goal, most_vehicles=vehicles - 1)
        reward = _VEHICLE_REWARD * goal.value(best) / max(vehicles, 1)
        weights = {**goal.weights, "vehicles": goal.weights.get("vehicles", 0) - reward}
        return replace(goal, weights=weights, most_vehicles=vehicles + 1)

    def home(self) -> Goal:
        """What the user asked for: the focus, or the recommendation as far as objectives allow."""
        if len(self._objectives) == 1:
            return self._end(self._objectives[0], alone=True)
        if self.focus is not None and not self._single:
            return self._around(self.focus)
        risky = {"std", "cvar", "worst"} & set(self._objectives)
        return self._goal({"cost": 1, "std": self._risk if risky else 0})

    def _hole(self) -> Bearing:
        figures = self._archive.figures
        if len(figures) == 1:
            return Bearing(self._end(self._objectives[self._rng.integers(len(self._objectives))]))
        if "vehicles" in self._objectives and (goal := self._missing_fleet_size(figures)):
            return Bearing(goal)
        if len(self._objectives) == 2:
            return self._widest_gap(figures)
        return Bearing(self._mixed(figures))

    def _beyond_an_end(self) -> Goal | None:
        """Holes lie between known plans, so only a higher price moves an end, while it moves."""
        for objective in self._small:
            least = min(map(Goal({objective: 1}).value, self._archive.figures))
            if 0 < least < self._pushed_from.get(objective, np.inf):
                self._pushed_from[objective] = least
                return self._end(objective, reached=least)
        return None

    def _end(self, objective: Objective, alone: bool = False, reached: float = 0) -> Goal:
        if objective == "cost":
            return self._goal({"cost": 1})
        cheapest = min(self._archive.figures, key=lambda figures: figures["cost"])
        cost, amount = cheapest["cost"] or 1, Goal({objective: 1}).value(cheapest)
        amount = (amount * reached) ** 0.5 or amount
        if objective in _SMALL:
            price = (100 if alone else _PRICE_OF_ZERO) * cost
            amount = max(amount, _negligible(objective, cost))
            return self._goal({objective: price / amount, "cost": 1})
        side = _SIDE_WEIGHT / (50 if alone else 1)
        return self._goal({objective: cost / max(amount, 1e-9), "cost": side})

    def _widest_gap(self, figures: Sequence[Figures]) -> Bearing:
        """Aim square at the line between two neighbours; gaps that were tried count for less."""
        losses = as_losses(figures, self._objectives)
        order = np.argsort(losses[:, 0])
        losses = losses[order]
        sizes = np.abs(np.diff(self._spaced(losses, figures[0]["cost"] or 1), axis=0))
        gaps = [(*left, *right) for left, right in pairwise(losses.tolist())]
        merits = np.sqrt(sizes.prod(axis=1)) + 0.1 * sizes.sum(axis=1)
        index = int(np.argmax(merits / [3 ** self._tries[gap] for gap in gaps]))
        tries, (left, right) = self._tries[gaps[index]], losses[index : index + 2]
        self._tries[gaps[index]] += 1
        weights = 1 / np.abs(right - left)
        if not tries:
            return Bearing(self._weighing(weights, figures))
        # Whatever lies in this gap is far from both plans, or where no weights can reach it.
        trade = Trade(
            self._archive.entries[order[index + 1]].draft,
            gain=self._weighing(weights * (1, _SIDE_WEIGHT), figures),
            pay=self._goal({self._objectives[1]: 1}),
            allowance=self._rng.uniform(*_ALLOWANCE) * (left[1] - right[1]),
        )
        goal = self._weighing(weights * np.exp(self._rng.normal(0, _SCATTER, 2)), figures)
        return Bearing(goal, min(2.0**tries, _MOST_HEAT), trade)

    def _spaced(self, losses: np.ndarray, cost: float) -> np.ndarray:
        """Half by differences and half by ratios, as a penalty can fall through many decades."""
        floors = [_negligible(objective, cost) for objective in self._objectives]
        return (normalised(losses) + normalised(np.log(losses + floors))) / 2

    def _mixed(self, figures: Sequence[Figures]) -> Goal:
        shares = self._rng.dirichlet(np.full(len(self._objectives), 0.7))
        return self._weighing(shares / self._spans(figures), figures)

    def _missing_fleet_size(self, figures: Sequence[Figures]) -> Goal | None:
        """Weights skip sizes where the front bends inward, so cap the fleet instead."""
        sizes = {round(figure["vehicles"]) for figure in figures}
        missing = [
            n for n in range(min(sizes), max(sizes)) if n not in sizes and not self._tries[n,]
        ]
        if not missing:
            return None
        size = missing[len(missing) // 2]
        self._tries[size,] += 1
        # The others are weighed by how much the largest fleet gains on the smallest.
        by_size = sorted(figures, key=lambda figure: figure["vehicles"])
        smallest, largest = as_losses([by_size[0], by_size[-1]], self._objectives)
        gains = np.where(largest < smallest, 1, 0.02) * [o != "vehicles" for o in self._objectives]
        return replace(self._weighing(gains / self._spans(figures), figures), most_vehicles=size)

    def _around(self, focus: Figures) -> Goal:
        """Weights under which the focus is about the best, scattered a little."""
        figures = [focus, *self._archive.figures]
        losses, spans = as_losses(figures, self._objectives), self._spans(figures)
        if len(figures) <= 2:
            return self._hole().goal
        trials = self._rng.dirichlet(np.ones(len(spans)), 500) / spans
        regret = trials @ losses[0] - (trials @ losses.T).min(axis=1)
        weights = trials[self._rng.choice(np.argsort(regret)[:25])]
        return self._weighing(weights * np.exp(self._rng.normal(0, _SCATTER, len(spans))), figures)

    def _spans(self, figures: Sequence[Figures]) -> np.ndarray:
        losses = as_losses(figures, self._objectives)
        return np.asarray(np.maximum(np.ptp(losses, axis=0), 1e-3 * losses.max(axis=0) + 1e-9))

    def _weighing(self, weights: np.ndarray, figures: Sequence[Figures]) -> Goal:
        named = dict(zip(self._objectives, weights.tolist(), strict=True))
        typical = figures[len(figures) // 2]
        side = _SIDE_WEIGHT * Goal(named).value(typical) / (typical["cost"] or 1)
        return self._goal(named | {"cost": named.get("cost", 0) + side})

    def _goal(self, weights: dict[Objective, float]) -> Goal:
        figures = self._archive.best_for(Goal(weights)).appraisal.figures
        if not figures["cost"]:  # nothing has a price, so at least keep routes short
            weights = weights | {"distance": weights.get("distance", 0) + 1e-6}
        worth = max(Goal(weights).value(figures), 1e-6)
        return Goal(weights, worth, longest_minutes=figures["longest_route"])


def _negligible(objective: Objective, cost: float) -> float:
    return 1e-3 if objective in ("on_time", "stockouts") else 1e-4 * cost
