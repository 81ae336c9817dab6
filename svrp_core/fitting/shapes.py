"""Which distribution suits each customer's order sizes, by likelihood at the fitted moments."""

import numpy as np
from numpy.typing import NDArray

from svrp_core.model.uncertainty import OrderDistribution
from svrp_core.simulation.kernel.arrays import Doubles

_SHAPES: tuple[OrderDistribution, ...] = ("gamma", "lognormal", "normal", "poisson")
_CLEAR_LEAD = 4.0  # in log-likelihood; a smaller one is within luck's reach
_LEAST_FREEDOM = 300  # with less, a variance a quarter off Poisson's would pass for it
_WIDEST_NORMAL = 0.4  # beyond this spread, draws below zero would shift the mean
_LEAST_POISSON_MEAN = 4  # below this, its zeros would be counted again as days without an order


def best_shapes(
    orders: Doubles, expected: Doubles, spread: Doubles
) -> tuple[list[OrderDistribution], OrderDistribution]:
    """Each customer's distribution, and the group's. `expected` is [day, customer], as `orders`.

    The group has gamma, and a customer the group's, unless another is clearly likelier.
    """
    ordered = orders > 0
    sizes, means = np.where(ordered, orders, 1), np.where(ordered, expected, 1)
    scores = np.array(
        [
            _log_density(shape, sizes, means, np.maximum(spread, 0.01)).sum(axis=0, where=ordered)
            for shape in _SHAPES
        ]
    )
    counts = ordered.sum(axis=0)
    scores[:, (counts < 2) | (spread == 0)] = 0
    leads = scores - scores[0]
    usable = np.ones(leads.shape, bool)
    usable[_SHAPES.index("normal")] = spread <= _WIDEST_NORMAL
    usable[_SHAPES.index("poisson")] = (orders % 1 == 0).all(axis=0) & (
        orders.sum(axis=0) >= _LEAST_POISSON_MEAN * counts
    )
    totals = leads.sum(axis=1, where=usable)
    # Poisson has no spread to fit, which Akaike's criterion counts in its favour.
    counted = usable[_SHAPES.index("poisson")] & (counts > 1)
    if _has_poisson_variance(sizes[:, counted], means[:, counted], ordered[:, counted]):
        totals[_SHAPES.index("poisson")] += counted.sum()
    usual = int(totals.argmax()) if totals.max() > _CLEAR_LEAD else 0
    leads[np.where(usable[usual], usual, 0), np.arange(len(spread))] += _CLEAR_LEAD
    chosen = np.where(usable, leads, -np.inf).argmax(axis=0)
    shapes: list[OrderDistribution] = [
        _SHAPES[index] if varies else "fixed" for index, varies in zip(chosen, spread, strict=True)
    ]
    return shapes, _SHAPES[usual]


def _has_poisson_variance(sizes: Doubles, means: Doubles, ordered: NDArray[np.bool_]) -> bool:
    """Pearson's test of dispersion, within three standard errors, where it can tell."""
    freedom = ordered.sum() - ordered.shape[1]
    statistic = ((sizes - means) ** 2 / means).sum(where=ordered)
    return bool(freedom >= _LEAST_FREEDOM and abs(statistic - freedom) < 3 * np.sqrt(2 * freedom))


def _log_density(
    shape: OrderDistribution, sizes: Doubles, means: Doubles, spread: Doubles
) -> Doubles:
    """For whole numbers, a density is close to the chance of that number, as Poisson gives it."""
    from scipy.special import gammaln  # slow to import

    ratios = sizes / means
    match shape:
        case "gamma":
            k = spread**-2
            values = k * (np.log(k * ratios) - ratios) - gammaln(k) - np.log(sizes)
        case "lognormal":
            variance = np.log1p(spread**2)
            values = _log_normal(np.log(ratios) + variance / 2, variance) - np.log(sizes)
        case "poisson":
            values = sizes * np.log(means) - means - gammaln(sizes + 1)
        case _:
            values = _log_normal(sizes - means, (spread * means) ** 2)
    return np.asarray(values)


def _log_normal(deviations: Doubles, variance: Doubles) -> Doubles:
    return np.asarray(-(deviations**2 / variance + np.log(2 * np.pi * variance)) / 2)
