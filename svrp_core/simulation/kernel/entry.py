"""The way into the route kernel, for all other compiled code."""

from functools import cache

import numba
import numpy as np

from svrp_core.simulation.kernel import arrays
from svrp_core.simulation.kernel.arrays import Days, Itinerary, Network, Scratch, new_record
from svrp_core.simulation.kernel.borrowing import Borrowed, borrow
from svrp_core.simulation.kernel.compiling import as_int, pasted
from svrp_core.simulation.kernel.linking import address_of, caller_by_address
from svrp_core.simulation.kernel.route import drive_route


def new_scratch(most_stops: int, tracing: bool = False) -> Scratch:
    return _scratch(most_stops + 1, tracing, _kernel_address())


def _scratch(positions: int, tracing: bool, address: int) -> Scratch:
    trace = np.zeros((positions * tracing, arrays.TRACE_ROWS, arrays.BLOCK), np.float32)
    slots = np.zeros(positions, arrays.SLOT)
    return Scratch(new_record(arrays.VAN), np.zeros(positions), trace, slots, address)


def _argument_types() -> tuple[object, ...]:
    row, matrix, draws = (np.zeros((2,) * axes, np.float32) for axes in (1, 2, 3))
    places, kinds, rush = (np.zeros(2, dtype) for dtype in (arrays.PLACE, arrays.KIND, arrays.RUSH))
    net = Network(matrix, matrix, places, kinds, new_record(arrays.RULES), rush)
    days = Days._make([*[draws] * 8, matrix, 1])
    route = Itinerary(0, 0.0, np.zeros(2, np.int32), row, row)
    net_type, days_type, work_type = (
        Borrowed(numba.typeof(value)) for value in (net, days, _scratch(2, True, 0))
    )
    return net_type, days_type, numba.int64, numba.typeof(route), work_type


_ARGUMENT_TYPES = _argument_types()
_call = caller_by_address(_ARGUMENT_TYPES)


@cache
def _kernel_address() -> int:
    return address_of(drive_route, _ARGUMENT_TYPES)


@pasted
def simulate_block(net: Network, days: Days, block: int, route: Itinerary, work: Scratch) -> None:
    """Drive a route that has stops, and leave each day's figures in `work.van.figures`."""
    _call(work.kernel, (borrow(net), borrow(days), as_int(block), route, borrow(work)))
