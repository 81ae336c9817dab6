"""Noting what happens at each stop. Penalties, misses, stock-outs and breaks are running totals."""

from svrp_core.simulation.kernel.arrays import (
    ARRIVAL,
    LOAD_LEFT,
    MISSED,
    MISSES,
    PENALTY,
    REFILLED,
    RESTED,
    SHORT,
    START,
    STOCKOUTS,
    STOP_PENALTY,
    TRIPS,
    VISITED,
    Floats,
    Scratch,
)
from svrp_core.simulation.kernel.compiling import inner


@inner
def note_refills(work: Scratch, position: int, width: int, any_refill: bool) -> None:
    for day in range(width):
        work.trace[position, REFILLED, day] = work.van.times[day] if any_refill else 0


@inner
def note_arrival(work: Scratch, position: int, demand: Floats, width: int) -> None:
    for day in range(width):
        work.trace[position, VISITED, day] = demand[day] >= 0
        work.trace[position, ARRIVAL, day] = work.van.clock[day]


@inner
def note_start(work: Scratch, position: int, width: int) -> None:
    for day in range(width):
        work.trace[position, START, day] = work.van.clock[day]
        work.trace[position, STOP_PENALTY, day] = work.van.figures[PENALTY, day]
        work.trace[position, MISSED, day] = work.van.figures[MISSES, day]


@inner
def note_delivery(work: Scratch, position: int, width: int, returns: bool) -> None:
    for day in range(width):
        work.trace[position, LOAD_LEFT, day] = work.van.load[day]
        work.trace[position, SHORT, day] = work.van.figures[STOCKOUTS, day]
        work.trace[position, TRIPS, day] = work.van.trips[day] if returns else 0


@inner
def note_return(work: Scratch, position: int, width: int) -> None:
    for day in range(width):
        work.trace[position, ARRIVAL, day] = work.van.clock[day]


@inner
def note_leaving(work: Scratch, position: int, width: int, has_break: bool) -> None:
    for day in range(width):
        work.trace[position, RESTED, day] = work.van.rested[day] if has_break else 0
