"""Moving one vehicle along one leg, on all days of a block at once."""

import numpy as np
from numpy import float32

from svrp_core.simulation.kernel.arrays import (
    BLOCK,
    DISTANCE,
    DRIVING,
    Days,
    Floats,
    Network,
    Record,
)
from svrp_core.simulation.kernel.compiling import inlined, inner, pasted

ZERO, ONE = float32(0), float32(1)


@inlined
def block_count(days: Days) -> int:
    return (days.total + BLOCK - 1) // BLOCK


@inlined
def block_width(days: Days, block: int) -> int:
    return min(BLOCK, days.total - block * BLOCK)


@pasted
def draws(channel: Floats, block: int, place: int) -> Floats:
    row: Floats = channel[min(block, channel.shape[0] - 1), min(place, channel.shape[1] - 1)]
    return row


@inner
def largest(values: Floats, width: int) -> float32:
    """Of values that aren't negative. Their bits sort as they do, and only integers vectorise."""
    most = np.int32(0)
    for day in range(width):
        most = max(most, float32(values[day]).view(np.int32))
    return np.int32(most).view(float32)


@inlined
def load_leg(net: Network, van: Record, width: int, origin: int, target: int) -> None:
    """Line up the same leg on all days, to be driven `van.times` times."""
    distance, minutes = net.distance[origin, target], net.duration[origin, target]
    for day in range(width):
        van.figures[DISTANCE, day] += van.times[day] * distance
        van.leg[day] = minutes


@inner
def load_scattered_leg(net: Network, van: Record, width: int, target: int) -> None:
    """As `load_leg`, from wherever each day has left the vehicle."""
    distance, duration = net.distance, net.duration
    for day in range(width):
        origin = van.at[day]
        van.spare[day], van.leg[day] = distance[origin, target], duration[origin, target]
    for day in range(width):
        van.figures[DISTANCE, day] += van.times[day] * van.spare[day]
        van.at[day] = np.uint32(target) if van.times[day] > 0 else van.at[day]


@inner
def apply_noise(days: Days, block: int, van: Record, width: int, noise: Floats) -> None:
    """Turn the lined-up nominal minutes into each day's own."""
    if days.gamma.size:
        table, traffic = days.gamma, draws(days.traffic, block, 0)
        for day in range(width):
            factor = _gamma_factor(table, van.leg[day], noise[day])
            van.leg[day] *= van.times[day] * factor * traffic[day]
    else:
        for day in range(width):
            van.leg[day] *= van.times[day] * noise[day]


@inner
def advance_clock(net: Network, van: Record, width: int) -> None:
    """Drive for `van.leg` minutes' worth at the usual speed.

    Progress is the integral of speed over time (Ichoua, Gendreau and Potvin, 2003). It only
    grows, so leaving later never arrives earlier.
    """
    if len(net.rush):
        _stretch_in_rush_hours(net, van, width)
    for day in range(width):
        van.clock[day] += van.leg[day]
        van.figures[DRIVING, day] += van.leg[day]


@inlined
def _stretch_in_rush_hours(net: Network, van: Record, width: int) -> None:
    """`van.spare` holds the progress at the leg's end. Periods that no day reaches are skipped."""
    for day in range(width):
        van.spare[day] = van.clock[day] + van.leg[day]
    latest, furthest = largest(van.clock, width), largest(van.spare, width)
    for rush in net.rush:
        start, length, gain = float32(rush.start), float32(rush.length), float32(rush.speed - 1)
        if start >= latest:
            break
        furthest += max(gain, ZERO) * length
        for day in range(width):
            gained = gain * min(max(van.clock[day] - start, ZERO), length)
            van.spare[day] += gained
            van.leg[day] += gained
    for rush in net.rush:
        start, length = float32(rush.progress), float32(rush.length * rush.speed)
        if start >= furthest:
            break
        loss = float32(1 / rush.speed - 1)
        for day in range(width):
            van.leg[day] += loss * min(max(van.spare[day] - start, ZERO), length)


@inner
def apply_gamma_to_one_leg(
    days: Days, block: int, van: Record, width: int, minutes: float32, noise: Floats
) -> None:
    """As `apply_noise`, but all days share the leg, and so the row of quantiles."""
    table, traffic = days.gamma, draws(days.traffic, block, 0)
    row, down = _gamma_row(table, minutes)
    upper, lower = table[row], table[row + 1]
    for column in range(len(upper)):
        van.quantiles[column] = upper[column] + (lower[column] - upper[column]) * down
    for day in range(width):
        van.columns[day] = np.uint32(noise[day])
    for day in range(width):
        column = van.columns[day]
        van.leg[day], van.spare[day] = van.quantiles[column], van.quantiles[np.uint32(column + 1)]
    for day in range(width):
        across = noise[day] - float32(van.columns[day])
        factor = van.leg[day] + (van.spare[day] - van.leg[day]) * across
        van.leg[day] = minutes * factor * traffic[day]


@inlined
def _gamma_row(table: Floats, minutes: float32) -> tuple[np.uint32, float32]:
    """Rows are even in 1 / (1 + √shape), in which quantiles are near linear."""
    shape = float32(table.shape[0] - 2) / (ONE + np.sqrt(minutes))
    return np.uint32(shape), shape - float32(np.uint32(shape))


@inlined
def _gamma_factor(table: Floats, minutes: float32, quantile: float32) -> float32:
    (row, down), column = _gamma_row(table, minutes), np.uint32(quantile)
    next_row, next_column = np.uint32(row + 1), np.uint32(column + 1)
    across = quantile - float32(column)
    upper = table[row, column] * (ONE - across) + table[row, next_column] * across
    lower = table[next_row, column] * (ONE - across) + table[next_row, next_column] * across
    return float32(upper + (lower - upper) * down)
