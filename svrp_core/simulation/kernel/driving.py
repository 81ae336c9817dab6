"""Moving one vehicle along one leg, on all days of a block at once."""

import numpy as np
from numpy import float32

from svrp_core.simulation.kernel.arrays import DISTANCE, DRIVING, Days, Floats, Network, Record
from svrp_core.simulation.kernel.compiling import inlined, pasted

ZERO, ONE = float32(0), float32(1)


@pasted
def draws(channel: Floats, block: int, place: int) -> Floats:
    row: Floats = channel[min(block, channel.shape[0] - 1), min(place, channel.shape[1] - 1)]
    return row


@inlined
def load_leg(net: Network, van: Record, width: int, origin: int, target: int) -> None:
    """Line up the same leg on all days, to be driven `van.times` times."""
    distance, minutes = net.distance[origin, target], net.duration[origin, target]
    for day in range(width):
        van.figures[DISTANCE, day] += van.times[day] * distance
        van.leg[day] = minutes


@inlined
def load_scattered_leg(net: Network, van: Record, width: int, target: int) -> None:
    """As `load_leg`, from wherever each day has left the vehicle."""
    distance, duration = net.distance, net.duration
    for day in range(width):
        origin = van.at[day]
        van.figures[DISTANCE, day] += van.times[day] * distance[origin, target]
        van.leg[day] = duration[origin, target]
    for day in range(width):
        van.at[day] = np.uint32(target) if van.times[day] > 0 else van.at[day]


@inlined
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


@inlined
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
    latest = furthest = ZERO
    for day in range(width):
        van.spare[day] = van.clock[day] + van.leg[day]
        latest, furthest = max(latest, van.clock[day]), max(furthest, van.spare[day])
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


@inlined
def _gamma_factor(table: Floats, minutes: float32, quantile: float32) -> float32:
    """Bilinear look-up. Rows are even in 1 / (1 + √shape), in which quantiles are near linear."""
    shape = float32(table.shape[0] - 2) / (ONE + np.sqrt(minutes))
    row, column = np.uint32(shape), np.uint32(quantile)
    next_row, next_column = np.uint32(row + 1), np.uint32(column + 1)
    down, across = shape - float32(row), quantile - float32(column)
    upper = table[row, column] * (ONE - across) + table[row, next_column] * across
    lower = table[next_row, column] * (ONE - across) + table[next_row, next_column] * across
    return float32(upper + (lower - upper) * down)
