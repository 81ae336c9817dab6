"""Putting removed customers back, each where it costs least."""

import numpy as np

from svrp_core.search.kernel.estimates import shortlist
from svrp_core.search.kernel.ruin import charge_unserved
from svrp_core.search.kernel.screening import (
    UNLAWFUL,
    adopt,
    change_if_adopted,
    estimated_value,
    keep_trial_costs,
    load_trial,
    screen_trial,
)
from svrp_core.search.kernel.state import Search
from svrp_core.search.kernel.tours import insert_stop, pick, refresh, room_left
from svrp_core.search.kernel.trips import close_empty_trips, offer_another_trip
from svrp_core.simulation.kernel.arrays import NEVER, Record
from svrp_core.simulation.kernel.compiling import as_int, inlined, inner, pasted

BLINK = 0.01
_OFFER_CHANCE = 0.3
_ORDERS, _ORDERS_WITH_WINDOWS = 11, 15


@inlined
def order_removed(s: Search) -> None:
    """At random, or by size, by distance from the depot or by window, in the paper's odds."""
    draw = pick(_ORDERS_WITH_WINDOWS if s.net.rules.has_windows else _ORDERS)
    by_priority = s.tally.unserved > 0 and np.random.random() < 0.5
    for index in range(s.tally.removed):
        customer = s.removed[index]
        place = s.net.places[customer]
        if by_priority:
            key = -place.priority * (1 + 1e-3 * np.random.random()) - s.unserved[customer] / 100
        elif draw < 4:
            key = np.random.random()
        elif draw < 8:
            key = -place.planned_load
        elif draw < 11:
            key = s.net.distance[0, customer] * (-1 if draw < 10 else 1)
        elif draw < 13:
            key = place.closes - place.opens
        else:
            key = place.opens if draw == 13 else -place.closes
        rank = index
        while rank > 0 and s.keys[rank - 1] > key:
            s.keys[rank], s.removed[rank] = s.keys[rank - 1], s.removed[rank - 1]
            rank -= 1
        s.keys[rank], s.removed[rank] = key, customer


@inner
def recreate_by_estimates(s: Search, allowed: float, blink: float) -> bool:
    """False as soon as the plan looks worse by more than `allowed`: insertions only add to that.

    The touched tours still have to be screened afterwards.
    """
    s.tally.most_options = 1
    change, opens_tour = _estimated_saving(s), _opens_tour(s, blink)
    offers_trips = s.tactics.reloading and np.random.random() < _OFFER_CHANCE
    for index in range(s.tally.removed):
        customer = as_int(s.removed[index])
        budget = room_left(s, allowed) + s.tally.hope - change
        may_leave_out = budget >= s.goal.least_unserved_penalty / 2
        s.tally.dearest = NEVER / 2 if may_leave_out else budget
        shortlist(s, customer, blink, opens_tour and index == 0)
        if s.tally.options:
            change += s.options[0].estimate
            _insert(s, s.options[0], customer)
            if offers_trips:
                offer_another_trip(s, s.options[0].slot)
        elif may_leave_out:
            charge_unserved(s, customer, 1.0)
        else:
            return False
    if s.tactics.reloading:
        close_empty_trips(s)
    return True


@pasted
def recreate_by_simulation(s: Search, allowed: float, blink: float) -> bool:
    """As `recreate_by_estimates`, on tours that were screened, and keeping them so."""
    s.tally.most_options, s.tally.dearest = s.tactics.shortlist, NEVER / 2
    promising, opens_tour = True, _opens_tour(s, blink)
    for index in range(s.tally.removed):
        customer = as_int(s.removed[index])
        shortlist(s, customer, blink, opens_tour and index == 0)
        if not _take_cheapest_option(s, customer):
            charge_unserved(s, customer, 1.0)
        if s.tally.change > room_left(s, allowed) + s.tally.hope:
            promising = False
            break
    return promising


@inlined
def _estimated_saving(s: Search) -> float:
    """The change from ruining, in the hope that it rid the tours of all their penalties."""
    change = 0.0
    for index in range(s.tally.touched):
        now, saved = s.now.tours[s.touched[index]], s.saved.tours[s.touched[index]]
        change += estimated_value(s, now) - max(saved.screened, estimated_value(s, saved))
    return change


@inlined
def _opens_tour(s: Search, blink: float) -> bool:
    """A new tour seldom pays for its first stop alone, so now and then one is forced."""
    return bool(blink > 0 and np.random.random() < s.tactics.new_tour_chance)


@pasted
def _take_cheapest_option(s: Search, customer: int) -> bool:
    """Simulate options in the order of their estimates, until none can beat the best so far."""
    best, best_change, best_value = -1, UNLAWFUL / 2, 0.0
    for rank in range(s.tally.options):
        option = s.options[rank]
        if option.estimate >= best_change:
            break
        length = load_trial(s, option.slot, option.position, customer)
        value = screen_trial(s, s.now.tours[option.slot], option.kind, length)
        change = change_if_adopted(s, option.slot, value)
        if change < best_change:
            best, best_change, best_value = rank, change, value
            keep_trial_costs(s)
    if best >= 0:
        _insert(s, s.options[best], customer)
        adopt(s, s.options[best].slot, best_value)
    return best >= 0


@inlined
def _insert(s: Search, option: Record, customer: int) -> None:
    s.now.tours[option.slot].kind = option.kind  # an empty slot stands for a tour of any kind
    insert_stop(s, option.slot, option.position, customer)


@pasted
def try_reversals(s: Search) -> None:
    """Return trips are cheap near the depot, so a tour's direction matters."""
    for index in range(s.tally.touched):
        slot = as_int(s.touched[index])
        tour, stops = s.now.tours[slot], s.now.stops[slot]
        if s.net.kinds[tour.kind].pinned:
            continue
        for position in range(tour.length):
            s.trial[position] = stops[tour.length - position]
        value = screen_trial(s, tour, tour.kind, tour.length)
        if change_if_adopted(s, slot, value) < -1e-9 * value:
            for position in range(tour.length):
                stops[position + 1] = s.trial[position]
            refresh(s, slot)
            keep_trial_costs(s)
            adopt(s, slot, value)
