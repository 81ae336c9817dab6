"""A plan on real days that did not shape it, beside what the model expects."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from svrp_core.decision.scoring import scored
from svrp_core.fitting.history import History, dates_of, open_days, span
from svrp_core.model.base import InputError, listed
from svrp_core.model.plan import Plan
from svrp_core.model.problem import Problem
from svrp_core.model.result import Estimate, ScoredPlan
from svrp_core.model.uncertainty import PastDays
from svrp_core.simulation.kernel.arrays import BLOCK, NO_ORDER, RULES, Days, Doubles, new_record
from svrp_core.simulation.sampling import Purpose
from svrp_core.simulation.simulator import Outcome, Simulator, simulate

_EXPECTED_DAYS = 10_000
_LEAST_DAYS = 2  # for an interval


@dataclass(frozen=True)
class BackTest:
    """A history holds no driving times, so each real day is averaged over drawn ones."""

    labels: tuple[str, ...]
    ordered: Doubles  # [day]: the total of that day's orders
    outcome: Outcome  # a figure for each real day
    plan: ScoredPlan  # over the real days
    expected: ScoredPlan  # over the model's days
    usual_costs: tuple[float, float]  # of 9 in 10 of the model's days
    problem: Problem

    @property
    def agrees(self) -> bool:
        """Whether the intervals of the real and the expected mean cost overlap."""
        real, expected = (plan.metrics["cost"].ci95 for plan in (self.plan, self.expected))
        return real[0] <= expected[1] and expected[0] <= real[1]

    def summary(self) -> str:
        real, expected = self.plan.metrics["cost"], self.expected.metrics["cost"]
        money = "" if self.problem.model else self.problem.units.currency
        verdict = "The real days agree with the model."
        if not self.agrees:
            side = "more" if real.mean > expected.mean else "less"
            verdict = f"The real days cost {side} than the model expects: orders may have changed."
        return (
            f"On the real orders of {span(self.labels)} that did not shape it, the plan costs "
            f"{_worded(real, money)} a day. The model expects {_worded(expected, money)}"
            f"{', in-sample' if self.problem.in_sample else ''}. {verdict}"
        )

    def rows(self) -> list[dict[str, Any]]:
        daily = self.outcome.daily
        return [
            {"day": label, "ordered": float(self.ordered[day])}
            | {m: float(daily[m][day]) for m in ("cost", "stockouts", "overtime", "on_time")}
            for day, label in enumerate(self.labels)
        ]


def unseen_days(
    problem: Problem, history: History, weekdays: Sequence[int], seen: Sequence[PastDays]
) -> tuple[History, list[str]]:
    """The open days of `history` that are in none of the `seen`, and on their weekdays."""
    if history.probabilities is not None:
        raise InputError(f"{history.name} holds scenarios. A back-test needs real days.")
    used = {label for past in seen for label in past.labels}
    history, notes = open_days(history, weekdays or _weekdays_of(sorted(used), history))
    unseen = history.only(np.array([label not in used for label in history.labels]))
    if len(unseen.labels) < _LEAST_DAYS:
        raise InputError(
            f"A back-test needs {_LEAST_DAYS} or more days that did not shape the plan or its "
            f"fit, and {history.name} has {len(unseen.labels)}. Hold out the latest days "
            "(--hold-out 5) and solve again, or give a file of newer days."
        )
    known = {id_ for past in seen for id_ in past.ids}
    present = set(history.ids)
    absent = [customer.id for customer in problem.customers if customer.id not in present]
    if drawn := [id_ for id_ in absent if id_ not in known]:
        notes.append(f"In no history, so their orders are drawn from the model: {listed(drawn)}.")
    if silent := [id_ for id_ in absent if id_ in known]:
        notes.append(f"Not in {history.name}, so assumed not to have ordered: {listed(silent)}.")
        orders = np.pad(unseen.orders, ((0, 0), (0, len(silent))))
        unseen = replace(unseen, ids=(*unseen.ids, *silent), orders=orders)
    return unseen, notes


def back_test(problem: Problem, plan: Plan, real: History, seed: int) -> BackTest:
    """Customers that `real` lacks order as the model says."""
    simulator = Simulator(problem)
    plan = simulator.complete(plan)
    # A real day can lack an order even where the model has none missing.
    rules = {name: simulator.network.rules[name] for name in RULES.names or ()}
    network = simulator.network._replace(rules=new_record(RULES, **rules | {"skips": True}))
    days = _real_days(simulator, real, seed)
    [runs] = simulate(network, [simulator.pack(plan)], days, len(real.labels) * BLOCK)
    daily = {name: values.reshape(-1, BLOCK).mean(axis=1) for name, values in runs.daily.items()}
    outcome = Outcome(daily, runs.misses / BLOCK, runs.visits / BLOCK, runs.short_days / BLOCK)
    [expected] = simulator.run([plan], simulator.days(_EXPECTED_DAYS, seed))
    low, high = np.quantile(expected.cost, [0.05, 0.95])
    return BackTest(
        labels=real.labels,
        ordered=real.orders.sum(axis=1),
        outcome=outcome,
        plan=scored(simulator, plan, outcome).replace(exact_cost=None),
        expected=scored(simulator, plan, expected),
        usual_costs=(float(low), float(high)),
        problem=problem,
    )


def _real_days(simulator: Simulator, real: History, seed: int) -> Iterator[tuple[slice, Days]]:
    """A block for each real day: its orders throughout, with fresh driving and service times."""
    rows = [simulator.packer.index_of[id_] for id_ in real.ids]
    for day, orders in enumerate(real.orders):
        block = simulator.sampler.draw(BLOCK, (seed, Purpose.STRESS, day))
        block.demand[0, rows] = np.where(orders > 0, orders, NO_ORDER)[:, None]
        yield slice(day * BLOCK, (day + 1) * BLOCK), block


def _weekdays_of(labels: Sequence[str], history: History) -> list[int]:
    """The weekdays that a fit was limited to; none if it wasn't, or if that can't be told."""
    fitted, offered = dates_of(labels), dates_of(history.labels)
    if not fitted or (fitted[-1] - fitted[0]).days < 6:
        return []
    weekdays = {day.weekday() for day in fitted}
    active = {day.weekday() for day, n in zip(offered, history.activity, strict=False) if n}
    return sorted(weekdays) if active - weekdays else []


def _worded(estimate: Estimate, money: str) -> str:
    low, high = estimate.ci95
    return f"{money}{estimate.mean:,.2f} (95% interval {low:,.2f} to {high:,.2f})"
