"""What compiled code sees: a few NamedTuples of arrays and records."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]
Doubles = NDArray[np.float64]
Ints = NDArray[np.int32]
Records = Any  # a structured array; compiled code reads its fields as attributes
Record = Any  # one element of such an array, passed by reference

BLOCK = 128  # days simulated side by side; their state fits the first-level cache
GAMMA_QUANTILES = 128  # steps in a row of the shifted gamma's table
NEVER = 1e15  # stands for infinity, which fast-math code may not hold
NO_ORDER = -1.0  # a day's demand when the customer is skipped
LOAD_TOLERANCE = 2e-6  # share of capacity; absorbs float32 rounding
TIME_TOLERANCE = 2e-4  # minutes, on nominal times
LATE_TOLERANCE = 5e-3  # minutes, on the float32 clock

RETURN, REFILL_WHEN_EMPTY, REFILL_EARLY, LEAVE_SHORT = range(4)

# Rows of a route's figures: the metrics in their order, then the stops that were visited.
# MISSES counts stops served outside their windows, and DURATION is the route's length in minutes.
COST, DISTANCE, DRIVING, PAY, VEHICLES, PENALTY, MISSES, STOCKOUTS, OVERTIME, DURATION = range(10)
VISITS = 10
FIGURES = 11

# Rows of a trace, for each stop.
VISITED, ARRIVAL, START, LOAD_LEFT, STOP_PENALTY, MISSED, SHORT, TRIPS, REFILLED = range(9)
RESTED = 9
TRACE_ROWS = 10

ANY_KIND = NOT_PINNED = -1

PLACE = np.dtype(
    [
        ("opens", "f8"),
        ("closes", "f8"),
        ("visit_minutes", "f8"),  # the fixed part of the service time
        ("service", "f8"),  # nominal minutes, with the mean order
        ("planned_load", "f8"),  # what counts against the load limit
        ("presence", "f8"),  # chance of an order
        ("mean_load", "f8"),  # over all days
        ("load_variance", "f8"),  # without the busy-day factor
        ("priority", "f8"),
        ("bulk", "f8"),  # volume for each unit of load
        ("only_kind", "i4"),  # that may serve it, or ANY_KIND
        ("rank", "i4"),  # among its vehicle's pinned stops, or NOT_PINNED
    ]
)

KIND = np.dtype(
    [
        ("start", "i8"),
        ("end", "i8"),
        ("count", "i8"),
        ("capacity", "f8"),
        ("load_limit", "f8"),
        ("volume_capacity", "f8"),
        ("volume_limit", "f8"),
        ("reloads", "i8"),
        ("homeward", "f8"),  # 1, or 0 where routes end at the last stop
        ("closes", "f8"),  # when it should be back
        ("break_after", "f8"),
        ("break_minutes", "f8"),
        ("locked", "i8"),  # 1 for a single vehicle with stops locked to it
        ("pinned", "i8"),  # stops whose order is fixed
        ("prefix", "i8"),  # how many of these come first
        ("closed", "i8"),  # 1 when it takes no others
        ("shift", "f8"),
        ("route_limit", "f8"),
        ("per_vehicle", "f8"),
        ("per_distance", "f8"),
        ("per_driving_minute", "f8"),
        ("pay_per_minute", "f8"),
        ("overtime_per_minute", "f8"),
    ]
)

RULES = np.dtype(
    [
        ("depots", "i8"),  # places before this index are depots
        ("when_short", "i8"),
        ("skips", "?"),  # some customers don't order on some days
        ("has_volume", "?"),
        ("has_windows", "?"),
        ("hard_windows", "?"),
        ("serves_early", "?"),
        ("squared", "?"),
        ("late_return", "?"),
        ("free_departure", "?"),
        ("late_rate", "f8"),
        ("early_rate", "f8"),
        ("short_rate", "f8"),
        ("minutes_per_unit", "f8"),
        ("refill_minutes", "f8"),
        # Moments of the days, for estimates. A leg of t minutes has the mean pace·t and
        # the variance leg_variance·t² + leg_variance_per_minute·t.
        ("pace", "f8"),
        ("leg_variance", "f8"),
        ("leg_variance_per_minute", "f8"),
        ("traffic_variance", "f8"),
        ("service_variance", "f8"),
        ("busy_variance", "f8"),
    ],
    align=True,
)

# A rush hour on the clock, and on the scale of progress: minutes' worth of driving at usual speed.
RUSH = np.dtype([("start", "f8"), ("length", "f8"), ("speed", "f8"), ("progress", "f8")])

# One vehicle on each day of a block. Fixed offsets tell the compiler that rows don't overlap.
VAN = np.dtype(
    [
        ("figures", "f4", (FIGURES, BLOCK)),
        ("clock", "f4", (BLOCK,)),
        ("load", "f4", (BLOCK,)),
        ("volume", "f4", (BLOCK,)),
        ("weight", "f4", (BLOCK,)),  # and what a stop can have of both, during its delivery
        ("usable", "f4", (BLOCK,)),
        ("rested", "f4", (BLOCK,)),  # 1 after the driver's break
        ("shortfall", "f4", (BLOCK,)),
        ("at", "u4", (BLOCK,)),  # where it stands, once the days differ in that
        ("trips", "f4", (BLOCK,)),  # return trips that the current stop needs
        ("times", "f4", (BLOCK,)),  # how often it drives the next leg
        ("leg", "f4", (BLOCK,)),  # minutes of the next leg
        ("spare", "f4", (BLOCK,)),
        ("columns", "u4", (BLOCK,)),  # where each day's draw lies among the quantiles
        ("quantiles", "f4", (GAMMA_QUANTILES + 1,)),  # of the next leg, under the shifted gamma
    ]
)

# A stop while its route's timetable is worked out.
SLOT = np.dtype(
    [("mean", "f8"), ("std", "f8"), ("stay", "f8"), ("group_start", "i8"), ("group_wait", "f8")],
)


class Network(NamedTuple):
    distance: Floats  # [from, to]; depots first, then customers
    duration: Floats
    places: Records  # PLACE
    kinds: Records  # KIND
    rules: Record  # RULES
    rush: Records  # RUSH, in order


class Days(NamedTuple):
    """Draws as [block, place, day]. An axis of length one serves all blocks or places."""

    demand: Floats
    arrive: Floats  # noise of the leg that enters a stop
    home: Floats  # of the leg from a stop to the depot, at the end or to refill
    out: Floats  # of a return trip's two legs
    back: Floats
    service: Floats
    traffic: Floats  # the day's shared factors; other draws already include them, quantiles aside
    busy: Floats
    gamma: Floats  # [shape, quantile]. Unless it is empty, legs' draws are positions in its rows
    total: int  # number of days


class Itinerary(NamedTuple):
    """One route. A depot among its stops is a planned reload."""

    kind: int
    departure: float
    stops: Ints
    waits: Floats
    refill_below: Floats


class Routes(NamedTuple):
    """Many routes, end to end; route r has the stops from first[r] up to first[r + 1]."""

    kind: Ints
    departure: Doubles
    first: Ints
    stops: Ints
    waits: Floats
    refill_below: Floats


class Scratch(NamedTuple):
    """Working memory of one thread."""

    van: Record  # VAN
    misses: Doubles  # [position]: days outside the window, added up until the caller clears it
    trace: Floats  # [position, trace row, day of the block]; empty unless tracing
    slots: Records  # SLOT
    kernel: int  # the address of the route kernel in this process


def new_record(dtype: np.dtype[Any], **fields: Any) -> Record:
    """A zeroed record that starts on a cache line, as vector loads like."""
    raw = np.zeros(dtype.itemsize + 64, np.uint8)
    offset = -raw.ctypes.data % 64
    record = raw[offset : offset + dtype.itemsize].view(dtype)[0]
    for name, value in fields.items():
        record[name] = value
    return record
