"""Keeping a draft within a network's hard rules. A route of one stop always counts as lawful."""

from svrp_core.methods.kernel.draft import Draft, read_genes, stops_of, write_genes
from svrp_core.methods.kernel.moves import Move, cut_route, try_move
from svrp_core.simulation.kernel.arrays import Ints, Itinerary, Network
from svrp_core.simulation.kernel.borrowing import borrow
from svrp_core.simulation.kernel.compiling import compiled, inlined, inner
from svrp_core.simulation.kernel.nominal import arrival_after, broken_rules


@inlined
def prompt_departure(net: Network, first_stop: int, pace: float) -> float:
    """When to leave so as to reach the first stop as its window opens."""
    depot = net.kinds[0].start
    leg = pace * net.duration[depot, first_stop]
    return max(
        float(net.places[depot].opens), arrival_after(net.rush, net.places[first_stop].opens, -leg)
    )


@inlined
def plain_departure(net: Network, first_stop: int) -> float:
    """The departure at which the methods check hard rules."""
    if net.rules.free_departure:
        return prompt_departure(net, first_stop, 1.0)
    return float(net.places[net.kinds[0].start].opens)


@inlined
def faults(net: Network, draft: Draft, stops: Ints) -> int:
    waits = draft.waits[: len(stops)]
    for position in range(len(stops)):
        waits[position] = 0
    return broken_rules(net, Itinerary(0, plain_departure(net, stops[0]), stops, waits, waits))


@inner
def is_lawful(net: Network, draft: Draft, stops: Ints) -> bool:
    return len(stops) <= 1 or faults(net, draft, stops) == 0


@inner
def move_is_lawful(net: Network, draft: Draft, move: Move) -> bool:
    trial, to_trial = try_move(draft, move)
    return is_lawful(net, draft, stops_of(draft, to_trial)) and (
        trial == to_trial or is_lawful(net, draft, stops_of(draft, trial))
    )


@inner
def lawful_length(net: Network, draft: Draft, stops: Ints) -> int:
    """All the stops if they make a lawful route, else those before the first that spoils it."""
    if is_lawful(net, draft, stops):
        return len(stops)
    length = 1
    while is_lawful(net, draft, stops[: length + 1]):
        length += 1
    return length


@inner
def write_lawful_genes(net: Network, draft: Draft, genes: Ints) -> None:
    """Where a route breaks a rule, a new vehicle takes over."""
    for row in range(draft.state.rows):
        route, length = row, lawful_length(net, draft, stops_of(draft, row))
        while length < draft.routes[route].size:
            route = cut_route(draft, route, length)
            length = lawful_length(net, draft, stops_of(draft, route))
    write_genes(draft, genes)


@compiled
def make_lawful(net: Network, draft: Draft, genes: Ints) -> None:
    net, draft = borrow(net), borrow(draft)
    read_genes(draft, genes)
    write_lawful_genes(net, draft, genes)


@compiled
def faults_alone(net: Network, draft: Draft, customers: Ints, found: Ints) -> None:
    """The rules that each customer breaks even on a route of its own."""
    net, draft = borrow(net), borrow(draft)
    for index in range(len(customers)):
        found[index] = faults(net, draft, customers[index : index + 1])
