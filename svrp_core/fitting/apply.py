"""Putting a history's fit, its days or its scenarios into a problem."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from svrp_core.fitting.history import History, fitting_days, span
from svrp_core.fitting.options import HistoryOptions
from svrp_core.fitting.orders import THIN, OrderFit, fit_orders
from svrp_core.model.base import InputError, listed
from svrp_core.model.places import Customer
from svrp_core.model.problem import Problem
from svrp_core.model.settings import with_settings

_ORDER_FIELDS = ("demand", "demand_std", "demand_distribution", "order_probability")
_IN_SAMPLE = "The same {} shape the plans and score them, so all figures are in-sample."

Values = dict[str, dict[str, Any]]  # a customer's new fields, by id


def with_history(
    problem: Problem, history: History, options: HistoryOptions
) -> tuple[Problem, list[str]]:
    """The problem keeps the days that shaped it, and never sees those that are held out."""
    if history.probabilities is not None:
        return _with_scenarios(problem, history, options)
    history, day_notes = fitting_days(history, options)
    demand = problem.uncertainty.demand
    fit = fit_orders(history.orders, demand.spread, with_shared=not options.resample)
    values = _day_averages(history) if options.resample else _fitted(problem, history, fit)
    settings: dict[str, Any] = {"shared_spread": _short(fit.shared_spread)}
    if options.resample:
        settings["distribution"] = "history"
        notes = [f"Whole days are drawn from {span(history.labels)}. {_IN_SAMPLE.format('days')}"]
    else:
        settings |= {"distribution": fit.usual_distribution, "lot_size": 1}
        notes = list(_fit_notes(history, fit))
    if (fit.counts > 1).any():
        settings["spread"] = _short(fit.usual_spread)
    changed, customer_notes = _applied(problem, history, values, settings)
    return changed, [notes[0], *day_notes, *notes[1:], *customer_notes]


def _with_scenarios(
    problem: Problem, table: History, options: HistoryOptions
) -> tuple[Problem, list[str]]:
    if options.weekdays or options.hold_out:
        raise InputError(
            f"{table.name} holds scenarios, not real days. Leave out --weekdays and --hold-out."
        )
    settings = {"distribution": "history", "shared_spread": 0}
    changed, notes = _applied(problem, table, _day_averages(table), settings)
    first = f"Days are drawn from {len(table.labels):,} scenarios. {_IN_SAMPLE.format('scenarios')}"
    return changed, [first, *notes]


def _fitted(problem: Problem, history: History, fit: OrderFit) -> Values:
    listed_demand = {customer.id: customer.demand for customer in problem.customers}
    values: Values = {}
    for column, id_ in enumerate(history.ids):
        mean = fit.mean[column]
        if np.isnan(mean):
            mean = listed_demand[id_] or np.nanmedian(fit.mean)
        distribution = fit.distributions[column]
        std = mean**0.5 if distribution == "poisson" else mean * fit.spread[column]
        values[id_] = _order(mean, std, distribution, fit.probability[column])
    return values


def _day_averages(history: History) -> Values:
    """What the customer table shows while whole days are drawn."""
    days = len(history.labels)
    weights = np.full(days, 1 / days) if history.probabilities is None else history.probabilities
    ordered = history.orders > 0
    chances = weights @ ordered
    means = weights @ history.orders / np.maximum(chances, 1e-12)
    variances = weights @ (ordered * (history.orders - means) ** 2) / np.maximum(chances, 1e-12)
    return {
        id_: _order(mean, variance**0.5, None, chance)
        for id_, mean, variance, chance in zip(history.ids, means, variances, chances, strict=True)
    }


def _order(mean: float, std: float, distribution: str | None, chance: float) -> dict[str, Any]:
    numbers = (_short(mean), _short(std), distribution, _short(chance))
    return dict(zip(_ORDER_FIELDS, numbers, strict=True))


def _short(number: float) -> float:
    """No history supports more digits, and people read these values."""
    return float(f"{number:.5g}")


def _applied(
    problem: Problem, history: History, values: Values, settings: Mapping[str, Any]
) -> tuple[Problem, list[str]]:
    absent = [customer for customer in problem.customers if customer.id not in values]
    replaced = sum(bool(c.demand) for c in problem.customers if c.id in values)
    typical = _typical(values)
    values = values | {c.id: _guess(c, typical) for c in absent if not c.demand}
    customers = [_with_order(c, values[c.id]) if c.id in values else c for c in problem.customers]
    demand = {**settings, "per_customer": True, "history": history.past_days()}
    changed = with_settings(
        problem.replace(customers=customers), {"uncertainty": {"demand": demand}}, history.name
    )
    notes = []
    if replaced:
        notes.append(f"The history replaces the listed demand of {replaced:,} of the customers.")
    if kept := [customer.id for customer in absent if customer.demand]:
        notes.append(f"Not in the history, so their listed demand is assumed: {listed(kept)}.")
    if guessed := [customer.id for customer in absent if not customer.demand]:
        notes.append(
            f"Not in the history and without a demand: {listed(guessed)}. They are assumed to be "
            f"typical, with orders of {typical['demand']:.3g} {problem.units.load} on "
            f"{typical['order_probability']:.0%} of days."
        )
    return changed, notes


def _with_order(customer: Customer, order: Mapping[str, Any]) -> Customer:
    if customer.volume and not order["demand"]:
        # Never ordered. The listed size stays, as it is all that says how bulky the goods are.
        return customer.replace(order_probability=0)
    return customer.replace(**order, volume=volume_at(customer, order["demand"]))


def volume_at(customer: Customer, demand: float) -> float:
    """The volume of an order of another size."""
    return _short(customer.volume * demand / customer.demand) if customer.volume else 0


def _typical(values: Values) -> dict[str, float]:
    ordering = [v for v in values.values() if v["demand"] and v["order_probability"]]
    return {
        name: _short(np.median([order[name] for order in ordering] or [0]))
        for name in ("demand", "order_probability")
    }


def _guess(customer: Customer, typical: Mapping[str, float]) -> dict[str, Any]:
    if customer.order_probability is not None:
        return {"demand": typical["demand"]}
    return dict(typical)


def _fit_notes(history: History, fit: OrderFit) -> Iterator[str]:
    def named(flags: NDArray[np.bool_]) -> str:
        return listed([history.ids[column] for column in np.flatnonzero(flags)])

    shapes = ", ".join(f"{name} for {n:,}" for name, n in Counter(fit.distributions).most_common())
    shared = (
        f"busy and quiet days move all orders together by {fit.shared_spread:.0%}"
        if fit.shared_spread
        else "no busy-day factor shows"
    )
    own = (
        f"Each customer's orders vary by about {fit.usual_spread:.0%} ({shapes}), and {shared}."
        if (fit.counts > 1).any()
        else f"Nobody ordered twice, so a spread of {fit.usual_spread:.0%} is assumed."
    )
    yield f"Orders are fitted to {span(history.labels)} of {history.name}. {own}"
    if (ratio := fit.unexplained_swing(history.orders)) is not None:
        yield (
            f"The days' totals swing {ratio:.1f} times as much as the fit allows, as when many "
            "customers skip the same days. Choose like weekdays, or draw whole days (--resample)."
        )
    if thin := named((fit.counts > 0) & (fit.counts < THIN)):
        yield f"With fewer than {THIN} orders, these are pulled toward the group: {thin}."
    if silent := named(fit.counts == 0):
        yield f"No order on any of these days, so hardly any is assumed: {silent}."
    if new := named(fit.is_new):
        yield f"Taken for new customers, and counted from their first order: {new}."
    if stopped := named(fit.has_stopped):
        yield f"No orders lately from {stopped}. They are still planned for; remove any that left."
