"""Every place's order as arrays, whether it comes from a distribution or from past days."""

import numpy as np

from svrp_core.model.problem import Problem
from svrp_core.model.uncertainty import OrderDistribution


class Orders:
    """Rows follow `problem.places`. `size` and `std` describe the days that have an order."""

    def __init__(self, problem: Problem) -> None:
        places = len(problem.places)
        self.size, self.std, self.presence = np.zeros(places), np.zeros(places), np.ones(places)
        self.rows_by_distribution: dict[OrderDistribution, list[int]] = {}
        demand = problem.uncertainty.demand
        history = demand.history if demand.distribution == "history" else None
        column_of = {id_: column for column, id_ in enumerate(history.ids)} if history else {}
        self.past_rows: list[int] = []
        columns = []
        for row, customer in enumerate(problem.customers, len(problem.depots)):
            if customer.id in column_of:
                self.past_rows.append(row)
                columns.append(column_of[customer.id])
                continue
            order = problem.order_of(customer)
            self.size[row], self.std[row] = order.mean, order.std
            self.presence[row] = order.probability
            self.rows_by_distribution.setdefault(order.distribution, []).append(row)
        if history and self.past_rows:
            self.past = np.array(history.orders, np.float32)[:, columns] * np.float32(demand.level)
            weights = np.array(history.probabilities or [1.0] * len(history.orders))
            self.past_weights = weights / weights.sum()
            self._describe_past()

    @property
    def skips(self) -> bool:
        return bool((self.presence < 1).any())

    @property
    def variance(self) -> np.ndarray:
        """Over all days, with or without an order."""
        return np.asarray(self.presence * (self.std**2 + (1 - self.presence) * self.size**2))

    def _describe_past(self) -> None:
        past, rows = self.past.astype(float), self.past_rows
        self.presence[rows] = np.where((past > 0).all(axis=0), 1, self.past_weights @ (past > 0))
        ordering = np.maximum(self.presence[rows], 1e-12)
        self.size[rows] = self.past_weights @ past / ordering
        deviations = np.where(past > 0, past - self.size[rows], 0)
        self.std[rows] = np.sqrt(self.past_weights @ deviations**2 / ordering)
