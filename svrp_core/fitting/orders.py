"""Each customer's chance of ordering, mean and spread, and the factor that all share.

The model is the simulator's: on a day with an order, its size is the customer's own draw times
the day's factor, whose mean is one. Arrays are [day, customer] or [customer].
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from svrp_core.fitting.shapes import best_shapes
from svrp_core.model.uncertainty import OrderDistribution
from svrp_core.simulation.kernel.arrays import Doubles

Flags = NDArray[np.bool_]

THIN = 10  # a mean from fewer orders, or a chance from fewer days, leans on the group
_LARGEST_SPREAD = 5.0
_LEAST_GROUP = 3  # customers from which a group can be judged
_FLUKE = 0.01  # the chance of wrongly calling any customer new or gone


@dataclass(frozen=True)
class OrderFit:
    counts: NDArray[np.int_]  # of orders
    probability: Doubles
    mean: Doubles  # NaN without an order
    spread: Doubles  # the customer's own, without the shared factor
    distributions: list[OrderDistribution]
    usual_distribution: OrderDistribution
    usual_spread: float
    shared_spread: float
    is_new: Flags  # counted only from its first order
    has_stopped: Flags

    def unexplained_swing(self, orders: Doubles) -> float | None:
        """The spread of the days' totals over the fit's, if it is larger than luck explains."""
        steady = ~(self.is_new | self.has_stopped) & (self.counts > 0)
        size, chance, shared = self.mean[steady], self.probability[steady], self.shared_spread**2
        own = chance * size**2 * (1 + self.spread[steady] ** 2 - chance)
        expected = (1 + shared) * own.sum() + shared * (chance @ size) ** 2
        if len(orders) < THIN or not expected:
            return None
        ratio = orders[:, steady].sum(axis=1).var(ddof=1) / expected
        return float(ratio**0.5) if ratio > max(1 + 4 * (2 / len(orders)) ** 0.5, 1.5) else None


def fit_orders(orders: Doubles, assumed_spread: float, with_shared: bool = True) -> OrderFit:
    """`assumed_spread` serves only if nobody has ordered twice."""
    ordered = orders > 0
    counts = ordered.sum(axis=0)
    averages = orders.sum(axis=0) / np.maximum(counts, 1)
    repeated = ordered & (counts > 1)
    deviations = np.where(repeated, orders / np.where(counts, averages, 1) - 1, 0)
    shared = _shared_variance(deviations, repeated) if with_shared else 0.0
    busy, unexplained = _day_factors(deviations, repeated, shared)
    own = _own_variances(deviations - (busy - 1), repeated, unexplained) / (1 + shared)
    freedom = np.maximum(counts - 1, 0)
    usual = max(np.average(own, weights=freedom), 0) if freedom.any() else assumed_spread**2
    # A variance from k degrees of freedom is off by about √(2/k) of itself, more with a skew.
    variances = _pulled(own, freedom, usual**2 * (2 + 6 * usual), least_pull=2, group=usual)
    variances[(counts >= THIN) & (np.abs(deviations).max(axis=0) < 1e-9)] = 0  # standing orders
    spread = np.sqrt(variances.clip(0, _LARGEST_SPREAD**2))
    distributions, usual_distribution = best_shapes(orders, averages * busy, spread)
    late, early = _long_silence(ordered), _long_silence(ordered[::-1])
    return OrderFit(
        counts=counts,
        probability=_chances(counts, len(orders) - late),
        mean=_means(averages, counts, usual + shared),
        spread=spread,
        distributions=distributions,
        usual_distribution=usual_distribution,
        usual_spread=min(float(usual) ** 0.5, _LARGEST_SPREAD),
        shared_spread=min(shared**0.5, _LARGEST_SPREAD),
        is_new=late > 0,
        has_stopped=early > 0,
    )


def _shared_variance(deviations: Doubles, ordered: Flags) -> float:
    """The covariance of two customers' relative orders, pooled over all pairs.

    Their own draws are independent, so only the day's factor is left. It counts as zero unless
    it is two standard errors above that.
    """
    squares = deviations**2
    products = (deviations.sum(axis=1) ** 2 - squares.sum(axis=1)).sum()
    error = np.sqrt(2 * max((squares.sum(axis=1) ** 2 - (squares**2).sum(axis=1)).sum(), 0))
    # Deviations are from each customer's own average. So a pair with n and n' orders, m of them
    # on the same days, has m·(1 − 1/n − 1/n') + m²/(n·n') degrees of freedom.
    shares = ordered / np.maximum(ordered.sum(axis=0), 1)
    present = ordered.sum(axis=1)
    weighted = np.sqrt(shares)
    overlaps = weighted @ weighted.T if len(ordered) < ordered.shape[1] else weighted.T @ weighted
    freedom = ((present - 1) * (present - 2 * shares.sum(axis=1))).sum()
    freedom += (overlaps**2).sum() - ordered.any(axis=0).sum()
    return float(products / freedom) if freedom > 0.5 and products > 2 * error else 0.0


def _day_factors(deviations: Doubles, ordered: Flags, shared: float) -> tuple[Doubles, Doubles]:
    """Each day's factor as the other customers' orders predict it, and the variance left."""
    if not shared:
        return np.ones_like(deviations), np.zeros_like(deviations)
    total = (deviations**2).sum() / (ordered.sum() - ordered.any(axis=0).sum())
    others = ordered.sum(axis=1, keepdims=True) - ordered
    trust = others * shared / (others * shared + max(total - shared, 1e-9))
    average = (deviations.sum(axis=1, keepdims=True) - deviations) / np.maximum(others, 1)
    return 1 + trust * average, shared * (1 - trust)


def _own_variances(residuals: Doubles, ordered: Flags, unexplained: Doubles) -> Doubles:
    counts = np.maximum(ordered.sum(axis=0), 2)
    centred = residuals - residuals.sum(axis=0, where=ordered) / counts
    variances = (centred**2).sum(axis=0, where=ordered) / (counts - 1)
    return np.asarray(variances - unexplained.sum(axis=0, where=ordered) / counts)


def _means(averages: Doubles, counts: NDArray[np.int_], variance: float) -> Doubles:
    """Pulled on the log scale, because customers differ in size by multiples."""
    noise, seen = np.log1p(variance), np.maximum(counts, 1)
    logs = np.log(np.where(counts, averages, 1))
    pulled = np.exp(_pulled(logs, counts, noise))
    thin = (counts > 0) & (counts < THIN)
    if thin.any():  # pulling logs lowers the total, which must stay what was ordered
        pulled *= (averages * seen)[counts > 0].sum() / (pulled * seen)[counts > 0].sum()
    return np.where(thin, pulled, np.where(counts, averages, np.nan))


def _chances(counts: NDArray[np.int_], days: NDArray[np.int_]) -> Doubles:
    shares = counts / days
    group = float(shares.mean())
    # What a share varies by from day to day, if the customers' chances were their shares.
    within = (shares * (1 - shares) * days / np.maximum(days - 1, 1)).mean()
    return np.where(days < THIN, _pulled(shares, days, within, group=group), shares).clip(0, 1)


def _pulled(
    values: Doubles,
    amounts: NDArray[np.int_],
    noise: float,
    least_pull: float = 0,
    group: float | None = None,
) -> Doubles:
    """Bühlmann's credibility: a value from n observations keeps the weight n / (n + k).

    k is the `noise` variance of one observation over the true variance between customers, so
    customers that really differ are hardly pulled.
    """
    known = amounts > 0
    centre = float(values[known].mean()) if group is None else group
    pull = least_pull
    if known.sum() >= _LEAST_GROUP and noise > 0:
        weights = amounts[known]
        scatter = (
            weights * (values[known] - np.average(values[known], weights=weights)) ** 2
        ).sum()
        between = (scatter - (len(weights) - 1) * noise) / (
            weights.sum() - (weights**2).sum() / weights.sum()
        )
        # A small group can look alike by luck, so nobody's own orders are wholly ignored.
        pull = max(noise / max(between, noise / len(weights)), least_pull)
    weight = amounts / np.maximum(amounts + pull, 1e-12)
    return np.asarray(centre + weight * (values - centre))


def _long_silence(ordered: Flags) -> NDArray[np.int_]:
    """The days before each customer's first order, where chance can't explain them; else 0."""
    days, customers = ordered.shape
    silent, counts = ordered.argmax(axis=0), ordered.sum(axis=0)
    # The chance that orders scattered over all days would miss the silent ones.
    log_factorials = np.concatenate([[0], np.log(np.arange(1, days + 1)).cumsum()])
    log_chance = (
        log_factorials[days - silent]
        - log_factorials[days - silent - counts]
        - log_factorials[days]
        + log_factorials[days - counts]
    )
    return np.where(log_chance < np.log(_FLUKE / customers), silent, 0)
