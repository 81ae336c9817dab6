"""Draws and moments of the distributions that the model names."""

import math
from functools import cache

import numpy as np
from numpy.random import Generator

from svrp_core.model.uncertainty import OrderDistribution, TravelTime
from svrp_core.simulation.kernel.arrays import GAMMA_QUANTILES, Floats

_GAMMA_SHAPES = 256
_GAMMA_REACH = 5.0  # the table's quantiles are those of normal scores within this


def draw_orders(
    rng: Generator, distribution: OrderDistribution, mean: Floats, std: Floats, days: int
) -> Floats:
    """Order sizes as [customer, day]. Negative draws count as 0. Poisson counts whole lots."""
    size = (len(mean), days)
    mean, std = mean.reshape(len(mean), -1), std[:, None]
    match distribution:
        case "fixed":
            sizes = np.broadcast_to(mean, size)
        case "normal":
            sizes = mean + std * rng.standard_normal(size, np.float32)
        case "uniform":
            sizes = mean + std * math.sqrt(3) * (2 * rng.random(size, np.float32) - 1)
        case "poisson":
            sizes = rng.poisson(mean, size).astype(np.float32)
        case "gamma":
            sizes = rng.standard_gamma((mean / std) ** 2, size, np.float32) * (std**2 / mean)
        case "lognormal":
            sizes = mean * lognormal_factors(rng.standard_normal(size, np.float32), std / mean)
    return np.maximum(sizes, 0, dtype=np.float32)


def lognormal_factors(scores: Floats, spread: float | Floats) -> Floats:
    """Factors with a mean of one, from standard normal scores."""
    variance = np.log1p(np.square(spread), dtype=np.float32)
    return np.asarray(np.exp(np.sqrt(variance) * scores - variance / 2), np.float32)


def draw_leg_noise(rng: Generator, travel: TravelTime, size: tuple[int, int]) -> Floats:
    """Factors on nominal time or, for the shifted gamma, positions in `gamma_table`'s rows."""
    match travel.distribution:
        case "fixed":
            noise = np.ones(size, np.float32)
        case "uniform":
            noise = 1 + travel.spread * math.sqrt(3) * (2 * rng.random(size, np.float32) - 1)
        case "lognormal":
            noise = lognormal_factors(rng.standard_normal(size, np.float32), travel.spread)
        case "exponential":
            kept = -math.expm1(-travel.delay_rate * travel.delay_limit)
            noise = 1 - np.log1p(-kept * rng.random(size, np.float32)) / travel.delay_rate
        case "shifted_gamma":
            scores = rng.standard_normal(size, np.float32).clip(-_GAMMA_REACH, _GAMMA_REACH - 1e-3)
            noise = (scores + _GAMMA_REACH) * (GAMMA_QUANTILES / (2 * _GAMMA_REACH))
    return np.asarray(noise, np.float32)


def leg_moments(travel: TravelTime) -> tuple[float, float, float]:
    """The mean factor on a leg, and its variance per squared and per plain minute driven."""
    match travel.distribution:
        case "fixed":
            return travel.level, 0, 0
        case "uniform" | "lognormal":
            return travel.level, travel.spread**2, 0
        case "exponential":
            rate, limit = travel.delay_rate, travel.delay_limit
            cut = math.exp(-rate * limit) / -math.expm1(-rate * limit)
            mean = 1 + 1 / rate - limit * cut
            variance = max(1 / rate**2 - limit**2 * cut * (1 + cut), 0)
            return travel.level * mean, variance / mean**2, 0
        case "shifted_gamma":
            mean = travel.gamma_shift + travel.gamma_scale
            return travel.level * mean, 0, travel.level * travel.gamma_scale**2 / mean


@cache
def gamma_table(shift: float, scale: float) -> Floats:
    """Factors on nominal time by [shape, quantile]; each row has the exact mean."""
    from scipy.special import gammainccinv, ndtr  # slow to import, and rarely needed

    steps = np.linspace(0, 1, _GAMMA_SHAPES + 1)[1:-1, None]
    shapes = (1 / steps - 1) ** 2
    scores = np.linspace(-_GAMMA_REACH, _GAMMA_REACH, GAMMA_QUANTILES + 1)
    quantiles = gammainccinv(shapes, ndtr(-scores))
    fine = np.linspace(-_GAMMA_REACH, _GAMMA_REACH, 32 * GAMMA_QUANTILES + 1)
    density = np.exp(-(fine**2) / 2)
    means = [np.average(np.interp(fine, scores, row), weights=density) for row in quantiles]
    ratios = np.pad(quantiles / np.array(means)[:, None], ((1, 2), (0, 0)), constant_values=1)
    return np.asarray(shift + scale * ratios, np.float32)
