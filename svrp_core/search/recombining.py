"""The best plan that the pool's routes can make, by set partitioning with HiGHS."""

import time
from dataclasses import dataclass

import highspy
import numpy as np

from svrp_core.model.search_settings import Targets
from svrp_core.search.drafts import Draft
from svrp_core.search.goals import Trade, goal_record
from svrp_core.search.route_pool import RoutePool, combined, route_keys, scored_pool
from svrp_core.search.terrain import Terrain
from svrp_core.simulation.kernel.arrays import Doubles, Network, Record

_FIRST_COLUMNS = 1500
_ADDED_COLUMNS = 500
_PRICING_ROUNDS = 8
_FIRST_INTEGER_COLUMNS = 300
_SQUARED_COLUMNS_AN_ITERATION = 5
_MOST_NODES = 200
_MOST_TRADES, _TIGHTENING = 4, 0.95


@dataclass(frozen=True)
class Effort:
    """Without `seconds` no clock is read, and the work is sized like that many iterations."""

    seconds: float | None
    iterations: int


def traded(terrain: Terrain, pool: RoutePool, trade: Trade, effort: Effort) -> list[Draft]:
    """A bound on one goal reaches plans that no weights do, where the front bends inward.

    While there is time, the bound is drawn in just past each plan found, to find the next.
    """
    began, allowance, found = time.monotonic(), trade.allowance, list[Draft]()
    gain = goal_record(trade.gain, terrain.net, terrain.targets, terrain.bank.total)
    pay = goal_record(trade.pay, terrain.net, Targets(), terrain.bank.total)
    pool, known = combined(scored_pool(terrain, gain, trade.start), pool), len(trade.start)
    payments = pool.values(pay, np.arange(known))
    paid = payments[:known].sum()
    while len(found) < _MOST_TRADES and allowance > 0:
        left = effort.seconds and effort.seconds - (time.monotonic() - began)
        if left is not None and left <= 0:
            break
        shares = np.minimum(payments / (paid + allowance), 2)
        plan = recombine(terrain.net, pool, gain, known, Effort(left, effort.iterations), shares)
        if plan is None:
            break
        found.append(plan)
        allowance = _TIGHTENING * (payments[np.isin(pool.keys, route_keys(plan))].sum() - paid)
    return found


def recombine(
    net: Network,
    pool: RoutePool,
    goal: Record,
    known: int,
    effort: Effort,
    shares: Doubles | None = None,
) -> Draft | None:
    """A plan that beats the pool's first `known` routes, with `shares` that add up to 1 at most.

    The integer programme gets the routes of least reduced cost: a few, then more while it can.
    """
    deadline = time.monotonic() + effort.seconds if effort.seconds else None
    incumbent = np.arange(known)
    values = pool.values(goal, incumbent)
    to_beat = values[incumbent].sum()
    if not to_beat > 0:
        return None
    values = np.minimum(values / to_beat, 2) * 1000  # keeps HiGHS's tolerances in proportion
    shares = np.zeros(len(values)) if shares is None else shares
    programme = _Programme(net, pool.routes, values, shares, known, int(goal["most_tours"]))
    relaxed = programme.reduced_costs(deadline)
    if relaxed is None:
        return None
    bound, reduced = relaxed
    ranked, best, columns = np.argsort(reduced, kind="stable"), incumbent, _FIRST_INTEGER_COLUMNS
    while True:
        # No better plan holds a route whose reduced cost fills the gap.
        useful = ranked[reduced[ranked] < values[best].sum() - bound - 1e-6]
        picked = programme.integer_solution(np.union1d(best, useful[:columns]), best, deadline)
        if len(picked) and values[picked].sum() < values[best].sum() - 1e-6:
            best = picked
        spent = (
            time.monotonic() > deadline
            if deadline
            else columns**2 > _SQUARED_COLUMNS_AN_ITERATION * effort.iterations
        )
        if spent or columns >= len(useful):
            return None if best is incumbent else pool.routes.only(best)
        columns = round(columns * 1.6)


class _Programme:
    """A row for each place, each vehicle kind, the fleet and the shares; a column a route."""

    def __init__(
        self,
        net: Network,
        routes: Draft,
        values: Doubles,
        shares: Doubles,
        known: int,
        most_routes: int,
    ) -> None:
        self._routes, self._values, self._shares, self._known = routes, values, shares, known
        self._places, self._depots = len(net.places), net.rules["depots"]
        served = np.zeros(self._places)
        served[routes.routes.stops[: routes.routes.first[known]]] = 1
        served[: self._depots] = 0
        self._lower = np.concatenate([served, np.zeros(len(net.kinds) + 1), [-np.inf]])
        self._upper = np.concatenate([np.ones(self._places), net.kinds["count"], [most_routes, 1]])

    def reduced_costs(self, deadline: float | None) -> tuple[float, Doubles] | None:
        """The relaxation's value and prices, bringing in only the routes that price well."""
        solver, routes = self._solver(), self._routes.routes
        solver.setOptionValue("presolve", "off")
        entering = np.arange(min(len(self._values), self._known + _FIRST_COLUMNS))
        latest = None
        for _ in range(_PRICING_ROUNDS):
            self._add(solver, entering)
            _run(solver, deadline, share=0.5)
            if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                break
            prices = np.array(solver.getSolution().row_dual)
            earned = np.add.reduceat(prices[routes.stops], routes.first[:-1])
            earned += prices[self._places + routes.kind] + prices[-2] + prices[-1] * self._shares
            reduced = self._values - earned
            latest = solver.getObjectiveValue(), reduced
            entering = np.argsort(reduced, kind="stable")[:_ADDED_COLUMNS]
            entering = entering[reduced[entering] < -1e-5]
            if not len(entering):
                break
            solver.setOptionValue("simplex_strategy", 4)  # primal, as the basis stays feasible
        return latest

    def integer_solution(
        self, chosen: np.ndarray, start: np.ndarray, deadline: float | None
    ) -> np.ndarray:
        solver, columns = self._solver(), np.arange(len(chosen), dtype=np.int32)
        self._add(solver, chosen)
        solver.changeColsIntegrality(len(chosen), columns, np.ones(len(chosen), np.uint8))
        solver.setSolution(len(chosen), columns, np.isin(chosen, start).astype(float))
        for option, value in (
            ("mip_max_nodes", _MOST_NODES),
            ("mip_rel_gap", 1e-6),
            ("mip_pscost_minreliable", 0),
            ("mip_detect_symmetry", False),
            ("mip_heuristic_run_feasibility_jump", False),
            ("presolve", "off"),
        ):
            solver.setOptionValue(option, value)
        _run(solver, deadline, share=1)
        solution = solver.getSolution()
        return chosen[np.array(solution.col_value) > 0.5] if solution.value_valid else chosen[:0]

    def _solver(self) -> highspy.Highs:
        solver, none = highspy.Highs(), np.zeros(0, np.int32)
        solver.setOptionValue("output_flag", False)
        solver.setOptionValue("threads", 1)
        solver.addRows(len(self._lower), self._lower, self._upper, 0, none, none, np.zeros(0))
        return solver

    def _add(self, solver: highspy.Highs, chosen: np.ndarray) -> None:
        routes, count = self._routes.only(chosen).routes, len(chosen)
        fleet_row, share_row = len(self._lower) - 2, len(self._lower) - 1
        tails = np.column_stack(
            [self._places + routes.kind, np.tile([fleet_row, share_row], (count, 1))]
        )
        rows = np.insert(routes.stops, np.repeat(routes.first[1:], 3), tails.ravel())
        rows = rows[rows >= self._depots]  # reloads have no row
        ends = np.flatnonzero(rows == share_row)
        weights = np.ones(len(rows))
        weights[ends] = self._shares[chosen]
        starts = np.append(0, ends[:-1] + 1).astype(np.int32)
        bounds = np.zeros(count), np.full(count, highspy.kHighsInf)
        solver.addCols(count, self._values[chosen], *bounds, len(rows), starts, rows, weights)


def _run(solver: highspy.Highs, deadline: float | None, share: float) -> None:
    if deadline is not None:
        left = share * max(deadline - time.monotonic(), 0)
        solver.setOptionValue("time_limit", solver.getRunTime() + left)
    solver.run()
