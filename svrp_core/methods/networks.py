"""The deterministic problems that the papers' operators work on."""

import numpy as np

from svrp_core.simulation.kernel.arrays import NEVER, Network, new_record


def with_rules(net: Network, **changes: bool) -> Network:
    values = {name: net.rules[name] for name in net.rules.dtype.names}
    return net._replace(rules=new_record(net.rules.dtype, **values | changes))


def strict(net: Network) -> Network:
    """Capacity, shift and windows all become hard, on nominal values. Early vehicles wait."""
    kinds = net.kinds.copy()
    kinds["load_limit"] = kinds["capacity"]
    kinds["route_limit"] = np.minimum(kinds["route_limit"], kinds["shift"])
    hardened = with_rules(net, hard_windows=net.rules["has_windows"], serves_early=False)
    return hardened._replace(kinds=kinds)


def widening(net: Network, steps: int) -> list[Network]:
    """From the strict problem, by ever more slack on windows and shift, to the hard rules alone."""
    times = np.concatenate([net.places["opens"], net.places["closes"]])
    shift = net.kinds[0]["shift"]
    horizon = max(np.ptp(times[times < NEVER]), shift if shift < NEVER else 0)
    slacks = horizon / 2 * np.linspace(0, 1, steps)[:-1] ** 2
    return [*(_widened(net, slack) for slack in slacks), net]


def _widened(net: Network, slack: float) -> Network:
    kinds, places, depots = net.kinds.copy(), net.places.copy(), net.rules["depots"]
    kinds["shift"] += slack
    if not net.rules["hard_windows"]:
        places["opens"][depots:] -= slack
        places["closes"] += slack
    return strict(net._replace(kinds=kinds, places=places))
